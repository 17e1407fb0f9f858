"""Arithmetic as old journals print it: what is true is not raised, and a slip in it still is."""

import pytest

from derive.context.equation_forms import may_apply_a_letter
from derive.reading.compounds import read_compound
from derive.reading.numerals import read_numeral
from tests.helpers import claims, is_raised, outcomes, read


def assert_spared(text, why, name="test.md"):
    found = claims(text, name)
    assert not any(map(is_raised, found)), [(claim.printed, claim.reason) for claim in found]
    assert any(why in claim.reason for claim in found), [claim.reason for claim in found]


@pytest.mark.parametrize(
    "scale",
    ["¼ Zoll = 1 Fuss", "1 cm = 25 Meter", "3 inches = 1 foot", "2 km = 5 mm", "1/8 in = 1 ft"],
)
def test_the_scale_of_a_drawing_is_no_conversion(scale):
    assert_spared(f"Fig. 3 ({scale})", "scale of a drawing", "test.txt")


@pytest.mark.parametrize("wrong", ["3 ft = 16 inches", "1 mile = 528 ft", "4.5 km = 450 metres"])
def test_a_wrong_conversion_is_no_scale(wrong):
    assert outcomes(f"We have {wrong}.", "test.txt") == ["erratum"]


PLATE = r"Es ist $b = 1,25 \text{ m}$ und $d = 18 \text{ cm}$. Dann ist "


@pytest.mark.parametrize(
    "working",
    [
        r"$n = \frac{b-d}{b} = \frac{125 - 18}{125} = 0,856$.",
        r"$n = \frac{b-d}{b} = \frac{1250 - 180}{1250} = 0,856$.",
        r"$u = 2 b + d = 2 \cdot 1,25 + 0,18 = 2,68$.",
        r"$s = 0,02 b + 8 = 0,02 \cdot 1250 + 8 = 33$.",
    ],
)
def test_values_may_be_put_in_in_another_unit(working):
    assert_spared(PLATE + working, "in another unit")


def test_one_value_out_of_step_with_its_like_is_a_slip():
    text = r"Es ist $b = 12,5 \text{ cm}$ und $d = 1,8 \text{ cm}$. Dann ist "
    assert "erratum" in outcomes(text + r"$n = \frac{b+d}{b} = \frac{12,5 + 18}{12,5}$.")


GERMAN = "Die Länge ist 12,5 Meter und die Breite 3,25 Meter, also ist die Fläche für das Haus: "


@pytest.mark.parametrize(
    ("right", "why", "wrong"),
    [
        ("4 . 12,5 . 730 = 36,500 Frcs.", "thousands", "4 . 12,5 . 730 = 38,500 Frcs."),
        ("7,200 + 1,350 + 450 = 9,000 fl.", "thousands", "7,200 + 1,350 + 450 = 9,700 fl."),
        ("2,400 × 1,5 = 3600 Stück", "thousands", "2,400 × 1,5 = 3900 Stück"),
        ("3.375 × 4 = 13,5 Stück", "thousands", "3.375 × 4 = 15,5 Stück"),
        ("650 × 3000 = 1.950,000 Stück", "thousands", "650 × 3000 = 1.590,000 Stück"),
        ("650 × 3000 = 1, 950, 000 Stück", "in two", "650 × 3000 = 1, 590, 000 Stück"),
        ("7, 5 × 4 = 30 Stück", "in two", "7, 5 × 4 = 38 Stück"),
        ("650 × 3000 = 1,95 Millionen", "measure", "650 × 3000 = 1,59 Millionen"),
        ("35 × 12 = 7 Gulden", "measure", "35 × 12 = 9 Gulden"),
        ("24 × 17 = 4,08 M.", "measure", "24 × 17 = 4,80 M."),
        ("250 × 1,5 = 5 Pferdekräfte", "measure", "250 × 1,5 = 8 Pferdekräfte"),
        ("3 Centner = 330 Pfund", "measure", "3 Centner = 800 Pfund"),
        ("17 × 25 = 7 fl. 5 kr.", "prose beside", "17 × 25 = 452 kr."),
        ("2 Thlr. 10 × 6 = 14 Thlr.", "prose beside", "10 × 6 = 20 Stück"),
        ("14 Arbeiter zu 2 + 3 = 70 Thlr.", "words beside", "14 Arbeiter zu 2 + 3 = 80 Thlr."),
        ("30 Wagen – 4 × 2 = 22 Wagen", "words beside", "4 × 2 = 22 Wagen"),
        ("3/4 von 12 × 5 = 45 Stück", "words beside", "3/4 von 12 × 5 = 54 Stück"),
        ("9 × 8 = 50 Männer und 22 Frauen", "words beside", "9 × 8 = 50 Männer und 32 Frauen"),
        ("13 × 4 = 50–55 Stück", "range", "13 × 4 = 60–65 Stück"),
        ("13 × 4 = 50 ÷ 55 Stück", "range", "13 × 4 = 40 ÷ 45 Stück"),
        ("5–7 × 4 = 20–28 Stück", "range", "5–7 × 4 = 20–38 Stück"),
        ("13 × 4 = 48 bis 55 Stück", "prose beside", "13 × 4 = 48 Stück"),
        ("im Jahre 1862: 70 + 45 = 115", "clause", "im Jahre 1862: 70 + 45 = 151"),
        ("Nr. 4. 70 + 45 = 115", "clause", "Nr. 4. 70 + 45 = 151"),
        ("0,172 = 1/6 davon", "nearest", "0,172 = 1/8 davon"),
        ("830 : 104 = 8 : 1", "nearest", "830 : 104 = 6 : 1"),
        ("40 . 2,5/7,5 – 2,5 = 20", "bar of", "40 . 2,5/7,5 – 2,5 = 26"),
        ("√ 12,25 + 3,75 = 4", "bar of", "√ 12,25 + 3,75 = 5"),
        ("31/2 × 6 = 21 Stück", "mixed number", "31/2 × 6 = 27 Stück"),
        ("18/750 = 24 pro Mille", "per thousand", "18/750 = 42 pro Mille"),
        ("1217 × 3 = 4000 in runder Zahl", "round", "1217 × 3 = 6000 in runder Zahl"),
        ("3/4 Pfund = 24 Loth", "correspond", "3/4 Pfund = 0,57 Pfund"),
        ("11,5 Procent = 5 Kreuzer", "correspond", "0,115 = 15,1 Procent"),
        ("4½ = 2,1", "plain numbers", "4½ = 4,05"),
        ("0,37 = 20 – 40", "range", "0,37 = 40 – 20"),
        ("300 – 5 % = 285 Mark", "percentage", "300 – 5 % = 258 Mark"),
        ("250 Tage × 10 = 2500 Stunden", "change of unit", "250 Tage × 10 = 5200 Stunden"),
        ("1,5 Meter × 1000 = 1500 mm", "change of unit", "1,5 Meter × 3 = 4,5 cm"),
        ("0,04 × 0,3 = 12 Millim.", "another unit", "0,04 × 0,3 = 21 Millim."),
        ("0,2 × 0,4 = 800 Quadratcentim.", "another unit", "0,2 × 0,4 = 600 Quadratcentim."),
        ("66 : 23 : 11 = 6 : 2 : 1", "nearest", "66 : 23 : 11 = 6 : 3 : 1"),
        ("2 (30,5 + 45) = 75,5", "explains", "3 (30,5 + 45) = 75,5"),
        ("12½ (12,5 × 12,5) = 156,25", "explains", "12½ (12,5 × 12,5) = 165,25"),
        ("Probe 4 = 7,61 Proc.", "correspond", "3/4 = 57 Proc."),
        ("25 mm = 0,025² . π", "correspond", "25 mm = 2,8 cm"),
    ],
)
def test_what_is_right_as_meant_is_spared_and_a_slip_in_it_is_not(right, why, wrong):
    assert_spared(GERMAN + right, why, "test.txt")
    assert any(map(is_raised, claims(GERMAN + wrong, "test.txt")))


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (r"Es gilt für $p = 4 \sim 6$ gut.", "plain numbers"),
        (r"Es gilt für $p = \frac{1}{5} \sim \frac{1}{3}$ gut.", "plain numbers"),
        (r"Für $n = 3:\; \frac{18}{3} = 6$.", "clause"),
        (r"We keep $.3010300 + 145^{28} = .3010445^{28}$.", "no exponent"),
    ],
)
def test_signs_with_another_use(text, why):
    assert_spared(text, why)


