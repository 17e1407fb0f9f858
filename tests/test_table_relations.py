"""What ties a table's numbers, and which cell is blamed. Each table is computed here."""

import math
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from derive.basics import limits
from derive.pipeline import audit_text
from derive.reading.tokens import Splice, apply_splices
from tests.helpers import claims, is_raised, read, verdicts

RANDOM = random.Random(7)
A = [round(RANDOM.uniform(20, 90), 2) for _ in range(10)]
B = [round(RANDOM.uniform(3, 19), 2) for _ in range(10)]
NAMES = "abcdefghijklmnopqrstuvwxyz"


def table(*columns, head=None, places=2):
    rows = [
        [NAMES[i % 26], *(x if isinstance(x, str) else f"{x:.{places}f}" for x in row)]
        for i, row in enumerate(zip(*columns, strict=True))
    ]
    head = ["Case", *(head or ["Value"] * len(columns))]
    return (
        "\n".join("| " + " | ".join(row) + " |" for row in [head, ["---"] * len(head), *rows])
        + "\n"
    )


def work_on(text):
    return audit_text(read(text))


def raised(text):
    return [claim for claim in work_on(text).claims if is_raised(claim)]


def swapped(value):
    """With its units and tenths in each other's places, or else its tenths changed."""
    text = f"{value:.2f}"
    units, tenths = text[-4], text[-2]
    new = (tenths, units) if units != tenths else (units, str((int(tenths) + 5) % 10))
    return f"{text[:-4]}{new[0]}.{new[1]}{text[-1]}"


FORMS = {
    "column 4 = column 2 + column 3": lambda a, b: a + b,
    "column 4 = column 2 − column 3": lambda a, b: a - b,
    "column 4 = column 2 × 2.54": lambda a, b: a * 2.54,
    "column 4 = column 2 × 1.8 + 32": lambda a, b: a * 1.8 + 32,
    "column 4 = column 2 × column 3": lambda a, b: a * b,
    "column 4 = column 3 / column 2 × 100": lambda a, b: 100 * b / a,
    "column 4 = (column 3)² × 0.7854": lambda a, b: b * b * 0.7854,
}


@pytest.mark.parametrize("words", FORMS)
def test_a_column_is_tied_and_its_misprint_is_named(words):
    results = list(map(FORMS[words], A, B))
    clean = work_on(table(A, B, results))
    assert not any(map(is_raised, clean.claims)) and clean.tables[0].tied >= 20
    assert words in clean.tables[0].relations or "+" in words
    (claim,) = raised(table(A, B, [*results[:4], swapped(results[4]), *results[5:]]))
    assert (claim.id, claim.suggestions[0].latex) == ("test/table-1:r6c4", f"{results[4]:.2f}")


def test_a_constant_fitted_to_a_few_cells_confirms_none_of_them():
    def work_with(values, places):
        return work_on(table(values, [x * 1.137 for x in values], places=places))

    short, long = work_with(B[:7], 1), work_with(A, 2)
    assert short.tables[0].tied == 14
    assert [claim.verdict for claim in short.claims] == ["unchecked"] * 7
    assert all("by chance" in claim.reason and not is_raised(claim) for claim in short.claims)
    assert [claim.verdict for claim in long.claims] == ["confirmed"] * len(A)


def test_rows_that_rise_evenly_do_not_confirm_one_another():
    columns = [[start + rise * i for i in range(5)] for start, rise in zip(A, B, strict=True)]
    work = work_on(table(*columns))
    assert work.tables[0].tied and {claim.verdict for claim in work.claims} == {"unchecked"}


def test_a_sorted_catalogue_is_not_confirmed_by_its_curve():
    sizes = [6, 8, 10, 12, 15, 18, 21, 24, 27, 30, 33, 36, 42, 48]
    assert set(verdicts(table(sizes, places=0))) == {"unchecked"}


def test_a_cell_is_not_confirmed_where_the_rounding_would_hide_a_slip():
    parts = [*B[:9], 0.02]
    found = claims(table(A, parts, [a * b / 100 for a, b in zip(A, parts, strict=True)]))
    assert [claim.verdict for claim in found] == ["confirmed"] * 9 + ["unchecked"]
    assert "a slip in this cell" in found[-1].reason


def test_a_column_of_dashes_is_not_the_unit_of_the_column_before_it():
    heats, seconds = [round(a * 10) for a in A], [round(b) for b in B]
    columns = heats, [heat * 1.8 + 32 for heat in heats], ["–"] * 10, seconds
    work = work_on(table(*columns, head=["Cels.", "Fahr.", "Min.", "Sec."], places=1))
    assert work.tables[0].numbers == 30 and work.tables[0].tied == 20


def test_no_slip_gives_sixty_minutes_or_more():
    def angle(x):
        return f"{round(x * 60) // 60}° {round(x * 60) % 60:02}'"

    angles = [angle(a * 0.9) for a in A]
    assert angles[3] == "22° 34'"
    angles[3] = "21° 04'"  # With a 9 for the 0 it would have the right value.
    work = work_on(table(A, angles))
    assert work.tables[0].tied >= 18
    assert not any("94" in fix.latex for c in work.claims for fix in (*c.suggestions, *c.repairs))


