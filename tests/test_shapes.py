"""Corrections keep the author's shape."""

import re
from functools import cache

import pytest

from derive.repair.fitting import combination
from tests.conftest import ROOT, Folder

#: The print, the true value of M, and the correction.
DAMAGED = [
    (
        r"\frac{\frac{a^2}{4} + b c + c^2}{a + \frac{b}{5} + c + a b}",
        "(a**2 / 7 + 13 * b * c + c**2) / (a + b / 9 - c + a * b)",
        r"\frac{\frac{a^2}{7} + 13 b c + c^2}{a + \frac{b}{9} - c + a b}",
    ),
    (r"a (b + c + p)", "a * (b + c) + p", r"a (b + c) + p"),
    (r"a b/(a-c)/c", "a * b * (a - c) / c", r"a b(a-c)/c"),
    (r"(a+b)/c", "c / (a + b)", r"c/(a+b)"),
    (r"a \sin c + b \sin c", "a * sin(c) + b * cos(c)", r"a \sin c + b \cos c"),
    (
        r"\frac{\pi}{2} a + \frac{1}{4} b",
        "pi * (a / 2 + b / 4)",
        r"\frac{\pi}{2} a + \frac{1}{4} \pi  b",
    ),
    (r"a b - c (c - p)", "a * b - c * (c - p + a - b)", r"a b - c (c - p+a-b)"),
]
GENERAL = r"N = \frac{a^2 (x + y) + 3 x b}{2 y + a x^2} - \frac{x}{y}"
WORKED = (
    r"N = \frac{a^2 (0,7 - 1,3) 3 \cdot 0,7 + b}{5 \cdot 1,3 + a \cdot 0,7} - \frac{1,3}{0,7} + 1"
)
CHECK = """from sympy import Rational, cos, pi, sin
from derive import Audit
from derive.mechanics import Derived
audit = Audit("book")
a, b, c, p, x, y, M, N = audit.symbols("a b c p x y M N")
true = Derived((a**2 * (x + y) + 3 * x * b) / (2 * y + a * x**2) - x / y)
numbers = {x: Rational(7, 10), y: Rational(13, 10)}
audit.follows("20", given={N: true})
audit.follows("21", given=numbers | {N: true.subs(numbers)})
"""


@pytest.fixture(scope="module")
def corrections(tmp_path_factory):
    folder = Folder(tmp_path_factory.mktemp("shapes"))
    lines = {n: f"M = {printed}" for n, (printed, _, _) in enumerate(DAMAGED, 1)}
    lines |= {20: GENERAL, 21: WORKED}
    folder.write(
        "transcriptions/book.md",
        "---\nsymbols:\n  a b c p x y M N: {positive: true}\n---\n"
        + "".join(f"$${line} \\tag{{{n}}}$$\n\n" for n, line in lines.items()),
    )
    follows = (
        f'audit.follows("{n}", given={{M: Derived({true})}})\n'
        for n, (_, true, _) in enumerate(DAMAGED, 1)
    )
    folder.write("checks/book.py", CHECK + "".join(follows))
    return {c["printed"]: [each["latex"] for each in c["repairs"]] for c in folder.claims()}


@pytest.mark.parametrize(("printed", "_", "corrected"), DAMAGED)
def test_only_what_is_wrong_is_changed(corrections, printed, _, corrected):
    assert corrections[f"M = {printed}"][0].split() == f"M = {corrected}".split()


def test_a_line_of_numbers_is_set_again_from_its_formula(corrections):
    assert corrections[WORKED][0].replace(" ", "") == (
        r"N=\frac{a^2(0,7+1,3)+3\cdot0,7b}{2\cdot1,3+a\cdot0,7^2}-\frac{0,7}{1,3}"
    )


def test_a_combination_is_exact_or_none():
    columns = [[1, 0, 1], [2, 0, 2], [0, 1, 1]]
    assert combination(columns, [3, -2, 1]) == pytest.approx([3, 0, -2])
    assert combination(columns, [3, -2, 1.001]) is None


def signs(latex):
    return set(re.findall(r"\\[A-Za-z]+|[^\W\d_]+", latex))


@cache
def formulas_of(work):
    text = (ROOT / "transcriptions" / f"{work}.md").read_text("utf-8")
    return signs(" ".join(re.findall(r"\$+([^$]+)\$+", text)))


def test_every_bundled_erratum_has_a_correction_fit_to_print(bundled):
    errata = [claim for claim in bundled.values() if claim["verdict"] == "erratum"]
    assert len({claim["work"] for claim in errata}) == 11
    for claim in errata:
        assert claim["repairs"], claim["id"]
        printed, corrected = claim["printed"], claim["repairs"][0]["latex"]
        assert len(corrected) <= 1.5 * len(printed), claim["id"]
        assert signs(corrected) - signs(printed) <= formulas_of(claim["work"]), claim["id"]
        longest = [max(map(len, re.findall(r"\d+", x)), default=0) for x in (printed, corrected)]
        assert longest[1] <= longest[0] + 1, claim["id"]


def test_a_correction_includes_what_the_check_file_mends(bundled):
    assert bundled["wohlers-1918/7a"]["repairs"][0]["latex"] == (
        r"y_0' = \frac{\frac{1}{12} + 2 \left( \frac{1}{2} - a \right)^2 \cdot \alpha(n-1)f_e}"
        r"{\left( \frac{1}{2} + e \right) (1 + \alpha \cdot 2 (n-1) f_e)}"
    )


def test_a_factor_known_only_by_value_is_never_applied_unasked(bundled):
    repairs = bundled["wohlers-1918/test-2"]["repairs"]
    assert len(repairs) > 1 and not any(repair["unique"] for repair in repairs)