@pytest.mark.parametrize(
    "wrong", ["18 + 6/3 = 8", "1/3 + 1/4 = 1/2", "2,125 × 4 = 8.5 and 1.5 + 1.25 = 2.75"]
)
def test_a_school_sum_in_english_gets_no_such_allowance(wrong):
    assert outcomes(f"We find that {wrong}.", "test.txt")[0] == "erratum"


def test_a_stated_decimal_mark_has_one_use():
    assert outcomes("$$1,250 + 300 = 1550$$", decimal="comma") == ["erratum"]


def test_an_identity_may_hold_only_in_the_case_named_after_it():
    text = r"$$v = \frac{1}{2} U \left(2r + \frac{a^3}{r^2}\right) \frac{s}{r} = \frac{3}{2} U s$$"
    assert not any(map(is_raised, claims(text + " when $r = a$.")))
    assert any(map(is_raised, claims(text + " when $r = 2a$.")))


def test_a_letter_before_a_bracketed_product_may_be_a_function():
    assert may_apply_a_letter(
        *(side.node for side in read(r"$$k(nz) = k(z + p)$$").statements[0].sides)
    )
    assert not may_apply_a_letter(
        *(side.node for side in read(r"$$k(n - z) = k(z + p)$$").statements[0].sides)
    )


def test_the_bar_of_a_division_is_no_bracket():
    rows = r"$$\begin{array}{rr} & 5208 \\ & 16 \\ %s \\ & 653 \end{array}$$"
    assert not claims(rows % "8 &)5224")
    assert outcomes(r"$$y = a + 8 b) c + d$$")[0] == "query"


def test_a_fraction_set_with_a_line_break_is_read_whole():
    page = "<p>It is <span class='fraction'><u>3600</u><br/>120 × 8</span> = %s feet.</p>"
    assert outcomes(page % "3.75", "test.html") == ["proved"]
    assert outcomes(page % "3.57", "test.html") == ["erratum"]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("3 fl. 15 kr.", ["13/4", "63/20", "15/4"]),
        ("2 Thlr. 25 Sgr. 6 Pf.", ["57/20", "214/75"]),
        ("5' 7½''", ["41/8", "45/8", "23/4"]),
        ("12° 30′ 36″", ["1251/100"]),
        ("4 St. 75 Min.", []),
        ("3 fl.", []),
        ("3 Pferden 4 Wagen", []),
        ("2,5 fl. 3 kr.", []),
    ],
)
def test_compound_measures(text, values):
    assert [str(each.number.value) for each in read_compound(text, ",")] == values


@pytest.mark.parametrize(
    ("text", "plain"), [("1'250'000", "1250000"), ("1'250,000", "1250000"), ("12'500,5", "12500.5")]
)
def test_apostrophes_part_thousands(text, plain):
    assert read_numeral(text, ",")[0].plain == plain
