"""Infer a document's conventions from its own use, and list the other ways to read a formula."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from math import log, log10

from derive.basics.regexes import regex
from derive.languages import likeliest
from derive.reading import letters
from derive.reading.document import Document
from derive.reading.notation import DECIMAL_MARKS, LETTER_KINDS, Style
from derive.reading.numerals import RAISED
from derive.reading.tokens import spell, spell_plainly
from derive.reading.units import parse_unit, raised_unit, uses_si
from derive.reading.vocabulary import GREEK, ROMAN

_LETTER = r"(\\mathfrak\{[A-Za-z]\}|\\[A-Za-z]+|(?<![A-Za-z\\])[A-Za-z])"
_SUBSCRIPT = r"(?:_\{[^{}]{1,20}\}|_\w)?"
_UNAMBIGUOUS = r"(?<![\d.,])(?:0{0}\d+|\d{{4,9}}{0}\d+|\d{{1,3}}{0}(?:\d\d?|\d{{4,}}))(?!\d|[.,]\d)"
_DOT = r"(?:\\cdot ?|·|\{\\cdot\})"


@dataclass(frozen=True)
class Convention:
    value: str
    #: "set" by an option or the configuration, "stated" in front matter, "inferred", or "assumed".
    source: str


def _decimal(maths: str, language: str) -> Convention:
    # Digits in subscripts and in pairs such as (0,1) are no evidence.
    text = re.sub(r"_\{[^{}]*\}|\(\d,\d\)", " ", maths.replace("{,}", ",").replace("{.}", "."))
    numbers = " ".join(re.findall(r"[\d.,][\d.,]{2,}", text))
    text = "\n".join([line for line in text.split("\n") if "\\cdot" in line or "·" in line])
    votes = {
        "comma": len(
            re.findall(_UNAMBIGUOUS.format(","), numbers) + re.findall(r"\d\.\d{3},\d", numbers)
        ),
        "point": len(
            re.findall(_UNAMBIGUOUS.format(r"\."), numbers)
            + re.findall(r"\d,\d{3}(?:\.\d|,\d{3})", numbers)
        ),
    }
    # Nobody multiplies by a bare 0 or by 05, or begins a number with a sign of multiplication.
    telling = re.findall(
        rf"(?<![\d.,])0{_DOT}\d\d|\d{_DOT}0\d|[=+(-] ?(?:\\cdot ?|·)\d|\d\{{\\cdot\}}\d", text
    )
    if telling and len(re.findall(rf"\d{_DOT}\d", text)) > 3 * max(votes.values()) < 10 * len(
        telling
    ):
        return Convention("raised", "inferred")
    if votes["comma"] != votes["point"]:
        return Convention(max(votes, key=lambda mark: votes[mark]), "inferred")
    return Convention("point" if language == "english" else "comma", "assumed")


def _logarithm(maths: str) -> Convention:
    if "log" not in maths and "\\ln" not in maths:
        return Convention("natural", "assumed")
    votes: Counter[str] = Counter()
    number = r"(\d{1,9}(?:[.,]\d{1,20})?)"
    pattern = rf"\\log[ \\,(]*{number}\)? ?&?= ?(-?) ?{number}(?: ?- ?(\d\d?)\b)?"
    for operand, sign, result, less in re.findall(pattern, maths.replace("{,}", ",")):
        x, y = (
            float(operand.replace(",", ".")),
            float(sign + result.replace(",", ".")) - int(less or 0),
        )
        if x > 0 and x != 1:
            votes["common"] += abs(log10(x) - y) < 0.01
            votes["natural"] += abs(log(x) - y) < 0.01
    votes["common"] += 2 * bool(re.search(r"\\ln\b|log ?nat|\\log_\{?e\b", maths))
    votes["common"] += bool(re.search(r"\\log[^=\n]{1,24}\d(?:\^\{?\\circ|°)", maths))
    votes["natural"] += len(
        re.findall(r"\\int[^=\n]{1,60}=[^=\n]{0,20}\\log(?!_)|e\^\{[^{}]{0,9}\\log", maths)
    )
    if votes["common"] == votes["natural"]:
        return Convention("natural", "assumed")
    return Convention(max(("common", "natural"), key=lambda kind: votes[kind]), "inferred")


def _base(maths: str) -> Convention:
    analysis = re.search(r"\\int|\\frac\{d\}|\\ln\b|\\exp\b|\\sinh|\\lim", maths)
    for name, glyph in (("e", r"(?<![A-Za-z\\_])e"), ("epsilon", r"(?:\\(?:var)?epsilon|ε)")):
        defined = re.search(
            rf"{glyph} ?(?:=|\\approx) ?2\D{{1,6}}718|\\ln ?{glyph}\b|\\log_\{{?{glyph}\b", maths
        )
        powers = len(re.findall(rf"{glyph}\^(?:\{{[^{{}}]{{0,9}}(?:[xtz]|\\theta)|[xtz])", maths))
        if defined or (powers and (analysis or powers > 5)):
            return Convention(name, "inferred")
    return Convention("none", "assumed")


def _imaginary(maths: str) -> Convention:
    """A book of analysis need not define i: it raises e to it, or writes x + iy."""
    for i in filter(maths.__contains__, "ij"):
        root = r"\\sqrt ?\{ ?- ?1 ?\}"
        defined = rf"\b{i}\)?\^\{{?2\}}? ?&?= ?- ?1|\b{i} ?= ?\+?{root}|{root} ?= ?{i}\b"
        used = rf"e\^\{{[-+]?\d?(?:\\pi ?)?{i}[\\a-z]|\bx ?[-+] ?{i}y|[-+] ?{i} ?\\sin"
        # Beside i and k, j is a quaternion's unit.
        if (i == "i" and re.search(defined, maths)) or len(re.findall(used, maths)) >= 3:
            return Convention(i, "inferred")
    return Convention("none", "assumed")


def _letter(spelling: str) -> str:
    return f"{spelling[-2]}frak" if spelling.endswith("}") else GREEK.get(spelling, spelling)


def _raised_names(maths: str) -> set[str]:
    """In a text that never raises a letter to the power 0, M^0 and its like M^x are names."""
    if "^0" not in maths and "^{0}" not in maths and "^c" not in maths:
        return set()
    if re.search(
        r"\^(?:0|\{0\})\s*&?=\s*1(?![\d.,]\d)|=\s*[a-z]\^(?:0|\{0\})\s*(?:$|[=.,;])", maths, re.M
    ):
        return set()
    pairs = {
        (_letter(spelling), script)
        for spelling, _, script in re.findall(
            rf"{_LETTER}{_SUBSCRIPT}\^(\{{)?([0a-z])(?(2)\}})", maths
        )
        if len(spelling) == 1 or spelling in GREEK or spelling.endswith("}")
    }
    lowered = {
        pair
        for pair in pairs
        if pair[0].isupper() and f"{pair[0]}_{pair[1]}" in maths and pair[1] == "c"
    }
    zeroed = {letter for letter, script in pairs if script == "0"}
    if len(zeroed) < 2 and not any(letter.isupper() for letter in zeroed):
        zeroed = set()
    return {
        f"{letter}^{script}"
        for letter, script in pairs
        if letter in zeroed or (letter, script) in lowered
    }


_RAISED = regex(
    r"(?<![\w}^_\\.,])(\d+(?:[.,]\d+)?) ?\^(?:\{(?:\\[a-z]+\{)?([A-Za-z]+)\}+|([a-z]))([.,]\d)?"
)


def _raised_units(text: str) -> frozenset[str]:
    """Units that are seen to be superscripts: in 0ᵐ,23, or after a number that is no usual base."""
    found = [
        (braced or bare, bool(decimals))
        for number, braced, bare, decimals in _RAISED.findall(text)
        if raised_unit(braced or bare) and (decimals or (len(number) > 1 and number != "10"))
    ]
    is_habit = any(decimals or len(name) > 1 for name, decimals in found) or len(found) > 2
    return frozenset(name for name, _ in found if is_habit)


def infer(document: Document, overrides: Mapping[str, str]) -> tuple[Style, dict[str, Convention]]:
    """The style to read a document in, and how each of its conventions came about."""
    notation = document.notation
    maths = "\n".join(spell_plainly(formula.tokens) for formula in document.formulas)
    cells = " ".join(
        spell(c.tokens) for table in document.tables for row in table.rows for c in row
    )
    prose = " ".join(formula.before for formula in document.formulas[:2000])
    language, is_sure = likeliest(prose)
    language = overrides.get("language") or notation.settings.get("language") or language
    conventions = {
        "language": Convention(language, "inferred" if is_sure else "assumed"),
        "decimal": _decimal(f"{maths}\n{cells}", language),
        "log": _logarithm(maths),
        "base": _base(maths),
        "imaginary": _imaginary(maths),
    }
    if document.decimal:
        mark = "comma" if document.decimal == "," else "point"
        conventions["decimal"] = Convention(mark, "inferred")
    conventions |= {key: Convention(value, "stated") for key, value in notation.settings.items()}
    conventions |= {
        key: Convention(value, "set") for key, value in overrides.items() if key != "functions"
    }
    stated = {kind: frozenset(overrides.get(kind, "").split()) for kind in LETTER_KINDS}
    declared = {*notation.symbols, *notation.aliases, *stated["numbers"], *stated["whole"]}
    for key, numbers in (("imaginary", declared), ("base", stated["numbers"])):
        if conventions[key].source == "inferred" and conventions[key].value in numbers:
            conventions[key] = Convention("none", "assumed")
    plain, marked = letters.functions(maths)
    marked -= declared
    functions = (plain - declared) | notation.functions | stated["functions"]
    unbracketed = letters.unbracketed_functions(maths) - declared
    functions |= unbracketed
    if functions or marked:
        source = "set" if "functions" in overrides else "inferred"
        conventions["functions"] = Convention(" ".join(sorted(functions | marked)), source)
    numerals = re.findall(rf"\\text\{{ ?[A-Z][a-z]+ ({ROMAN})\b", maths)
    style = Style(
        language="" if conventions["language"].source == "assumed" else language,
        decimal=DECIMAL_MARKS[conventions["decimal"].value],
        log=conventions["log"].value,
        raised_log_base=bool(re.search(r"\\log ?\^\{?(?:[b-h]\b|\d\d|[4-9])", maths)),
        base=conventions["base"].value,
        imaginary=conventions["imaginary"].value,
        points=frozenset(letters.points(maths) - declared),
        stated=stated,
        functions=frozenset(functions),
        marked_functions=frozenset(marked - functions),
        unbracketed=frozenset(unbracketed),
        names=frozenset(
            {n for n in declared if not re.fullmatch("d[A-Za-z]", n)}
            | {name for name in numerals if len(name) > 1}
        ),
        raised_names=frozenset(
            _raised_names(maths)
            | {re.sub(r"_[^^]*", "", n) for n in notation.symbols if "^" in n[1:]}
        ),
        differentials=frozenset(n for n in declared if re.fullmatch("d[A-Za-z]", n)),
        differential_signs=frozenset(letters.differential_signs(maths)),
        aliases=notation.aliases,
        raised_units=_raised_units(f"{maths}\n{cells}\n{prose}"),
        si=uses_si(maths),
        bare_units=frozenset(unit for unit in notation.bare_units if parse_unit(unit)),
    )
    return style, conventions


_CALCULUS = regex(r"\\int|\\partial|\\[dt]?frac\{(?:\\mathrm\{)?d|\bd ?/ ?d")
OTHER_I = "i is the imaginary unit, or else a variable"
#: A departure from the usual reading, and what must be printed for it to matter.
_VARIANTS = {
    "division is narrow": regex(r"[/:÷]|\\div"),
    "division is wide": regex(r"[/:÷]|\\div"),
    "colon is a ratio": regex(r":"),
    "colons divide": regex(r":.*:.*:.*:", re.S),
    "no mixed numbers": regex(r"\d(?:[ {]|\\[,;: ])*(?:(?:\\scriptstyle)?\\[dt]?frac|[¼-¾⅓-⅞])"),
    "point multiplies": regex(r"\d\.\d"),
    "angles in degrees": regex(r"^(?!.*(?:\\pi|π)).*(?:sin|cos|tan|tg|cot|sec)", re.S),
    "exponent is outside": regex(r"(?:sin|cos|tan|tg|cot|log|ln).*\)\^"),
    "exponent is inside": regex(r"(?:sin|cos|tan|tg|cot|sec|csc|operatorname).*\) ?\^", re.S),
    "capitals multiply": regex(r"[A-Z].*[A-Z]", re.S),
    "a bracket ends the argument": regex(r"(?:sin|cos|tan|tg|cot).*\)", re.S),
    "d is a factor": regex(r"d|δ"),
    "superscripts are powers": regex(r"\^\{?[0a-z]"),
    "no functions": regex(r"[A-Za-z\d'}] ?(?:\\left)?\(|frac\{d"),
}


def other_readings(
    printed: str, style: Style, conventions: Mapping[str, Convention]
) -> Iterator[tuple[str, Style]]:
    """Other defensible ways to read a formula, each with its description.

    A claim that is true in one of them is not accused.
    """
    for variant, trigger in _VARIANTS.items():
        if variant == "point multiplies" and style.decimal == ".":
            continue
        if variant == "superscripts are powers" and not style.raised_names:
            continue
        if variant == "d is a factor" and not style.differential_signs:
            continue
        if variant == "capitals multiply" and not style.points:
            continue
        if trigger.search(printed):
            yield variant, replace(style, variant=variant)
    if conventions["log"].source in ("assumed", "inferred") and "log" in printed:
        # A book of analysis still takes its numbers from the common tables.
        yield "log is the common logarithm", replace(style, log="common")
    if conventions["log"].source != "set" and "log" in printed and _CALCULUS.search(printed):
        # A book of tables still means the natural logarithm when it differentiates.
        yield "log is the natural logarithm", replace(style, log="natural")
    is_open = conventions["imaginary"].source in ("assumed", "inferred")
    if is_open and re.search(r"(?<![\\A-Za-z])[A-Za-z]{0,3}i", printed):
        yield OTHER_I, replace(style, imaginary="i" if style.imaginary == "none" else "none")
    if "log^" in printed:
        yield (
            "the raised figure on log is its base, or its power",
            replace(style, raised_log_base=not style.raised_log_base),
        )
    if "lg" in printed and conventions["log"].source == "assumed":
        yield "lg is the natural logarithm", replace(style, variant="lg is natural")
    if conventions["base"].source == "assumed" and re.search(r"(?<![A-Za-z])e(?:\^|$|\b)", printed):
        yield "e is the base of natural logarithms", replace(style, base="e")
    if conventions["decimal"].source == "assumed" and re.search(rf"\d{_DOT}\d", printed):
        yield "the raised point is a decimal mark", replace(style, decimal=RAISED)
