"""Arithmetic as old journals print it: what is true is not raised, and a slip in it still is."""

import pytest

from tests.helpers import claims, is_raised, outcomes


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
