"""CSV, Excel and OpenDocument as people save them."""

import csv
import io
import random
import zipfile
from decimal import Decimal

import pytest

from derive.basics import limits
from derive.errors import DeriveError
from derive.pipeline import audit_articles
from derive.reading.formats.spreadsheets.number_formats import displayed
from derive.reading.tables.grid import lay_out
from derive.reading.text import load_articles
from tests.helpers import claims, is_raised, read

#: 1180 + 305.5 + 28.75 = 1514.25, which the total of the last column bears out.
LOADS = [
    row.split()
    for row in """Span Dead Live Wind Total
    North 1234.5 250.25 31.5 1516.25
    Middle 2210.75 410 47.25 2668
    South 1180 305.5 28.75 1541.25
    East 975.25 198.75 22 1196
    West 1420.5 362.25 39.5 1822.25
    Ramp 640.75 120.5 12.25 773.5
    Total 7661.75 1647.25 181.25 9490.25""".splitlines()
]


def written(rows, delimiter=",", change=str, **dialect):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, **dialect).writerows(map(change, row) for row in rows)
    return stream.getvalue()


def german(cell):
    return f"{Decimal(cell):,}".translate({44: 46, 46: 44}) if cell[0].isdigit() else cell


def values(text):
    grids = (lay_out(table, text.style.decimal) for table in text.tables)
    return [[entry.value for entry in grid.numbers] for grid in grids]


def audited(path):
    return audit_articles(load_articles(path, path.name, "test", {}, {}))


def raised(found):
    return [(claim.sheet_place, claim.expected) for claim in found if is_raised(claim)]


@pytest.mark.parametrize(
    "content",
    [
        *(written(LOADS, sign) for sign in ",;\t| :"),
        written(LOADS, ";", german),
        written(LOADS, "\t", german),
        written(LOADS, ",", german),
        written(LOADS, ";", lambda cell: german(cell).replace(".", "\u202f")),
        written(LOADS, ",", lambda cell: f"${Decimal(cell):,}" if cell[0].isdigit() else cell),
        written(LOADS, ",", lambda cell: f'="{cell}"'),
        written(LOADS, ",", lambda cell: f" {cell} ", quotechar="'", quoting=csv.QUOTE_ALL),
        written(LOADS, ",", lambda cell: f"{float(cell):.5E}" if cell[0].isdigit() else cell),
        written(LOADS, ",", lambda cell: cell.replace("Dead", 'Dead,\n"own" weight')),
        written(LOADS, lineterminator="\r"),
        written(LOADS, lineterminator="\n\n"),
        "sep=~\r\n" + written(LOADS, "~"),
        "Loads, in tons, of 1898\n\n" + written(LOADS, ";") + "\nSource: our own, 1899\n",
    ],
)
def test_every_dialect_gives_the_same_numbers(content):
    assert values(read(content, "a.csv")) == [[float(c) for row in LOADS[1:] for c in row[1:]]]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_claim_names_its_cell_and_its_edit_is_the_files(tmp_path, encoding):
    content = "Brücke;;\r\n\r\n" + written(
        [["", *row] for row in LOADS], ";", lambda c: c and german(c)
    )
    (path := tmp_path / "a.csv").write_bytes(content.encode(encoding))
    (claim,) = filter(is_raised, audited(path).claims)
    assert (claim.cell, claim.line) == ("F6", 6)
    assert "column F = the sum of columns C to E" in claim.reason
    assert "row 10 = the sum of rows 4 to 9" in claim.reason
    ((start, end, new),) = claim.repairs[0].edits
    assert content[:start] + new + content[end:] == content.replace("1.541,25", "1.514,25")


def test_an_edit_adds_no_delimiter():
    file = read("a,b\n15,2\n", "a.csv").document.sources.files[0]
    at = file.text.index("15")
    assert file.edit(at, at + 2, "16") == (4, 6, "16")
    assert file.edit(at, at + 2, "1,5") is None


def test_empty_rows_part_tables_but_not_a_total_from_its_terms():
    content = written([*LOADS[:-1], [], LOADS[-1], [], ["Again"], *LOADS])
    assert len(read(content, "a.csv").tables) == 2
    assert [cell for cell, _ in raised(claims(content, "a.csv"))] == ["E4", "E15"]


@pytest.mark.parametrize(
    ("column", "expected"),
    [
        ("100.125 101 102 103 104", [100.125, 101, 102, 103, 104]),
        ("10.25 11 12 13 14 15", [10.25, 11, 12, 13, 14, 15]),
        ("5-Jan 1.2.1898 1898-02-01 12:30 #DIV/0! 7", [7]),
        ("(12.5) 12.5- =SUM(B1:B2) =3+4 7", [7]),
        ("１２．５ －３", [12.5, -3]),
        ("0.30000000000000004 1.5E-04 1.23E+08", [0.3, 0.00015]),
    ],
)
def test_what_a_cell_is_worth(column, expected):
    text = read(written([["a", "b"], *(["x", cell] for cell in column.split())]), "a.csv")
    assert values(text) == [expected]
    assert not text.statements


