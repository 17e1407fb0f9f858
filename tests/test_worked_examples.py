"""Values in force are put into the formulas of the text, and operands are held against letters."""

import pytest

from tests.helpers import claims, is_raised

FILLER = "\n\n".join(f"Also $u_{{{n}}} = w_{{{n}}} + y$." for n in range(30))
STRESS = r"The stress is $$k = \frac{M}{W} \tag{4}$$" + f"\n\n# Beams\n\n{FILLER}\n\n# Example\n\n"
SPEED = (
    r"The speed is $$v = \frac{\pi d n}{60}$$" + "\n\nA pulley has $d = 0.396$ m and $n = 945$. "
)


def raised(text):
    return [claim for claim in claims(text) if is_raised(claim)]


def first_repair(claim):
    return claim.suggestions[0].latex


def test_a_result_without_working_follows_from_a_formula_far_back_in_other_units():
    # 1250 kgm = 125000 kgcm, and 125000 / 214 = 584.1
    last = claims(
        STRESS + "A beam has $M = 1250$ kgm and $W = 214$ cm³. Its stress: $k = 584$ kg/qcm."
    )[-1]
    assert (last.verdict, last.rule) == ("confirmed", "worked-example")
    assert "(4)" in last.reason and len(last.premises) == 3


def test_a_result_that_one_slip_explains_is_queried():
    text = STRESS + "A beam has $M = 1250$ kgm and $W = 214$ cm³. Hence $k = 548$ kg/qcm."
    (found,) = raised(text)
    assert found.query and "584" in first_repair(found)


def test_a_value_of_another_case_is_left_alone():
    text = STRESS + "A beam has $M = 1250$ kgm and $W = 214$ cm³. Iron bears $k = 875$ kg/qcm."
    assert claims(text)[-1].verdict == "given" and not raised(text)


def test_values_that_have_had_their_result_accuse_no_second_one():
    text = (
        STRESS + "Let $M = 125000$ and $W = 214$. Hence $k = 584$. Thicker, it thus has $k = 534$."
    )
    assert [claim.verdict for claim in claims(text)[-2:]] == ["confirmed", "given"]


def test_a_short_agreement_is_not_confirmed():
    text = STRESS + "A beam has $M = 2400$ and $W = 200$. Another has $k = 12$."
    assert claims(text)[-1].verdict == "given"


def test_a_letter_without_a_value_is_worked_out_on_the_way():
    # 12 · 25² / 6 = 1250, and 86400 / 1250 = 69.12
    text = (
        r"$$W = \frac{b h^2}{6}$$" + STRESS + "Timber: $b = 12$, $h = 25$, $M = 86400$; $k = 69.1$."
    )
    assert claims(text)[-1].verdict == "confirmed"


@pytest.mark.parametrize(("operand", "count"), [("0.396", 0), ("0.369", 1)])
def test_an_operand_is_held_against_its_letter(operand, count):
    text = SPEED + rf"There $$v = \frac{{\pi \cdot {operand} \cdot 945}}{{60}}$$"
    found = raised(text)
    assert len(found) == count and claims(text)[-1].premises
    assert all("0.396" in first_repair(each) for each in found)


def test_the_operand_that_leaves_its_letter_is_blamed_before_the_result():
    # 0.396 π · 945 / 60 = 19.59; 0.0396 · 9450 and 1.959 would do as well as the true repair.
    (found,) = raised(SPEED + r"There $$v = \frac{\pi \cdot 0.396 \cdot 94.5}{60} = 19.59$$")
    assert r"0.396 \cdot 945" in first_repair(found)


def test_the_result_is_blamed_where_every_operand_is_its_letters():
    (found,) = raised(SPEED + r"There $$v = \frac{\pi \cdot 0.396 \cdot 945}{60} = 195.9$$")
    assert first_repair(found).endswith("19.59")


@pytest.mark.parametrize(("result", "count"), [("19.59", 0), ("15.99", 1)])
def test_a_result_on_the_next_line_is_held_against_its_working(result, count):
    text = r"$$v = \frac{0.396 \pi \cdot 945}{60},$$" + f"\n\n$$v = {result}$$"
    assert len(raised(text)) == count and claims(text)[-1].premises


@pytest.mark.parametrize(("result", "count"), [("162.89", 0), ("126.89", 1)])
def test_a_result_in_the_prose_ends_its_equation(result, count):
    text = f"The sum is $$y = 100 \\cdot 1.05^{{10}},$$ which comes to ${result}$."
    assert len(raised(text)) == count and claims(text)[-1].rule == "arithmetic"


@pytest.mark.parametrize(("last", "count"), [(14, 4), (10, 0)])
def test_a_slip_that_is_carried_down_a_column(last, count):
    rows = [f"| {n} | {0.6911 * n * n + (11 <= n <= last):.2f} |" for n in range(1, 25)]
    text = "\n".join(["| n | h |", "|---|---|", *rows])
    assert len(raised(text)) == count
    assert sum(claim.verdict == "confirmed" for claim in claims(text)) > 5


@pytest.mark.parametrize("words", ["einen Durchmesser von 18 cm", "180 mm Durchmesser"])
def test_a_value_that_has_only_a_name_is_put_in(words):
    # π · 18² / 4 = 254.47
    text = r"Es sei $d$ der Durchmesser, dann ist die Fläche $$F = \frac{\pi d^2}{4}$$"
    last = claims(f"{text}\n\nDer Kolben hat {words}, und es ist $F = 254,5$ qcm.")[-1]
    assert (last.verdict, last.rule) == ("confirmed", "worked-example")


@pytest.mark.parametrize(("unit", "count"), [("mm", 0), ("cm", 1)])
def test_operands_keep_the_unit_in_which_they_were_given(unit, count):
    text = rf"A bar of 350 cm is cut in 24. Each piece is $$\frac{{350}}{{24}} = 145.8\text{{ {unit}}}$$"
    assert len(raised(text)) == count and claims(text)[-1].rule == "arithmetic"


def test_an_angle_in_ordinary_text_keeps_its_minutes():
    assert claims("<p>Es ist <i>α</i> = 13° 40'; dann</p>", "test.html")[0].printed.endswith("40'")


PIPES = "Rohre von 12 Zoll (314 mm), 7 Zoll (183 mm), 9 Zoll (235 mm), 5 Zoll (131 mm) und "


def test_a_conversion_is_held_against_the_factor_of_the_text():
    # The Prussian inch has 26.15 mm.
    assert {claim.verdict for claim in claims(PIPES + "16 Zoll (418 mm).")} == {"confirmed"}
    (found,) = raised(PIPES + "16 Zoll (481 mm).")
    assert found.query and first_repair(found).endswith("418")


def test_a_second_factor_that_recurs_is_no_fault():
    text = PIPES + "16 Zoll (406 mm), 11 Zoll (279 mm)."
    assert claims(text) and not raised(text)


def test_the_root_of_one_exercise_does_not_prove_another():
    last = claims(r"1. $x = 4$" + "\n\n" + r"2. $\frac{x}{3} + \frac{1}{x} = 1\frac{7}{12}$")[-1]
    assert last.verdict == "given"


def test_a_datum_is_not_confirmed_by_what_was_computed_from_it():
    def rule(first):
        text = (
            r"We have $$c = \frac{b + d}{t}$$" + f"\n\n# Trial\n\nHere {first}$b = 3.25$, $t = 32$ "
        )
        return claims(text + f"and $c = 0.16906$.\n\n{FILLER}\n\nThe blade has $d = 2.16$.")[
            -1
        ].rule

    assert rule("") == "worked-example"
    assert rule("$d = 2.16$, ") != "worked-example"
