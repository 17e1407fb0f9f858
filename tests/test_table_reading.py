"""Tables as printers set them, in each format. `[[right/wrong]]` marks where a misprint goes."""

import math
import re

import pytest

from derive.pipeline import audit_text
from derive.reading.tokens import Splice, apply_splices
from tests.helpers import is_raised, read
from tests.typesetting import FORMATS, typeset

MISPRINT = re.compile(r"\[\[(?!\[)(.*?)/(.*?)\]\]")
NAMES = "Eisen Kupfer Zink Blei Zinn Nickel Silber Kobalt Chrom Mangan Wismut Platin".split()
A = [41.37, 28.94, 73.15, 56.82, 19.46, 64.71, 35.28, 82.63, 47.59, 23.85, 68.12, 51.74]
B = [12.58, 7.31, 15.94, 4.67, 18.23, 9.86, 13.42, 6.19, 16.75, 11.38, 5.93, 14.26]


def comma(value, places=2):
    return f"{value:.{places}f}".replace(".", ",")


def lines(rows):
    return "\n".join(" | ".join(map(str, row)) for row in rows) + "\n"


def marked(text, right, wrong):
    assert right in text
    return text.replace(right, f"[[{right}/{wrong}]]", 1)


def sums(a=A, b=B, form=comma):
    return [[n, form(x), form(y), form(x + y)] for n, x, y in zip(NAMES, a, b, strict=True)]


def totalled(a=A, b=B, form=comma, label="Summe"):
    """The last row and the last column cross on any wrong cell."""
    return [*sums(a, b, form), [label, form(sum(a)), form(sum(b)), form(sum(a) + sum(b))]]


HEAD = ["Stoff", "Alt", "Neu", "Zusammen"]
PLAIN = marked(lines([HEAD, *totalled()]), "56,82", "65,82")


def stacked():
    *rows, total = totalled()
    groups = [[";".join(each) for each in zip(*rows[at : at + 6], strict=True)] for at in (0, 6)]
    return marked(lines([HEAD, *groups, total]), "56,82", "65,82")


def spanning_headings():
    head = [["Stoff", "Gewicht", "<", "Zusammen"], ["^", "1894", "1895", "^"], ["^", *["kg"] * 3]]
    return marked(lines([*head, *totalled()]), "56,82", "65,82")


def folded():
    rows = [[d, comma(math.pi * d * d / 4)] for d in range(11, 29)]
    body = [rows[i] + rows[i + 6] + rows[i + 12] for i in range(6)]
    return marked(lines([["Durchm.", "Inhalt"] * 3, *body]), "314,16", "341,16")


def side_by_side():
    rows, others = totalled(), totalled(A[::-1], [b + 20 for b in B])
    body = [a + b for a, b in zip(rows, others, strict=True)]
    return marked(lines([[*HEAD, "Ware", "Ein", "Aus", "Beides"], *body]), "15,94", "51,94")


def transposed():
    return marked(lines(zip(HEAD, *totalled(), strict=True)), "56,82", "65,82")


def carried_over():
    rows = totalled()
    carry = ["Übertrag", *map(comma, (sum(A[:6]), sum(B[:6]), sum(A[:6] + B[:6])))]
    text = lines([HEAD, *rows[:6], carry]) + "\n" + lines([HEAD, carry, *rows[6:]])
    return marked(text, "82,63", "28,63")


def under_a_rule():
    *rows, total = totalled(label="")
    return marked(lines([HEAD, *rows, ["---"], total]), "56,82", "65,82")


def in_place_of_b(values, signs):
    rows = totalled(b=[values.get(at, each) for at, each in enumerate(B)])
    for at, sign in signs.items():
        rows[at][2] = sign.replace("#", rows[at][2])
    return marked(lines([HEAD, *rows]), "56,82", "65,82")


def decorated(form):
    """The misprinted cell is so set, and some others."""
    rows = totalled()
    for at in (0, 3, 7):
        rows[at][1] = form.replace("#", rows[at][1])
    return marked(lines([HEAD, *rows]), "56,82", "65,82")


def small_digits():
    text = lines([HEAD, *totalled(form=lambda x: re.sub(r",(\d+)", r",{\1}", comma(x)))])
    return text.replace("56,{82}", "[[56/65]],{82}")


def omitted_digits():
    logs = [comma(math.log10(n), 5) for n in range(200, 224)]
    rows = [[200 + at, log if at % 10 == 0 else log[3:]] for at, log in enumerate(logs)]
    return marked(lines([["Zahl", "Logarithmus"], *rows]), "2838", "2388")