def test_running_sums_and_differences():
    running = [sum(B[: i + 1]) for i in range(10)]
    assert work_on(table(B, running)).tables[0].tied >= 19
    (claim,) = raised(table(B, [*running[:5], swapped(running[5]), *running[6:]]))
    assert claim.suggestions[0].latex == f"{running[5]:.2f}"


def cross_table(wrong=None):
    columns = [[*column, sum(column)] for column in (A[:5], A[5:], B[:5])]
    columns.append(list(map(sum, zip(*columns, strict=True))))
    if wrong:
        columns[1][2] += wrong
    return table(*columns).replace("| f |", "| Total |")


def test_the_cell_where_two_sums_cross_is_an_erratum_beyond_doubt():
    assert work_on(cross_table()).tables[0].tied == 24
    (claim,) = raised(cross_table(wrong=1))
    assert (claim.verdict, claim.id) == ("erratum", "test/table-1:r4c3")
    assert (claim.repairs[0].latex, claim.repairs[0].certain) == (f"{A[7]:.2f}", True)


def test_a_lone_sum_names_its_candidates_and_accuses_none():
    text = table([41.25, 17.34, 26.12, 85.71]).replace("| d |", "| Total |")
    (claim,) = raised(text)
    assert claim.verdict == "unchecked" and not any(r.certain for r in claim.suggestions)
    assert {"84.71", "42.25"} <= {repair.latex for repair in claim.suggestions}


def test_a_last_digit_is_only_imprecise():
    results = [round(a + b, 2) for a, b in zip(A, B, strict=True)]
    results[3] += 0.05 if round(results[3] * 100) % 10 < 5 else -0.05
    assert [claim.verdict for claim in raised(table(A, B, results))] == ["imprecise"]


def test_subtotals_add_up_to_a_total_and_a_mean_stands_beside_it():
    first, second = sum(A[:4]), sum(A[4:8])
    column = [*A[:4], first, *A[4:8], second, first + second]
    text = table(column).replace("| e |", "| Sum |").replace("| j |", "| Sum |")
    work = work_on(text.replace("| k |", "| Total |"))
    assert [claim.verdict for claim in work.claims] == ["proved"] * 3
    means = table([*A[:5], sum(A[:5]) / 5], [*B[:5], sum(B[:5]) / 5]).replace("| f |", "| Mean |")
    assert work_on(means).tables[0].relations == ["row 7 = the mean of rows 2 to 6"]


def test_a_function_of_two_arguments_runs_smoothly_both_ways():
    def text(wrong):
        cells = [[math.atan(x / 9) * math.exp(y / 7) * 20 for x in range(3, 13)] for y in range(8)]
        cells[4][5] += wrong
        return table(*cells)

    assert not raised(text(0)) and work_on(text(0)).tables[0].tied >= 70
    assert [(c.id, c.verdict) for c in raised(text(3))] == [("test/table-1:r7c6", "erratum")]


def test_measurements_are_read_and_left_alone():
    draw = random.Random(3)
    curve = [10 + 3 * i + draw.gauss(0, 0.8) for i in range(20)]
    scatter = [[draw.uniform(10, 99) for _ in range(20)] for _ in range(5)]
    work = work_on(table(curve, *scatter))
    assert (work.tables[0].numbers, work.tables[0].tied, work.claims) == (120, 0, [])


def test_a_column_that_is_wrong_throughout_is_one_finding():
    spans = [20, 30, 40, 50, 60, 70]
    rows = table(
        list(map(str, spans)), [2 * x * x / 6 / 500 for x in spans], head=["$l$", "$f$"], places=3
    )
    (claim,) = raised("$$f = \\frac{q l^2}{8 H}$$\n\nWith $q = 2$ and $H = 500$:\n\n" + rows)
    assert "every value is 1.333 times" in claim.query.reason


def test_a_column_that_another_table_gives_again():
    again = [*A[:3], swapped(A[3]), *A[4:]]
    first = table(A, head=["Load"]) + "\nOnce more, with the weights:\n\n"
    (claim,) = raised(first + table(B, again, head=["Weight", "Load"]))
    assert {repair.latex for repair in claim.suggestions} == {f"{A[3]:.2f}", again[3]}


def test_the_search_is_cut_in_a_very_wide_table():
    draw = random.Random(5)
    columns = [[draw.uniform(10, 99) for _ in range(6)] for _ in range(limits.TABLE_SEARCH_WIDTH)]
    work = work_on(table(*columns, [1.27 * x for x in columns[-1]]))
    assert work.tables[0].tied == 12 and "only near ones" in work.notes[0]


