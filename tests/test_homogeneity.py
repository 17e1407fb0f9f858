"""Dimensions that follow from a text's words and from its own equations."""

from __future__ import annotations

from pathlib import Path

import pytest

from derive.computing.comparing.findings import Setting
from derive.computing.trees import substitute
from derive.context.book import Book
from derive.context.dimensions import is_homogeneous, trees_of
from derive.context.spellings import source_of
from derive.reading.formulas.nodes import Node
from derive.reading.text import load
from tests.helpers import claims, is_raised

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


#: No word says what a letter is.
BEAMS = r"""
$$f = \frac{P l^3}{3 E J}$$

$$f = \frac{P a^2 b^2}{3 E J l}$$

$$l = a + b$$

$$f = \frac{P l^3}{48 E J}$$

$$f = \frac{P a^2 (3 l - a)}{6 E J}$$

$$f = \frac{P l^3}{192 E J}$$

$$f = \frac{P b (3 l^2 - 4 b^2)}{48 E J}$$

$$c^2 = a^2 + b^2$$

"""


def raised(content: str) -> list[tuple[str | None, str]]:
    found = claims(content)
    assert found[-1].verdict != "unread"
    assert not any(claim.verdict == "erratum" for claim in found)
    return [(c.rule, " ".join(c.suggestions[0].latex.split())) for c in found if is_raised(c)]


@pytest.mark.parametrize(
    ("printed", "mended"),
    [
        (r"f = \frac{7 P l^2}{768 E J}", r"f = \frac{7 P l^3}{768 E J}"),
        (r"f = \frac{7 P l}{768 E J}", r"f = \frac{7 P l^3}{768 E J}"),
        (r"f = \frac{P a^2 b^2}{5 E J}", r"f = \frac{P a^2 b^2}{5 E J l}"),
        (r"f = 0.0098 \frac{P l^8}{E J}", r"f = 0.0098 \frac{P l^3}{E J}"),
        (r"u = 5 \sqrt{a^2 + b}", r"u = 5 \sqrt{a^2 + b^2}"),
    ],
)
def test_a_line_that_alone_is_inhomogeneous_is_queried_with_its_slip(printed, mended):
    assert raised(f"{BEAMS}$${printed}$$") == [("dimension", mended)]
    assert raised(f"{BEAMS}$${mended}$$") == []


@pytest.mark.parametrize(
    "ending",
    [
        r"$$f = 0.37 \frac{P a^2 b^2}{E J}$$",
        r"$$f = \frac{P a^2 b^2}{75 E J}$$",
        r"Per unit of width, $$f = \frac{P a^2 b^2}{5 E J}$$",
        r"Let $l = 1$. $$f = \frac{P a^2 b^2}{5 E J} + a$$",
        r"$$f = \frac{E a}{P}$$",
    ],
)
def test_a_hidden_unit_or_the_want_of_a_slip_spares_a_line(ending):
    assert raised(BEAMS + ending) == []


def test_the_names_of_the_letters_are_enough():
    found = claims(ROD + r"$$v = \frac{P l^2}{E F} + l$$")[-1]
    assert found.rule == "dimension"
    assert "what the text says of" in found.query.reason


def test_pure_mathematics_is_left_alone():
    words = "".join(f"Take the point $A_{{{index}}}$. " for index in range(30))
    slip = r"$$f = \frac{7 P l^2}{768 E J}$$"
    assert raised(BEAMS + slip)
    assert raised(words + BEAMS + slip) == []


def test_stated_units_accuse_and_the_other_lines_give_the_repair():
    units = "{f l a b c: {unit: cm}, P: {unit: kg}, E: {unit: kg/cm^2}, J: {unit: cm^4}}"
    found = claims(f"---\nsymbols: {units}\n---\n{BEAMS}" + r"$$f = \frac{P l^2}{5 E J}$$")[-1]
    assert (found.verdict, found.rule) == ("erratum", "dimension")
    assert found.suggestions[0].latex == r"f = \frac{P l^3}{5 E J}"
    assert not found.suggestions[0].certain


@pytest.mark.parametrize(
    ("sentence", "printed", "mended"),
    [
        (r"Der Behälter hat das Volumen $V = 3,5 \text{{ {} }}$.", "qm", "cbm"),
        (r"Der Stab hat die Länge $l = 20 \text{{ {} }}$.", "ccm", "cm"),
        (r"The bar has the area $F$. Here $F = 12 \text{{ {} }}$.", "cm", "qcm"),
    ],
)
def test_a_unit_that_contradicts_the_name_of_its_quantity_is_queried(sentence, printed, mended):
    assert [rule for rule, _ in raised(sentence.format(printed))] == ["unit-exponent"]
    assert raised(sentence.format(mended)) == []


def test_a_lost_dot_is_put_back():
    words = (
        r"Here $\omega$ is the angular velocity and $\sigma$ the angle. Its rate is $\dot\sigma$."
    )
    line = r" $$u = \dot\sigma$$ $$L = q (\omega + \sigma)$$"
    assert raised(words + line) == [("dimension", r"L = q (\omega + \dot\sigma)")]
