"""Which letters are functions or points, and which make differentials, judged from how a work uses them."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from derive.basics.regexes import regex
from derive.reading.notation import Style
from derive.reading.tokens import Token, spell_plainly
from derive.reading.vocabulary import FUNCTIONS, GREEK

_WORDS = regex(
    r"\\(?:text[a-z]*|[mh]box|intertext|begin|end|label|tag|operatorname)\*? ?\{[^{}]*\}"
)
_UPRIGHT_D = regex(r"\\mathrm ?\{ ?d ?\}")
_SUB = r"_ ?(?:\{(?:[^{}]|\{[^{}]*\})*\}|\\[A-Za-z]+|.)"
_SUP = r"\^ ?(?:\{(?:[^{}]|\{[^{}]*\})*\}|\\[A-Za-z]+|.)"
_SPACE = r"(?: |\\[,!])*"
_SIZE = r"(?:\\left|\\[Bb]igg?l?)? ?"
_GREEK_LETTER = "|".join(re.escape(spelling) for spelling in GREEK if spelling[0] == "\\")
_VARIABLE = rf"(?:{_GREEK_LETTER})(?![A-Za-z])|[^\W\d_]"
#: A letter with its marks, and the start of a bracket if one follows. Commands match too, so that
#: their names are not taken for letters.
_USE = regex(
    rf"(\\[A-Za-z]+|[^\W\d_])((?:{_SUB}|')*)"
    rf"(?:(?=({_SUP})?((?:{_SUB})?){_SPACE}{_SIZE}\(([^()]{{0,60}}\)?)))?"
)
#: Nobody brackets these in order to multiply by them.
_ARGUMENT = regex(
    rf" ?(?:(?:{_VARIABLE}|[01])(?:{_SUB}|')*|\\(?:{'|'.join(FUNCTIONS)})\b[^-+,]*?)"
    rf" ?(?:\\right|\\[Bb]igg?r?)? ?[),]"
)
#: The letters that are customary for functions.
_CUSTOMARY = frozenset("f F phi varphi Phi psi Psi chi Gamma vartheta Theta zeta wp".split())


class _Use(NamedTuple):
    letter: str
    is_marked: bool
    #: What follows the opening bracket after it; None if there is no bracket.
    bracket: str | None


def _uses(maths: str) -> Iterator[tuple[_Use, int]]:
    """Each with the number of times that it is printed so."""
    found = Counter(map(re.Match.groups, _USE.finditer(_WORDS.sub("§", maths))))
    for (spelling, marks, power, index, bracket), count in found.items():
        if len(spelling) == 1 or spelling in GREEK:
            is_marked = bool(marks or index)
            # What follows a plain power, as in k²(log x), tells nothing of the letter.
            is_power = power and bracket and not is_marked
            yield _Use(GREEK.get(spelling, spelling), is_marked, "" if is_power else bracket), count


@dataclass
class _Tally:
    uses: int = 0
    brackets: int = 0
    #: Brackets that can only hold an argument.
    arguments: int = 0

    @property
    def mostly_bracketed(self) -> bool:
        return 5 * self.brackets >= 4 * self.uses > 0

    def is_applied(self, may_be_both: bool) -> bool:
        """Brackets such as a(b) do not outweigh a whole book's use of a as a number.

        With `may_be_both`, a habit of applying the letter does: φ is an angle and a function.
        """
        if not self.arguments or 3 * self.arguments < self.brackets:
            return False
        is_habit = self.arguments >= 3 and 2 * self.arguments >= self.brackets
        return (may_be_both and is_habit) or 10 * self.brackets >= self.uses


def functions(maths: str) -> tuple[set[str], set[str]]:
    """The letters that are functions, and those that are so only with a subscript or a prime."""
    tallies: dict[tuple[str, bool], _Tally] = defaultdict(_Tally)
    for use, count in _uses(maths):
        tally = tallies[use.letter, use.is_marked]
        tally.uses += count
        if use.bracket is not None:
            tally.brackets += count
            tally.arguments += count * bool(_ARGUMENT.match(use.bracket))
    applied = {
        (letter, is_marked)
        for (letter, is_marked), tally in tallies.items()
        if tally.is_applied(letter in _CUSTOMARY)
        or (letter in _CUSTOMARY and tally.mostly_bracketed)
    }
    marked = {letter for letter, is_marked in applied if is_marked}
    plain = {letter for letter, is_marked in applied if not is_marked}
    plain |= {letter for letter in marked if tallies[letter, False].mostly_bracketed}
    return plain, marked - plain


#: A Greek letter with its marks. Then a variable, bare or in a bracket that may close after it; or
#: another operand; or nothing.
_BEFORE_OPERAND = regex(
    rf"({_GREEK_LETTER}|[α-ω℘])(?![A-Za-z])(?:{_SUB}|{_SUP}|')*{_SPACE}"
    rf"(?=({_SIZE}\(-?)?({_VARIABLE})( ?\))?|(\d|{_SIZE}\(|\\[dt]?frac)|)"
)
#: So often a letter must stand before the same variable, both with a bracket and without.
_HABIT = 3


def unbracketed_functions(maths: str) -> set[str]:
    """As in σu beside σ(u + a) and σ(-u). A number often ends a term, and a function hardly ever."""
    uses: defaultdict[str, Counter[tuple[bool, str]]] = defaultdict(Counter)
    applied = set()
    for sign, bracket, variable, end, other in _BEFORE_OPERAND.findall(_WORDS.sub("§", maths)):
        uses[letter := GREEK.get(sign, sign)][bool(bracket), variable or other] += 1
        applied |= {letter} if bracket and end else set()
    return {
        letter
        for letter in applied - {"delta", "Delta", "partial", "pi", "Sigma", "Pi"}
        if 6 * (after := uses[letter])[False, ""] <= after.total()
        and any(v and min(after[False, v], after[True, v]) >= _HABIT for _, v in list(after))
    }


#: d or δ, with its order and what it stands before: a variable, an expression, or nothing.
_SIGN = regex(
    rf"(d|δ|\\delta(?![A-Za-z]))(?![_'])({_SUP})? ?"
    rf"(?:(?=({_VARIABLE}))|(?=(\(|\\(?:left|[Bb]igg?l?|log|sin|cos|tan|sqrt|[dt]?frac|math))))?"
    rf"|\\[A-Za-z]+|{_SUB}"
)
_QUOTIENTS = {
    name: regex(
        rf"frac ?\{{ ?{sign}[^{{}}]*(?:\{{[^{{}}]*\}}[^{{}}]*)*\}} ?\{{ ?{sign} ?({_VARIABLE})"
        rf"|(?<![A-Za-z\\]){sign}(?:{_VARIABLE}) ?/ ?{sign}({_VARIABLE})"
    )
    for name, sign in (("d", "d"), ("delta", r"(?:δ|\\delta)"))
}
_INTEGRAL = regex(rf"\\i+nt[^=\n]{{0,120}}?(?<![A-Za-z\\])d ?({_VARIABLE})(?![A-Za-z])")


def _plain(maths: str) -> str:
    return _WORDS.sub("§", _UPRIGHT_D.sub("d", maths))


def _sign_uses(maths: str) -> dict[str, Counter[str]]:
    """For d and δ, how often each stands before which variable, before "(" or before nothing.

    Those with an order count under "^": d²h may as well be a diameter and a height.
    """
    uses: dict[str, Counter[str]] = {"d": Counter(), "delta": Counter()}
    for sign, order, variable, expression in _SIGN.findall(maths):
        if sign:
            operand = "^" if variable and order else GREEK.get(variable, variable)
            uses["d" if sign == "d" else "delta"][operand or "(" * bool(expression)] += 1
    return uses


def _variables_of_calculus(maths: str, sign: str) -> set[str]:
    found = [above or beside for above, beside in _QUOTIENTS[sign].findall(maths)]
    found += _INTEGRAL.findall(maths) if sign == "d" else []
    return {GREEK.get(variable, variable) for variable in found}


def _is_habitual(uses: Counter[str]) -> bool:
    """It stands before several variables, and hardly ever alone."""
    return len(uses.keys() - {"", "(", "^"}) >= 3 and 10 * uses[""] <= uses.total()


def differential_signs(maths: str) -> set[str]:
    """The signs that make a differential of any letter, and pairs such as "d x"."""
    maths = _plain(maths)
    found = set()
    for sign, uses in _sign_uses(maths).items():
        variables = _variables_of_calculus(maths, sign)
        found |= {f"{sign} {variable}" for variable in variables}
        if _is_habitual(uses) or (variables and 10 * uses[""] <= uses.total()):
            found.add(sign)
    return found


def _local_signs(printed: str, in_work: frozenset[str]) -> frozenset[str]:
    """Where d also stands alone it is a number, unless the formula differentiates with it."""
    if "d" not in printed and "δ" not in printed:
        return frozenset()
    printed, found = _plain(printed), set()
    for sign, uses in _sign_uses(printed).items():
        if not uses:
            continue
        is_usual = sign in in_work or any(f"{sign} {variable}" in in_work for variable in uses)
        is_known = any(entry.split()[0] == sign for entry in in_work)
        is_usual = is_usual or (is_known and _is_habitual(uses))
        if (is_usual and not uses[""]) or _QUOTIENTS[sign].search(printed):
            found.add(sign)
    return frozenset(found)


_POINT = rf"[A-Z](?:'|{_SUB})*"
_FIGURE = regex(rf"(?:{_POINT}){{2,4}}")
_CAPITALS = regex(rf"\\[A-Za-z]+|{_SUB}|((?:{_POINT})+)")
_PRODUCT_OF_LINES = regex(rf"{_FIGURE.pattern} ?(?:\\cdot|\\times|[·×.]) ?{_FIGURE.pattern}")
#: So many figures must be named in the prose, since a product such as EJ may be mentioned too.
_NAMED_FIGURES = 4


def _capitals(run: str) -> list[str]:
    return re.findall("[A-Z]", re.sub(_SUB, "", run))


def points(maths: str) -> set[str]:
    """The letters of the figures that stand alone in the prose, as in "the line AB"."""
    figures = {line for line in maths.split("\n") if _FIGURE.fullmatch(line)}
    found = {letter for figure in figures for letter in _capitals(figure)}
    return found if len(figures) >= _NAMED_FIGURES else set()


def _local_points(printed: str, in_work: frozenset[str]) -> frozenset[str]:
    """Capitals that also stand alone in the formula are numbers there."""
    if not _FIGURE.search(printed):
        return frozenset()
    printed = _WORDS.sub(" ", printed)
    runs = [_capitals(run) for run in _CAPITALS.findall(printed) if run]
    joined = {letter for run in runs if len(run) > 1 for letter in run}
    alone = {run[0] for run in runs if len(run) == 1}
    is_geometry = joined <= in_work or _PRODUCT_OF_LINES.search(printed)
    return frozenset(joined if is_geometry and not joined & alone else ())


def local_style(tokens: list[Token], style: Style) -> Style:
    """The style of one formula. A letter that also stands without a bracket is no function there."""
    printed = spell_plainly(tokens)
    plain, marked = style.functions, style.marked_functions
    if "(" in printed and (plain or marked):
        bare = {use for use, _ in _uses(printed) if use.bracket is None}
        numbers = plain & {use.letter for use in bare}
        if numbers or marked:
            plain -= numbers
            marked = (marked | numbers) - {use.letter for use in bare if use.is_marked}
    stated, numbers = style.stated.get, style.stated.get("numbers", frozenset())
    signs = _local_signs(printed, style.differential_signs) - numbers | stated(
        "differentials", set()
    )
    figures = _local_points(printed, style.points) - numbers | stated("points", set())
    usual = style.functions, style.marked_functions, style.differential_signs, style.points
    if (plain, marked, signs, figures) == usual:
        return style
    return replace(
        style, functions=plain, marked_functions=marked, differential_signs=signs, points=figures
    )
