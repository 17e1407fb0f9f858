"""Formulas to LaTeX, in the author's notation.

The LaTeX is written anew from the signs that the reader knows, so no command of a document gets
through.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from derive.reading import vocabulary
from derive.reading.formulas.layout import with_matrices
from derive.reading.formulas.lexemes import BAR, FENCE, UPRIGHT, Lexeme
from derive.reading.statements import Statement
from derive.reading.tokens import Splice
from derive.reports.safe import tex_text

_SIGNS = {
    "·": r"\cdot", "×": r"\times", "÷": r"\div", "±": r"\pm", "∓": r"\mp", "≤": r"\leq", "≥": r"\geq",
    "≠": r"\neq", "≈": r"\approx", "~": r"\sim", "≡": r"\equiv", "→": r"\to", "∞": r"\infty",
    "…": r"\dots", "%": r"\%", "°": r"{}^{\circ}", "{": r"\{", "}": r"\}", "∴": r"\therefore",
    "int": r"\int", "sum": r"\sum", "prod": r"\prod", "lim": r"\lim",
    "iint": r"\iint", "iiint": r"\iiint", "oint": r"\oint", "‖": r"\|", "⌊": r"\lfloor",
    "⌋": r"\rfloor", "⌈": r"\lceil", "⌉": r"\rceil", "⟨": r"\langle", "⟩": r"\rangle",
} | {sign: sign for sign in "+-/:=<>()[]|!,;.?"}  # fmt: skip
_RELATIONS = dict(zip("≶≷≮≯≲≳≢∝∈∉⊂⊆∥⊥⟂≦≧⩽⩾≃≅≒", r"""\lessgtr \gtrless \nless \ngtr \lesssim \gtrsim
\not\equiv \propto \in \notin \subset \subseteq \parallel \perp \perp \leqq \geqq \leqslant \geqslant
\simeq \cong \fallingdotseq""".split(), strict=True))  # fmt: skip
_RELATIONS["\\nequiv"] = r"\not\equiv"
#: Of signs that are in _SIGNS.
_OTHER_NAMES = frozenset(r"\lt \gt \le \ge \ne \coloneqq \rightarrow".split())
_FIGURES = {"angle": r"\angle", "triangle": r"\triangle", "square": r"\square", "circle": r"\odot"}
_GREEK = frozenset(vocabulary.GREEK.values()) - {"l", "i", "j"}
_PIECE = re.compile("|".join([*sorted(_GREEK, key=len, reverse=True), "bar", "[A-Za-z]"]))
_DECORATIONS = {"cal": r"\mathcal", "frak": r"\mathfrak", "bb": r"\mathbb", "bar": r"\overline"}
_DECORATIONS |= {
    name: f"\\{name}" for name in "hat tilde dddot ddot dot vec check breve acute grave".split()
}


def _words(text: str) -> str:
    return f"\\text{{{tex_text(text)}}}"


def _name(name: str) -> str:
    if name in _GREEK:
        return f"\\{name}"
    if name.isascii() and name.isalpha() and len(name) == 1:
        return name
    if name.startswith("arc_") and name.isascii() and name[4:].isalpha():
        return f"\\operatorname{{arc}} {name[4:]}"
    if name.isascii() and name.isalpha() and name.isupper():
        return f"\\overline{{{name}}}"
    for suffix, command in _DECORATIONS.items():
        stem = name.removesuffix(suffix)
        if stem != name and (
            stem in _GREEK or (len(stem) <= 2 and stem.isascii() and stem.isalpha())
        ):
            return f"{command}{{{stem if stem not in _GREEK else _name(stem)}}}"
    return _joined_letters(name) or _words(name.replace("_", " "))


def _joined_letters(name: str) -> str:
    """The letters of a name such as alphabetabar, where each bar covers all before it."""
    pieces = _PIECE.findall(name)
    if "".join(pieces) != name or pieces[-1:] != ["bar"] or _GREEK.isdisjoint(pieces):
        return ""
    tex = ""
    for piece in pieces:
        tex = f"\\overline{{{tex.strip()}}}" if piece == "bar" else f"{tex} {_name(piece)}"
    return tex


def _unit(text: str) -> str:
    stem, _, power = text.rpartition("^")
    raised = bool(stem) and power.lstrip("-").isdigit()
    return _words(f" {(stem if raised else text).strip()}") + (
        f"^{{{int(power)}}}" if raised else ""
    )


def _relation(spelling: str) -> str:
    """The author's own sign, where the reader knows several that it treats alike."""
    command = _RELATIONS.get(spelling, spelling)
    if (
        negated := command.removeprefix("\\not")
    ) in vocabulary.SIGNS and command not in vocabulary.SIGNS:
        sign = _relation(negated) or _SIGNS.get(vocabulary.SIGNS[negated][1], "")
        return f"\\mathrel{{\\not{sign}}}"
    is_known = vocabulary.SIGNS.get(command, ("",))[0] == "rel" and command[0] == "\\"
    return command if is_known and command not in _OTHER_NAMES else ""


