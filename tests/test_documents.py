"""Markdown, LaTeX, tables and encodings."""

import unicodedata

import pytest

from tests.helpers import claims, read, verdicts

pytestmark = pytest.mark.usefixtures("in_process")

PREAMBLE = "\\documentclass{book}\n%s\n\\begin{document}\n%s\n\\end{document}\n"


@pytest.mark.parametrize(
    "shape",
    [
        "$%s$",
        "$ %s $",
        "$$\n%s\n$$",
        r"\(%s\)",
        r"\[%s\]",
        "```math\n%s\n```",
        r"\begin{equation}%s\end{equation}",
        "Now %s.",
    ],
)
def test_markdown_delimiters(shape):
    assert verdicts(shape % "12 + 30 = 43") == ["erratum"]


def test_sup_tags_and_entities():
    assert verdicts("We have 12<sup>2</sup> = 144.\n\n$1 + 1 &lt; 3$") == ["proved", "proved"]


def test_unclosed_display_costs_one_claim():
    assert verdicts("$$1 + 1 = 2\n$$2 + 2 = 5$$\n\n$$3 + 3 = 6$$") == [
        "unread",
        "erratum",
        "proved",
    ]


def test_macros_are_expanded_and_places_stay_in_the_file():
    macros = r"\newcommand{\sq}[2][2]{{#2}^{#1}}\def\half#1{\frac{#1}{2}}"
    content = PREAMBLE % (
        macros,
        "% $1 + 1 = 3$\n\\[ \\sq{12} + \\half{8} = 184 \\]\n$\\sq[3]{2} = 8$",
    )
    wrong, right = claims(content, "book.tex")
    assert (wrong.line, wrong.printed, right.verdict) == (5, r"\sq{12} + \half{8} = 184", "proved")
    assert wrong.repairs[0].latex == r"\sq{12} + \half{8} = 148"


def test_repair_reaches_into_a_macro_argument():
    content = PREAMBLE % (r"\newcommand{\sq}[1]{(#1)^2}", r"\[ \sq{a - b} = a^2 + 2ab + b^2 \]")
    assert r"\sq{a + b} = a^2 + 2ab + b^2" in [
        repair.latex for repair in claims(content, "b.tex")[0].repairs
    ]


def test_align_with_two_columns_and_verbatim():
    body = "\\begin{align*} 1+1 &= 2 & 2+2 &= 4 \\\\ 3+3 &= 7 \\end{align*}\n\\verb|$1+1=3$|"
    assert verdicts(PREAMBLE % ("", body), "b.tex") == ["proved", "proved", "erratum"]


def test_input_stays_inside_the_folder(folder):
    folder.write("outside.tex", "$1 + 1 = 3$")
    folder.write("book/parts/one.tex", "\n$2 + 2 = 5$\n\\input{main}")
    folder.write("book/main.tex", PREAMBLE % ("", "\\input{parts/one}\n\\input{../outside}"))
    assert [(c["file"], c["line"]) for c in folder.claims("book/main.tex")] == [
        ("book/parts/one.tex", 2)
    ]
    done = folder.run("check", "book/main.tex")
    assert done.returncode == 2
    assert "book/main.tex:5" in done.stderr and "outside the document's folder" in done.stderr
    assert "includes itself" in done.stderr


ROWS = [["$x$", "$x^2$"], ["2", "4"], ["3", "9"], ["4", "61"], ["5", "25"]]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("t.md", "\n".join("\t".join(row) for row in ROWS)),
        (
            "t.md",
            "\n".join(f"| {' | '.join(row)} |" for row in [ROWS[0], ["---", "--:"], *ROWS[1:]]),
        ),
        (
            "t.md",
            "<table>"
            + "".join("<tr>" + "".join(f"<td>{c}</td>" for c in row) + "</tr>" for row in ROWS)
            + "</table>",
        ),
        ("t.md", "\n".join("\t".join(column) for column in zip(*ROWS, strict=True))),
        (
            "t.tex",
            r"\begin{tabular}{rr}"
            + r"\\ \hline ".join(" & ".join(row) for row in ROWS)
            + r"\end{tabular}",
        ),
    ],
)
def test_column_against_its_heading(name, content):
    found = claims(content, name)
    assert [claim.verdict for claim in found] == ["proved", "proved", "erratum", "proved"]
    assert (found[2].printed, found[2].repairs[0].latex, found[2].basis) == ("61", "16", "table")


def test_totals():
    table = "item\tcost\nbricks\t120\nlime\t45\nsand\t30\nTotal\t%d"
    assert (verdicts(table % 195), verdicts(table % 159)) == (["proved"], ["erratum"])
    assert verdicts(table % 196) == ["imprecise"]


def test_lone_break_in_a_symmetric_matrix():
    matrix = "6,42\t-0,29\t0,36\t0,11\n-0,29\t6,79\t-0,29\t0,36\n0,37\t-0,29\t6,79\t-0,29\n0,11\t0,36\t-0,29\t6,42"
    assert [(c.printed, c.line) for c in claims(matrix) if c.verdict == "erratum"] == [("0,37", 3)]
    assert verdicts("1\t2\t3\n2\t5\t6\n7\t8\t9") == []


CLEAN = (
    "Für die Größe gilt:\n\n$$12 \\cdot 3,5 - 2 = 40 \\text{ kg}$$\n\nAlso $2 \\cdot 1,25 = 2,8$.\n"
)


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        unicodedata.normalize("NFD", CLEAN).encode(),
        CLEAN.replace(" ", "\xa0").encode(),
        CLEAN.replace("\\cdot", "·").replace("-", "−").encode(),
    ],
)
def test_files_as_people_save_them(folder, data):
    folder.write("book.md", data)
    assert [(c["verdict"], c["line"]) for c in folder.claims("book.md")] == [
        ("proved", 3),
        ("erratum", 5),
    ]


def test_conventions_are_inferred():
    text = read(r"$\log 2 = 0,30103$, $\varepsilon = 2,718$, $f(x) = 1$")
    assert {key: each.value for key, each in text.conventions.items()} == {
        "language": "english",
        "decimal": "comma",
        "log": "common",
        "base": "epsilon",
        "imaginary": "none",
        "functions": "f",
    }


def test_an_ambiguous_number_names_the_option(folder):
    folder.write("book.md", r"$$1,250 \times 4 = 5$$")
    (claim,) = folder.claims("book.md")
    assert claim["verdict"] == "unchecked" and "--decimal" in claim["reason"]
    assert folder.verdicts("book.md", "--decimal", "comma") == ["proved"]
    folder.write("pyproject.toml", '\ufeff[tool.derive]\r\ndecimal = "point"\r\n')
    assert folder.verdicts("book.md") == ["erratum"]
    assert folder.verdicts("book.md", "--decimal", "comma") == ["proved"]


@pytest.mark.parametrize("digit", ["²", "٣", "①"])
@pytest.mark.parametrize(
    "shape", ["x = .%s", r"x = 1^%s", r"\def\a#1{#%s} x = \a{1}", r"\frac%s2 = 1"]
)
@pytest.mark.parametrize("name", ["book.md", "book.tex"])
def test_digits_beyond_ascii_cost_one_formula_at_most(digit, shape, name):
    # The fuzzer found that the reader never got past ".²".
    text = f"$${shape % digit}$$\n\n$$2 + 2 = 4$$\n"
    assert claims(text, name)[-1].verdict == "proved"
