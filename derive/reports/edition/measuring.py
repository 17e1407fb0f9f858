"""The atoms of a formula that Derive has typeset, and about how wide TeX will set them."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache

from derive.reading.vocabulary import SIGNS

_TOKEN = re.compile(r"\\(?:left|right|middle|Big[lr])\b\s*(?:\\[a-zA-Z]+|\\?.)|\\[a-zA-Z]+|\\.|\S")
_ENVIRONMENT = re.compile(r"\\(begin|end)\{\w+\*?\}")
_WRAPPERS = r"""\corrected \text \operatorname \mathrm \mathcal \mathfrak \mathbb \mathrel \sqrt
\overline \underline \hat \tilde \dot \ddot \dddot \vec \check \breve \acute \grave \bar ^ _"""
_ARGUMENTS = dict.fromkeys(_WRAPPERS.split(), 1) | {r"\frac": 2, r"\binom": 2, r"\genfrac": 6}
RELATIONS = frozenset([r"\mathrel", *(sign for sign, (kind, _) in SIGNS.items() if kind == "rel")])
SUMS = frozenset(r"+ - \pm \mp".split())
PRODUCTS = frozenset(r"\cdot \times \div :".split())
#: In em, at the size of the text. Any other command is a letter.
_WIDTHS = {
    **dict.fromkeys("()|!", 0.39), **dict.fromkeys("[].,;:'", 0.28), r"\cdot": 0.28, r"\,": 0.17,
    r"\int": 1.1, r"\iint": 1.7, r"\iiint": 2.3, r"\oint": 1.1, r"\sum": 1.6, r"\prod": 1.5,
    r"\dots": 1.3, r"\infty": 1.0, r"\lim": 1.6, r"\sin": 1.5, r"\cos": 1.6, r"\tan": 1.7,
    r"\log": 1.6, r"\quad": 1.0, r"\qquad": 2.0, r"\limits": 0.0, "m": 0.88, "w": 0.74, "l": 0.32,
    "i": 0.35, "t": 0.36, "M": 1.08, "W": 1.08,
}  # fmt: skip
#: Of TeX's four styles: display, text, script, and the script of a script.
DISPLAY, TEXT, SCRIPT = 0, 1, 2
_SCALES = (1.0, 1.0, 0.86, 0.8)


@dataclass(frozen=True)
class Atom:
    """A sign, or a command with its arguments. A group has the head "{"."""

    head: str
    arguments: tuple[str, ...]
    tex: str

    @property
    def nesting(self) -> int:
        """1 if it opens a bracket, and -1 if it closes one."""
        if self.head in ("(", "[", r"\{") or re.match(r"\\(left\b|Bigl)", self.head):
            return 1
        return -(self.head in (")", "]", r"\}") or bool(re.match(r"\\(right\b|Bigr)", self.head)))


def _group_end(tex: str, start: int) -> int:
    depth = 0
    for token in _TOKEN.finditer(tex, start):
        depth += (token[0] == "{") - (token[0] == "}")
        if depth <= 0:
            return token.end()
    return len(tex)


def _environment_end(tex: str, start: int) -> int:
    depth = 0
    for mark in _ENVIRONMENT.finditer(tex, start):
        depth += 1 if mark[1] == "begin" else -1
        if not depth:
            return mark.end()
    return len(tex)


@lru_cache(maxsize=4096)
def atoms(tex: str) -> tuple[Atom, ...]:
    found, at = [], 0
    while token := _TOKEN.search(tex, at):
        head, arguments = token[0], []
        at = token.start() if head == "{" else token.end()
        if head == r"\begin":
            at = _environment_end(tex, token.start())
        if head == r"\sqrt" and tex.startswith("[", at):
            at = tex.find("]{", _group_end(tex, at + 1)) + 1 or at
        for _ in range(1 if head == "{" else _ARGUMENTS.get(head, 0)):
            end = _group_end(tex, at)
            argument = tex[at:end].strip()
            arguments.append(argument[1:-1] if argument.startswith("{") else argument)
            at = end
        found.append(Atom(head, tuple(arguments), tex[token.start() : at]))
    return tuple(found)


def _text_width(text: str) -> float:
    signs = re.sub(r"[{}]", "", re.sub(r"\\[a-zA-Z]+", "n", text))
    return sum(
        0.32 if sign in " .,;:fijlrt" else 0.76 if sign.isupper() or sign in "mw" else 0.51
        for sign in signs
    )


def _cells(environment: str) -> list[list[str]]:
    body = re.sub(r"^\\begin\{\w+\*?\}(\{@\{\}\w@\{\}\})?|\\end\{\w+\*?\}$", "", environment)
    rows = [[""]]
    for atom in atoms(body):
        if atom.head == "\\\\":
            rows.append([""])
        elif atom.head == "&":
            rows[-1].append("")
        else:
            rows[-1][-1] += f" {atom.tex}"
    return rows


def atom_width(atom: Atom, style: int) -> float:
    head, scale = atom.head, _SCALES[style]
    if head in (r"\text", r"\operatorname"):
        return scale * (_text_width(atom.arguments[0]) + 0.3 * (head != r"\text"))
    if head in (r"\frac", r"\binom", r"\genfrac"):
        parts = (width(part, min(style + 1, 3)) for part in atom.arguments[-2:])
        return max(parts) + (1.5 if head == r"\binom" else 0.24)
    if head in ("^", "_"):
        return width(atom.arguments[0], 3 if style >= SCRIPT else SCRIPT) + 0.05
    if head == r"\begin":
        return max(sum(width(cell, TEXT) + 1 for cell in row) for row in _cells(atom.tex)) - 1
    if atom.arguments:
        return width(atom.arguments[0], style) + (head == r"\sqrt")
    if head in RELATIONS | SUMS | PRODUCTS:
        return scale * _WIDTHS.get(head, 0.78) + 0.5 * (style < SCRIPT)
    usual = 0.5 if head.isdigit() else 0.53 if head.islower() and len(head) == 1 else 0.6
    return scale * _WIDTHS.get(
        head, 0.79 if head.lstrip("\\")[:1].isupper() and not atom.nesting else usual
    )


def width(tex: str, style: int = DISPLAY) -> float:
    """In em. TeX itself has the last word, and shrinks a line that this has underrated."""
    return sum(atom_width(atom, style) for atom in atoms(tex))