def test_dropped_zeros_raise_nothing():
    chance = random.Random(1)
    sizes = [chance.randrange(100, 900) / 20 for _ in range(40)]
    rows = [[f"{round(x * k, 2):g}" for k in (1, 2.54, 0.4536)] for x in sizes]
    found = claims(written([["in", "cm", "kg"], *rows]), "a.csv")
    assert not raised(found)
    assert sum(claim.verdict == "confirmed" for claim in found) > 40


@pytest.mark.parametrize(
    ("column", "steps"),
    [
        ("1.25 1.5 2 1.37 1.62", [0.01] * 5),
        ("9.87 8.65 7.43 10.2", [0.01, 0.01, 0.01, 0.1]),
        ("1.25 1.5 1.30 1.37", [0.01, 0.1, 0.01, 0.01]),
    ],
)
def test_dropped_zeros_are_counted_where_the_column_shows_them_lost(column, steps):
    (table,) = read(written([["x", cell] for cell in column.split()]), "a.csv").tables
    assert [entry.step for entry in lay_out(table, ".").numbers] == pytest.approx(steps)


def test_a_repair_of_a_cell_with_dropped_zeros_keeps_the_files_marks():
    rows = [
        [cell.replace("1541.25", "1514.25").replace("2668", "2686") for cell in r] for r in LOADS
    ]
    (claim,) = filter(is_raised, claims(written(rows, ";", german), "a.csv"))
    assert claim.suggestions[0].latex == "2.668,00"


def test_zeros_that_a_format_adds_raise_nothing():
    chance = random.Random(2)
    sizes = [chance.uniform(200, 3000) for _ in range(30)]
    rows = [[f"{float(f'{x * k:.3g}'):.2f}" for k in (1, 2.54)] for x in sizes]
    found = claims(written([["in", "cm"], *rows]), "a.csv")
    assert not raised(found)
    assert sum(claim.verdict == "confirmed" for claim in found) > 20


def test_a_mark_that_nothing_settles_is_named():
    text = read("a;b\nx;1,234\ny;2,500\n", "a.csv")
    assert values(text) == [[1.234, 2.5]]
    assert "--decimal point" in text.document.notes[0]
    assert values(read("a;b\nx;1,234\ny;2,500\n", "a.csv", decimal="point")) == [[1234, 2500]]


def test_commas_that_may_part_cells_or_not_are_named():
    text = read("x\n1,5\n2,25\n", "a.csv")
    assert values(text) == [[1.5, 2.25]]
    assert "`sep=,`" in text.document.notes[0]
    assert values(read("sep=,\nx\n1,5\n2,25\n", "a.csv")) == [[1, 5, 2, 25]]
    assert values(read("a,b\nx;y,1\nz;w,2\n", "a.csv")) == [[1, 2]]


def test_a_row_with_a_stray_delimiter_is_not_read():
    text = read(written(LOADS).replace("1234.5", "1,234.5"), "a.csv")
    assert len(values(text)[0]) == 24
    assert "F2: a row is longer than its heading" in text.document.notes[0]


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        ("2.5", "0.000", "2.500"),
        ("2.6749999999999998", "General", "2.675"),
        ("0.1234", "0.0%", "12.3%"),
        ("12.5", '0.0"%"', "12.5"),
        ("-1234.56", '_("$"* #,##0.0_);_("$"* \\(#,##0.0\\);_("$"* "-"??_);_(@_)', "-1234.6"),
        ("1234.56", "#,##0.00\\ [$€-407]", "1234.56"),
        ("3.14159", '0.00" mm"', "3.14"),
        ("1234567", "0.0,,", "1.2"),
        ("0.00012345", "0.00E+00", "0.000123"),
        ("2.375", "# ?/8", "2 3/8"),
        ("150.55", "[<100]0.00;[Red]0", "151"),
        ("45000", "[$-409]d\\-mmm\\-yy;@", "2023-03-15"),
    ],
)
def test_number_formats(value, code, shown):
    assert displayed(Decimal(value), code).text == shown