def _leaf(lexeme: Lexeme) -> str:
    kind, text = lexeme.kind, lexeme.text
    if kind == "num":
        marks = {",": "{,}", " ": "\\,", "·": "{\\cdot}"}
        return "".join(marks.get(sign, sign) for sign in text if sign in "0123456789,. ·")
    if kind == "letter" and lexeme.value == UPRIGHT and text in ("d", "e"):
        return f"\\mathrm{{{text}}}"
    if kind == "letter" and re.fullmatch("[IVX]{2,}", lexeme.spelling):
        return _words(text)
    if kind == "letter":
        return (
            lexeme.spelling
            if lexeme.spelling in vocabulary.GREEK and lexeme.spelling.isascii()
            else _name(text)
        )
    if kind == "figure":
        is_line = lexeme.spelling in vocabulary.LINES
        return lexeme.spelling if is_line else _FIGURES.get(text, r"\operatorname{arc}")
    if kind == "func":
        name = lexeme.spelling if lexeme.spelling.isascii() else text
        return r"\nabla" if text == "∇" else f"\\operatorname{{{tex_text(name)}}}"
    if kind == "rel" and lexeme.spelling in vocabulary.PROPORTION:
        return r"\mathrel{::}"
    if kind == "rel" and (relation := _relation(lexeme.spelling)):
        return relation
    if kind == "point":
        return r"\,.\,"  # Without the spaces, a product would look like a decimal.
    if kind == "op" and text == vocabulary.OTHER_OPERATION:
        return lexeme.spelling if lexeme.spelling.isascii() else _words(lexeme.spelling)
    if kind == "unit":
        return _unit(text)
    if kind == "prime":
        return "{}" + "'" * len(text) if lexeme.spaced else "'" * len(text)
    if kind == "exact":
        return f"\\frac{{{lexeme.value.numerator}}}{{{lexeme.value.denominator}}}"
    if (kind == "op" and lexeme.spelling.isalpha()) or kind in ("alt", "words", "phrase"):
        return _words(f" {lexeme.spelling} ")
    return _SIGNS.get(text) or _words(lexeme.spelling)