def money(form, head, radix=60):
    a, b = ([round(x * 100) for x in each] for each in (A, B))
    return lines([head, *totalled(a, b, lambda n: form.format(*divmod(n, radix)))])


def sterling():
    def form(pence):
        return f"{pence // 240} | {pence // 12 % 20} | {pence % 12}"

    a, b = ([round(x * 300) for x in each] for each in (A, B))
    text = lines([["Item", *["£", "s.", "d."] * 3], *totalled(a, b, form, "Total")])
    return text.replace("Blei | 71", "Blei | [[71/17]]")


def thousands():
    def grouped(n):
        return f"{n:,}".replace(",", ".")

    rows = totalled([round(x * 3100) for x in A], [round(x * 100) for x in B], grouped)
    shares = [comma(x / 7, 3) for x in [*B, sum(B)]]
    body = [[*row, share] for row, share in zip(rows, shares, strict=True)]
    return marked(lines([[*HEAD, "Preis"], *body]), "176.142", "167.142")


def logarithms(form):
    def log(x):
        less = -math.floor(math.log10(x))
        mantissa = comma(math.log10(x) + less, 5)
        return form.format(mantissa=mantissa[2:], less=less) if less else mantissa

    rows = [[comma(n / 100), log(n / 100)] for n in range(86, 108)]
    return marked(lines([["Zahl", "Logarithmus"], *rows]), "96848", "98648")


def ratios():
    rows = [
        [n, comma(b), comma(a), f"1 : {comma(a / b)}"] for n, a, b in zip(NAMES, A, B, strict=True)
    ]
    return marked(lines([["Stoff", "Kalk", "Sand", "Verhältnis"], *rows]), "4,59", "5,49")


def years(form):
    rows = totalled()
    for at, row in enumerate(rows[:-1]):
        row[0] = form.format(1838 + at, 39 + at)
    return marked(lines([["Jahr", *HEAD[1:]], *rows]), "56,82", "65,82")


SETTINGS = {
    "plain": PLAIN,
    "stacked": stacked(),
    "spanning headings": spanning_headings(),
    "folded": folded(),
    "side by side": side_by_side(),
    "transposed": transposed(),
    "carried over": carried_over(),
    "under a rule": under_a_rule(),
    "ditto marks": in_place_of_b({2: B[1], 3: B[1], 8: B[7]}, {2: "„", 3: '"', 8: "desgl."}),
    "dashes and traces": in_place_of_b({1: 0, 3: 0, 8: 0}, {1: "—", 3: "Spur", 8: "–"}),
    "footnotes": decorated("#*)"),
    "raised footnotes": decorated("# ¹)"),
    "units": decorated("# kg"),
    "bracketed": decorated("(#)"),
    "square brackets": decorated("[#]"),
    "queried": decorated("#?"),
    "queried in brackets": decorated("# (?)"),
    "small digits": small_digits(),
    "omitted digits": omitted_digits(),
    "money in a cell": marked(money("{} fl. {} kr.", HEAD), "94 fl.", "49 fl."),
    "hours in a cell": marked(money("{} Std. {} Min.", HEAD), "94 Std.", "49 Std."),
    "degrees in a cell": marked(money("{}° {}′", HEAD), "94°", "49°"),
    "weights across columns": marked(
        money("{} | {}", ["Stoff", *["Pfd.", "Loth"] * 3], 32), "177", "117"
    ),
    "money across columns": sterling(),
    "thousands and decimals": thousands(),
    "logarithms less one": logarithms("0,{mantissa} – {less}"),
    "barred logarithms": logarithms("{less}\u0304,{mantissa}"),
    "ratios": ratios(),
    "years": years("{}/{}"),
    "years with a dash": years("{}–{}"),
}
#: The other ways to set out columns with spaces share their reader with spaced.md.
_FEW = ("indented.md", "fenced.md", "pre.html", "verbatim.tex")
CASES = [
    (setting, name)
    for setting in SETTINGS
    for name in FORMATS
    if name not in _FEW or setting in ("spanning headings", "under a rule", "money in a cell")
]


def assert_mended(name, right, wrong):
    clean = audit_text(read(right, name))
    assert [claim.reason for claim in clean.claims if is_raised(claim)] == []
    tied, numbers = (sum(getattr(t, key) for t in clean.tables) for key in ("tied", "numbers"))
    assert tied >= max(0.7 * numbers, 5), clean.tables
    (claim,) = filter(is_raised, audit_text(read(wrong, name)).claims)
    edits = (claim.query or claim).repairs[0].edits
    assert apply_splices(wrong, [Splice(*edit) for edit in edits]) == right


