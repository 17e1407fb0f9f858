"""Dimensions that follow from a text's words and from its own equations."""

from __future__ import annotations

from pathlib import Path

from derive.computing.comparing.findings import Setting
from derive.computing.trees import substitute
from derive.context.book import Book
from derive.context.dimensions import is_homogeneous, trees_of
from derive.context.spellings import source_of
from derive.reading.formulas.nodes import Node
from derive.reading.text import load

ROD = "A rod has the length $l$, the area $F$ and the modulus of elasticity $E$. "
ROD += "Under the force $P$ it has the extension $v$, in the time $t$.\n\n"


def book_of(folder: Path, content: str) -> Book:
    (path := folder / "text.md").write_text(content, encoding="utf-8")
    text = load(path)
    return Book(text, source_of(text), Setting(text.document.notation))


def test_an_equation_is_homogeneous_with_one_letter_and_not_with_another(tmp_path):
    book = book_of(tmp_path, ROD + r"$$v = \frac{P t}{E F}$$")
    line = book.statements[-1]

    def with_letter(name: str) -> bool | None:
        sides = [substitute(side, {"t": Node("sym", (), name)}) for side in trees_of(line)]
        return is_homogeneous(book, line, sides)

    assert is_homogeneous(book, line) is False
    assert [with_letter(name) for name in "lFq"] == [True, False, None]


def test_a_decimal_may_carry_a_unit(tmp_path):
    book = book_of(tmp_path, ROD + r"$$v = 0.37 \sqrt{P}$$")
    assert is_homogeneous(book, book.statements[-1]) is None