class Typesetter:
    """Sets signs, with \\corrected{…} around those that the splices have changed."""

    def __init__(self, splices: Sequence[Splice] = ()) -> None:
        self._splices = splices
        #: A deletion leaves nothing to mark, so the sign after it is marked.
        self._gaps = sorted(splice.end for splice in splices if not splice.text.strip())

    def _is_changed(self, lexeme: Lexeme) -> bool:
        if self._gaps and self._gaps[0] <= lexeme.start:
            self._gaps.pop(0)
            return True
        return any(
            (s.start <= lexeme.start and lexeme.end <= s.end)
            or (s.start < lexeme.end and lexeme.start < s.end)
            for s in self._splices
        )

    def signs(self, lexemes: Sequence[Lexeme]) -> str:
        if any(lexeme.kind == "env" for lexeme in lexemes):
            lexemes = with_matrices(list(lexemes))
        tall = any(lexeme.kind in ("frac", "big", "binom") for lexeme in lexemes)
        parts: list[str] = []
        scripts: set[str] = set()
        for lexeme in lexemes:
            kind = lexeme.kind
            # TeX refuses two superscripts on one base, and a prime is one.
            script = (
                "sub"
                if kind in ("sub", "presub")
                else "sup"
                if kind in ("sup", "presup", "prime")
                else ""
            )
            after_prime = (kind == "sup" and parts and parts[-1].endswith("'")) or (
                kind == "prime" and parts and parts[-1].endswith("'")
            )
            detached = (
                kind.startswith("pre")
                or (script in scripts and not after_prime)
                or (bool(script) and not parts)
            )
            scripts = {script} | (set() if detached else scripts) if script else set()
            tex = self._sign(lexeme, tall)
            parts.append(
                "{}" * detached + tex if script or not parts or parts[-1] == " }" else f" {tex}"
            )
        return "".join(parts).strip()

    def _sign(self, lexeme: Lexeme, tall: bool) -> str:
        kind = lexeme.kind
        if kind in ("frac", "binom"):
            return f"\\{kind}{{{self.signs(lexeme.args[0])}}}{{{self.signs(lexeme.args[1])}}}"
        if kind == "stack":
            above, below = map(self.signs, lexeme.args)
            return f"\\genfrac{{}}{{}}{{0pt}}{{}}{{{above}}}{{{below}}}"
        if kind == "marked":
            command = _DECORATIONS.get(vocabulary.DECORATIONS.get(lexeme.text, ""), r"\overline")
            is_under = lexeme.text == r"\underline"
            return f"{lexeme.text if is_under else command}{{{self.signs(lexeme.args[0])}}}"
        if lexeme.spelling == FENCE and kind != "unknown":
            return "{" if kind == "open" else "}"
        if kind == "sqrt":
            index = f"[{{{self.signs(lexeme.args[1])}}}]" if lexeme.args[1] else ""
            return f"\\sqrt{index}{{{self.signs(lexeme.args[0])}}}"
        if kind in ("sup", "sub", "presup", "presub"):
            return f"{'^' if kind.endswith('sup') else '_'}{{{self.signs(lexeme.args[0])}}}"
        if kind == "det":
            size = round(len(lexeme.args) ** 0.5)
            cells = [self.signs(cell) for cell in lexeme.args]
            rows = " \\\\ ".join(
                "{}" + " & ".join(cells[i : i + size]) for i in range(0, len(cells), size or 1)
            )
            return f"\\begin{{vmatrix}} {rows} \\end{{vmatrix}}" if size <= 10 else "\\dots"
        if lexeme.args:
            return "\\dots"
        if lexeme.spelling == BAR and kind != "unknown":
            return {"-": "\\overline{", "+": "}"}.get(lexeme.text, "")
        tex = _leaf(lexeme)
        # A bracket that is longer than its sign was printed with a size.
        if tall and kind in ("open", "close") and lexeme.end - lexeme.start > 2:
            tex = ("\\Bigl" if kind == "open" else "\\Bigr") + tex
        return f"\\corrected{{{tex}}}" if kind != "prime" and self._is_changed(lexeme) else tex

    def chain(self, statement: Statement, first: int = 0, last: int | None = None) -> list[str]:
        """The sides from `first` to `last`, each but the first with its relation in front."""
        parts = []
        for index, side in list(enumerate(statement.sides))[
            first : None if last is None else last + 1
        ]:
            relation = self.signs(statement.relations[index - 1].lexemes) if index > first else ""
            parts.append(f"{relation} {self.signs(side.lexemes) or _SIGNS['…']}".strip())
        return parts
