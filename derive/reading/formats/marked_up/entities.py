"""The entities of a file. Those that its DOCTYPE declares are expanded within limits."""

from __future__ import annotations

import html
import re
from html.entities import html5

from derive.basics import limits
from derive.basics.regexes import regex

REFERENCE = regex(r"&(?:#[0-9]{1,8};?|#[xX][0-9a-fA-F]{1,7};?|[A-Za-z_][\w.-]{0,63};)")
_DECLARATION = regex(
    r"""<!ENTITY\s++(%\s++)?([\w.:-]++)\s++(?:"([^"]*+)"|'([^']*+)'|(SYSTEM|PUBLIC))"""
)


class Refused(Exception):
    """The file is beyond a limit. The message is the cause."""


class Entities:
    def __init__(self) -> None:
        #: By reference, as in "&name;" or "%name;".
        self.internal: dict[str, str] = {}
        #: SYSTEM or PUBLIC, by reference.
        self.external: dict[str, str] = {}
        self._expanded: dict[str, str] = {}
        self._spent = 0

    def declare(self, declaration: str) -> None:
        if found := _DECLARATION.match(declaration):
            reference = f"{'%' if found[1] else '&'}{found[2]};"
            if found[5]:
                self.external.setdefault(reference, found[5])
            else:
                self.internal.setdefault(reference, found[3] or found[4] or "")

    def expand(self, reference: str) -> str:
        """Its markup, in which no internal entity is left."""
        value = self._value(reference, ())
        self._spent += len(value)
        if self._spent > limits.ENTITY_CHARACTERS_PER_FILE:
            raise Refused(
                f"entity expansion gives more than {limits.ENTITY_CHARACTERS_PER_FILE:,} characters"
            )
        return value

    def _value(self, reference: str, within: tuple[str, ...]) -> str:
        if reference in self._expanded:
            return self._expanded[reference]
        if reference in within:
            raise Refused(f"the expansion of the entity {reference} contains itself")
        if len(within) >= limits.ENTITY_DEPTH:
            raise Refused(f"entity expansion is nested more than {limits.ENTITY_DEPTH} deep")
        length = len(self.internal[reference])

        def check(more: int) -> None:
            nonlocal length
            length += more
            if length > limits.ENTITY_CHARACTERS:
                raise Refused(
                    f"the expansion of the entity {(*within, reference)[0]} gives more than "
                    f"{limits.ENTITY_CHARACTERS:,} characters"
                )

        def inner(found: re.Match[str]) -> str:
            if found[0] not in self.internal:
                return found[0]
            value = self._value(found[0], (*within, reference))
            check(len(value) - len(found[0]))
            return value

        check(0)
        self._expanded[reference] = REFERENCE.sub(inner, self.internal[reference])
        return self._expanded[reference]


def standard(reference: str) -> str | None:
    """What a numeric reference stands for, or a name that HTML and MathML know."""
    return html.unescape(reference) if reference[1] == "#" else html5.get(reference[1:])