@pytest.mark.parametrize(("setting", "name"), CASES)
def test_a_table_is_tied_and_its_misprint_is_mended(setting, name):
    right, wrong = (typeset(name, MISPRINT.sub(side, SETTINGS[setting])) for side in (r"\1", r"\2"))
    assert_mended(name, right, wrong)


@pytest.mark.parametrize("bar", [r"$\bar{%s}$,", r"$\overline{%s}{,}$", r"$\bar %s$,"])
def test_a_characteristic_that_tex_bars(bar):
    text = MISPRINT.sub(r"\1", SETTINGS["barred logarithms"])
    right = typeset("tabular.tex", text).replace("1\u0304,", bar % 1)
    assert_mended("tabular.tex", right, right.replace("96848", "98648"))


def test_a_mended_cell_keeps_a_thousands_comma_in_a_text_of_decimal_commas():
    rows = totalled([round(x * 3100) for x in A], [round(x * 100) for x in B], "{:,}".format)
    prose = (
        "Es ist $1,5 + 2,25 = 3,75$ und $0,5 \\cdot 0,25 = 0,125$, also $1,5 - 0,25 = 1,25$.\n\n"
    )
    right = prose + "".join(f"| {' | '.join(row)} |\n" for row in [HEAD, ["---"] * 4, *rows])
    assert_mended("a.md", right, right.replace("176,142", "167,142"))


LEDGER = """The accounts of the year were these:
                     First half   Second half
                       tons          tons        Together
Pig iron ..........   412.37        125.58        537.95
Copper ore ........   289.94         73.31        363.25
Zinc ..............   731.15        159.94        891.09

Lead, refined .....   568.82                      568.82
Tin ...............   194.46        182.23        376.69
Nickel ............   647.71         98.86        746.57
                     -------        ------       -------
                     2844.45        639.92       3484.37
These were more than in any year before, as 3 of the 4 mines were at work.
"""
RAGGED = "".join(f"{n} {a:.2f} {b:.2f} {a + b:.2f}\n" for n, a, b in zip(NAMES, A, B, strict=True))


@pytest.mark.parametrize("name", ["a.txt", "a.md"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_columns_amid_prose_with_leaders_and_gaps(name, line_end):
    right = LEDGER.replace("\n", line_end)
    assert_mended(name, right, right.replace("731.15", "713.15"))


@pytest.mark.parametrize("name", ["a.txt", "a.md"])
def test_columns_that_single_spaces_part(name):
    right = RAGGED + f"Total {sum(A):.2f} {sum(B):.2f} {sum(A) + sum(B):.2f}\n"
    assert_mended(name, right, right.replace("56.82", "65.82"))


def test_columns_with_markup_and_entities_in_a_web_page():
    body = LEDGER.replace("Zinc .", "Zn &amp; C").replace("2844.45", "<b>2844.45</b>")
    right = f"<html><body><pre>{body}</pre></body></html>"
    assert_mended("a.html", right, right.replace("731.15", "713.15"))


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [
        ("a.md", LEDGER, "pipes.md"),
        ("a.txt", RAGGED, "plain.txt"),
        ("a.html", f"<pre>{LEDGER}</pre>", "table.html"),
        ("a.tex", f"\\begin{{verbatim}}\n{LEDGER}\\end{{verbatim}}\n", "tabular.tex"),
    ],
)
def test_columns_shift_the_name_of_no_other_table(name, first, second):
    setter = FORMATS[second][0]
    text = read(f"{first}\n{setter([HEAD, *totalled()])}", name)
    assert [table.label for table in text.tables] == ["columns-1", "table-1"]


@pytest.mark.parametrize(
    ("name", "around"),
    [
        ("a.md", "```python\n%s```\n"),
        ("a.md", "<!--\n%s-->\n"),
        ("a.tex", "\\begin{comment}\n%s\\end{comment}\n"),
        ("a.tex", "\\iffalse\n\\begin{verbatim}\n%s\\end{verbatim}\n\\fi\n"),
    ],
)
def test_programs_and_what_is_not_printed_hold_no_table(name, around):
    assert read(around % RAGGED, name).tables == []
    assert len(read(RAGGED, "a.md").tables) == 1