def test_small_tables_of_one_layout_are_tied_together():
    def specimen(a, b, wrong):
        water = swapped(a * 8.94) if wrong else f"{a * 8.94:.2f}"
        rows = f"| Water | {water} | Hydrogen | {a:.2f} |\n| Ash | {b:.2f} | Loss | 3 |"
        return f"Another sample gave:\n\n| | | | |\n|---|---|---|---|\n{rows}\n\n"

    text = "".join(specimen(A[i], B[i], wrong=i == 3) for i in range(7))
    assert [claim.id for claim in raised(text)] == ["test/table-4:r2c2"]


def test_a_run_of_seasons():
    seasons = [f"{1851 + i}/{52 + i}" for i in range(10)]
    seasons[5] = "1836/57"
    (claim,) = raised(table(seasons, A))
    assert claim.suggestions[0].edits[0][2] == "1856"


def test_differences_that_are_printed_beside_the_first_of_their_rows():
    rises = [*(abs(b - a) for a, b in zip(A, A[1:], strict=False)), ""]
    assert (
        "column 3 = the change in column 2 to the next"
        in work_on(table(A, rises)).tables[0].relations
    )
    rises[4] = swapped(rises[4])
    assert [claim.id for claim in raised(table(A, rises))] == ["test/table-1:r6c3"]


def test_a_minus_that_is_printed_once_for_its_column():
    sizes = [2.5 + 0.35 * i + 0.01 * i * i for i in range(10)]
    column = [f"– {sizes[0]:.2f}", *sizes[1:]]
    clean = work_on(table(column, [size * 7.31 for size in sizes], A))
    assert clean.tables[0].tied == 20 and not any(map(is_raised, clean.claims))
    column[5] = swapped(sizes[5])
    (claim,) = raised(table(column, [size * 7.31 for size in sizes], A))
    assert claim.repairs[0].latex == f"{sizes[5]:.2f}"


CELLS = st.one_of(
    st.sampled_from(
        ["", "–", "„", "–––––", "Summe", "Mittel", "0", "0,0", "100", "1/0", "½", "3–4", "1,250"]
        + ["12 fl. 30 kr.", "5° 3'", "1<br>2<br>3", "g<br>7,5", "$x$", "$x^2$", "– 2,5", "9" * 20]
    ),
    st.integers(0, 30).map(str),
    st.integers(0, 9999).map(lambda n: f"{n // 100},{n % 100:02}"),
)
TABLES = st.integers(1, 7).flatmap(
    lambda width: st.lists(st.lists(CELLS, min_size=width, max_size=width), min_size=2, max_size=12)
)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(TABLES, st.integers(1, 4))
def test_any_table_is_judged_to_the_end(rows, copies):
    text = "\n".join("| " + " | ".join(row) + " |" for row in [*rows, ["7"] * len(rows[0])])
    work = audit_text(read(f"{text}\n\nAgain:\n\n" * copies), details=True)
    assert len(work.tables) == copies


def test_latex_numbers_that_are_split_at_their_decimal_mark():
    def rows(total):
        numbers = [*(f"{a:.2f}" for a in A[:4]), total]
        lines = [
            " & ".join([name, *number.split(".")])
            for name, number in zip([*"abcd", "Total"], numbers, strict=True)
        ]
        return "\\begin{tabular}{l|r@{.}l}\n" + " \\\\\n".join(lines) + "\n\\end{tabular}\n"

    right = f"{sum(A[:4]):.2f}"
    assert verdicts(rows(right), "a.tex") == ["proved"]
    wrong = rows(swapped(sum(A[:4])))
    (claim,) = claims(wrong, "a.tex")
    mended = [apply_splices(wrong, [Splice(*e) for e in r.edits]) for r in claim.suggestions]
    assert rows(right) in mended


def test_a_sum_of_logarithms_drops_its_tens():
    def summed(total):
        return table([9.874213, 9.561087, total], places=6).replace("| c |", "| Sum |")

    assert verdicts(summed(19.435300)) == ["proved"]
    assert not raised(summed(9.435300)) and raised(summed(19.453300))


def test_a_mean_of_rows_that_a_search_has_chosen_confirms_nothing():
    def mean_of(*values):
        rows = "".join(f"| {NAMES[i]} | {value} |\n" for i, value in enumerate(values))
        return claims(f"| Month | Load |\n|---|---|\n{rows}| Mean | 48 |\n")

    assert [c.verdict for c in mean_of(41, 44, 52, 49, 55)] == ["confirmed"]
    assert not any(c.verdict in ("proved", "confirmed") for c in mean_of(61, 41, 44, 52, 49, 55))


def test_a_bare_quotient_of_the_text_is_not_tied_to_columns_that_do_not_name_it():
    quotients = [a / b for a, b in zip(A, B, strict=True)]

    def rules(head):
        return {
            c.rule for c in claims("We have $l = h/S$.\n\n" + table(A, B, quotients, head=head))
        }

    assert "column-formula" in rules(["h", "S", "l"])
    assert "column-formula" not in rules(["Cost", "Power", "Rate"])
