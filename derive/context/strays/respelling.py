"""The smallest edit that turns a printed letter into another."""

from __future__ import annotations

from pathlib import PurePath

from derive.basics.places import SUFFIXES
from derive.basics.regexes import regex
from derive.context.strays.evidence import is_raised_index
from derive.context.strays.uses import Use, Uses
from derive.reading.tokens import Splice
from derive.reading.vocabulary import GREEK

_BASE = regex(r"(?:Δ ?|\\Delta\b\W*)?(\\[A-Za-z]+|\w)")
_INDEX = regex(r"'*\s*_\s*(?:\{|\\[a-z]+\{)*(\w)(?!\w)")
_ONE_SIGN = regex(r"_[A-Za-z\d]")


def _base_of(uses: Uses, use: Use) -> Splice | None:
    """The letter without its marks, if the file spells it out at this place."""
    found = _BASE.match(uses.formulas.sources.text(use.start, use.end))
    if not found or GREEK.get(found[1], found[1]).replace("var", "") != use.letter.sign:
        return None
    return Splice(use.start + found.start(1), use.start + found.end(1), found[1])


def _spelling(uses: Uses, use: Use, model: Use) -> str:
    """Of the other letter, as this place can hold it. Empty if it cannot."""
    sign, shown = model.letter.sign, _base_of(uses, model)
    if len(sign) == 1:
        return sign
    spellings = [shown.text] if shown else []
    spellings += [each for each, name in GREEK.items() if name == sign]
    suffix = PurePath(uses.formulas.sources.file_at(use.start).name).suffix.lower()
    if not use.is_typeset and suffix in SUFFIXES["latex"]:
        return ""
    if shown and shown.text == "\\varkappa" and not use.is_typeset:
        return "ϰ"
    return next((each for each in spellings if each.startswith("\\") == use.is_typeset), "")


def respelled(uses: Uses, use: Use, model: Use) -> Splice | None:
    """None where more than one sign would change, or the file does not show the letter plainly."""
    old, new, base = use.letter, model.letter, _base_of(uses, use)
    if not base or old.base.startswith("Delta_") != new.base.startswith("Delta_"):
        return None
    if old.mark == new.mark:
        splice = base._replace(text=_spelling(uses, use, model))
    elif old.base != new.base:
        return None
    elif new.mark == f"{old.mark}'":
        splice = Splice(base.end, base.end, "'")
    elif not _ONE_SIGN.fullmatch(new.mark):
        return None
    elif is_raised_index(use, new):
        if uses.formulas.sources.text(base.end, base.end + 1) != "^":
            return None
        splice = Splice(base.end, base.end + 1, "_")
    elif not old.mark:
        splice = Splice(base.end, base.end, f"_{{{new.mark[1]}}}")
    else:
        index = _INDEX.match(uses.formulas.sources.text(base.end, use.end))
        if not index or old.mark != f"_{index[1]}":
            return None
        splice = Splice(base.end + index.start(1), base.end + index.end(1), new.mark[1])
    slip = uses.formulas.edit(*splice, "") if splice.text else None
    return slip.splices[0] if slip else None
