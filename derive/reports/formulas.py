"""The standard results, listed and shown."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from derive.context.structures import concepts_in
from derive.standard.letters import ROLES
from derive.standard.store import Result, results

#: More matches than this are only listed.
_SHOWN = 12


def matching(words: Sequence[str]) -> list[Result]:
    """Those whose name has all the words, or failing that, all the concepts that they name."""
    parts = " ".join(words).casefold().split()
    named = [
        each
        for each in results()
        if all(part in f"{each.english} {each.german}".casefold() for part in parts)
    ]
    if named:
        return named
    concepts = concepts_in(" ".join(words))
    return [each for each in results() if concepts and concepts <= {*each.concepts, each.quantity}]


def _letters(result: Result) -> Iterator[str]:
    for name in dict.fromkeys(re.findall(r"[A-Za-z_]+", result.formula)):
        if name in result.samples:
            yield f"{name}: {ROLES[name].meaning.replace('_', ' ')}"


def _shown(result: Result) -> Iterator[str]:
    sections = {
        "result": [result.formula, *(f"if {words}" for words in result.conditions)],
        "letters": [", ".join(_letters(result))],
        "model": result.model,
        "derivation": [
            f"{number}. {title}{': ' * bool(plain)}{plain}"
            for number, (title, plain, _) in enumerate(result.steps, 1)
        ],
    }
    yield from (result.english, result.german)
    for title, entries in sections.items():
        yield from (f"{title}:", *(f"  | {entry}" for entry in entries))
    yield ""


def listing(found: Sequence[Result]) -> str:
    if len(found) <= _SHOWN:
        return "\n".join(line for each in found for line in _shown(each))
    lines = [f"{each.english} = {each.formula}\n    {each.german}" for each in found]
    hint = f"{len(found)} results; words that match at most {_SHOWN} show models and derivations"
    return "\n".join([*lines, hint, ""])