def archive(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as file:
        for name, text in members.items():
            file.writestr(name, text)
    return path


def workbook(path, **sheets):
    """Style 1 has two decimals, and style 2 is a date."""

    def links(*targets):
        each = (
            f'<Relationship Id="{i}" Type="a/{kind}" Target="{to}"/>' for i, kind, to in targets
        )
        return f"<Relationships>{''.join(each)}</Relationships>"

    listed = "".join(f'<sheet name="{name}" r:id="{name}"/>' for name in sheets)
    members = {
        "_rels/.rels": links(("b", "officeDocument", "xl/book.xml")),
        "xl/book.xml": f"<workbook><sheets>{listed}</sheets></workbook>",
        "xl/_rels/book.xml.rels": links(
            ("s", "styles", "styles.xml"),
            ("t", "sharedStrings", "/xl/strings.xml"),
            *((name, "worksheet", f"{name}.xml") for name in sheets),
        ),
        "xl/styles.xml": '<s><cellXfs><xf numFmtId="0"/><xf numFmtId="4"/><xf numFmtId="14"/></cellXfs></s>',
        "xl/strings.xml": '<sst><si><r><t>12</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>1)</t></r></si></sst>',
    }
    return archive(path, members | {f"xl/{n}.xml": f"<w>{xml}</w>" for n, xml in sheets.items()})


def excel_rows(rows):
    def cell(text):
        if text[0].isdigit():
            return f'<c s="1"><f>1/0</f><v>{float(text) + 0.001}</v></c>'
        return f'<c t="inlineStr"><is><t>{text}</t></is></c>'

    return "".join(
        f'<row r="{number}" hidden="{int(number == 4)}">{"".join(map(cell, row))}</row>'
        for number, row in enumerate(rows, 3)
    )


def open_document(path, rows):
    body = f'<office:spreadsheet><table:table table:name="Loads">{rows}</table:table></office:spreadsheet>'
    return archive(path, {"content.xml": body})


def test_excel_is_read_as_displayed_and_a_damaged_sheet_costs_only_itself(tmp_path):
    work = audited(workbook(tmp_path / "a.xlsx", Bad="<row><!-- ", Loads=excel_rows(LOADS)))
    assert raised(work.claims) == [("Loads!E6", "1514.25")]
    (claim,) = filter(is_raised, work.claims)
    assert (claim.line, claim.repairs[0].edits) == (6, [])
    assert work.notes == ["a.xlsx:Loads:4: A4 and 4 more: a hidden cell is read like any other"]
    assert "the sheet 'Bad' is left out" in work.problems[0]


def test_what_excel_holds_that_is_no_number(tmp_path):
    cells = '<c s="2"><v>45000</v></c><c><f>A1</f></c><c t="e"><v>#N/A</v></c><c t="s"><v>0</v></c>'
    cells += '<c r="F1"><v>1.234</v></c><c><v>99</v></c>'
    path = workbook(tmp_path / "a.xlsx", A=f'<row>{cells}</row><mergeCell ref="F1:G1"/>')
    (text,) = load_articles(path, "a.xlsx", "test", {"decimal": "comma"}, {})
    assert values(text) == [[12, 1.234]]
    assert "B1: a formula has no stored value" in text.document.notes[0]


def test_figures_that_are_stored_as_text_keep_their_marks(tmp_path):
    cells = "".join(f'<c t="str"><v>{text}</v></c>' for text in ("2.668", "1.234,5"))
    path = workbook(tmp_path / "a.xlsx", A=f"<row>{cells}<c><v>2.668</v></c></row>")
    assert values(*load_articles(path, "a.xlsx", "test", {}, {})) == [[2668, 1234.5, 2.668]]


def test_open_document_is_read_as_shown(tmp_path):
    def cell(text):
        value = (
            f' o:value-type="float" o:value="{float(text) + 0.001}"' if text[0].isdigit() else ""
        )
        return f"<t:table-cell{value}><x:p>{german(text)}</x:p></t:table-cell>"

    gap = '<t:table-cell t:number-columns-repeated="2"/>'
    empty = f'<t:table-row t:number-rows-repeated="1000">{gap}</t:table-row>'
    rows = "".join(f"<t:table-row>{gap}{''.join(map(cell, row))}</t:table-row>" for row in LOADS)
    work = audited(open_document(tmp_path / "a.ods", empty + rows + empty))
    assert raised(work.claims) == [("Loads!G1004", "1514.25")]


def test_refusals(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "SPREADSHEET_CELLS", 30)
    cell = '<t:table-cell t:number-columns-repeated="999999999"><x:p>1</x:p></t:table-cell>'
    (tmp_path / "a.csv").write_text(written(LOADS))
    (tmp_path / "own.csv").write_text(
        "\ufeffid,kind,file,line,title,page,printed,correction,\n", "utf-8"
    )
    (tmp_path / "locked.xlsx").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(600))
    (tmp_path / "cut.xlsx").write_bytes(b"PK\x03\x04")
    archive(tmp_path / "locked.ods", {"META-INF/manifest.xml": "<m><m:encryption-data/></m>"})
    open_document(tmp_path / "a.ods", f"<t:table-row>{cell}</t:table-row>")
    workbook(tmp_path / "a.xlsx", A=excel_rows(LOADS))
    workbook(tmp_path / "far.xlsx", A='<row r="999999999"><c><v>1</v></c></row>')
    for name, cause in {
        **dict.fromkeys(("a.csv", "a.ods", "a.xlsx"), "more than 30 cells"),
        **dict.fromkeys(("locked.xlsx", "locked.ods"), "encrypted"),
        "own.csv": "Derive's own",
        "cut.xlsx": "cut off",
        "far.xlsx": "more than 2,000,000 rows",
    }.items():
        with pytest.raises(DeriveError, match=cause):
            audited(tmp_path / name)
