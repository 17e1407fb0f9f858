"""TEI is read in place, article by article, with an engineer's customs."""

import pytest

from derive.pipeline import audit_articles
from derive.reading.formats import read_document
from derive.reading.text import interpret_articles
from derive.reading.tokens import Splice, apply_splices

HEADER = "<teiHeader><fileDesc><titleStmt><title>Journal</title><title>Band 7</title></titleStmt></fileDesc></teiHeader>"
GERMAN = "<p>Der Träger ist 12 cm breit und 30 cm hoch, und die Last ist 0,5 kg.</p>"


def tei(*articles):
    texts = "".join(
        f'<text xml:id="a{n}"><front><pb n="{10 * n}"/><titlePart type="main">Teil {n}.</titlePart>'
        f"</front>\n<body>{body}</body></text>\n"
        for n, body in enumerate(articles, 1)
    )
    return f'<TEI xmlns="http://www.tei-c.org/ns/1.0">{HEADER}\n<text><group>{texts}</group></text></TEI>'


def audit(content):
    return audit_articles(interpret_articles(read_document(content, "j.xml"), "j", {})).claims


def outcomes(body):
    found = audit(tei(GERMAN + body))
    return [("query" if c.query else c.verdict) for c in found if c.verdict != "given"]


def hi(look, text):
    return f'<hi rendition="#{look}">{text}</hi>'


def test_an_erratum_names_its_place_in_the_file_and_in_print():
    content = tei(
        "<p>a</p>", '<p>b<pb n="21"/></p>\n<p><formula>3 &lt; 14\\times 12=186</formula></p>'
    )
    (claim,) = [claim for claim in audit(content) if claim.verdict == "erratum"]
    assert (claim.volume, claim.title, claim.page) == ("Journal, Band 7", "Teil 2.", "21")
    assert content.split("\n")[claim.line - 1][claim.column - 1 :].startswith("14\\times")
    assert content[claim.offset : claim.offset + claim.length] == claim.printed
    fixed = apply_splices(content, [Splice(*edit) for edit in claim.repairs[0].edits])
    assert fixed == content.replace("186", "168")


def test_an_edit_that_would_need_markup_is_not_offered():
    square = f"({hi('italic', 'a + b')}){hi('superscript', 2)}"
    terms = f"{hi('italic', 'a')}{hi('superscript', 2)} + 2{hi('italic', 'ab + b')}"
    (claim,) = audit(tei(f"<p>{square} = {terms}</p>"))
    assert claim.suggestions[0].latex.replace("{2}", "2").endswith("b^2")
    assert claim.suggestions[0].edits == []


def test_nothing_crosses_from_one_article_to_the_next():
    stated, used = "<p>Es sei b = 20 und h = 30.</p>", "<p>Dann ist F = b . h = 20 . 30</p>"
    assert audit(tei(stated + used))[-1].verdict == "proved"
    assert audit(tei(stated, used))[-1].verdict == "unchecked"
    found = audit(tei("<p>0,5 × 1,250 = 0,625</p>", "<p>0.5 × 1,250 = 625</p>"))
    assert [(c.id, c.verdict) for c in found] == [
        ("j/a1/formula-1", "proved"),
        ("j/a2/formula-1", "proved"),
    ]


def test_a_note_parts_no_formula_and_keeps_its_page():
    note = '<note place="bottom"><p>Also 2 × 3 = 7.</p></note>'
    found = audit(tei(f'<p>14 × 12{note} = 168</p><pb n="11"/><p>5 + 6 = 11</p>'))
    assert [(c.verdict, c.page) for c in found] == [
        ("proved", "10"),
        ("proved", "11"),
        ("erratum", "10"),
    ]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (r"<formula>\frac{1}{4}\,.\,12</formula> = 3", ["proved"]),
        (r"2 + <formula>\frac{1}{4}\,.\,12=5</formula> . . . . 7)", ["proved"]),
        (r"<formula>1,5\times 2^m,4=3^m,6</formula>", ["proved"]),
        (r"<formula>1,5\times 2^m,4=3^m,9</formula>", ["erratum"]),
        (f"56,9 : 0,583 = 97{hi('superscript', 'k')},6", ["confirmed"]),
        (f"40 × {hi('superscript', 1)}/{hi('subscript', 8)} = 5", ["proved"]),
        ("0,77 . 0,80 = 61,6 Proc.", ["proved"]),
        ("0,5 . 0,346 = 0,173 (17,3 %)", ["proved"]),
        ("4 Stunden 30 Minuten = 4,5 Stunden", ["proved"]),
        ("nach Fig. 3 4 × 9 = 36 Fasern", ["proved"]),
        ("die Zahl ist = 80", []),
        (r"<formula>\frac{0,291\times 53,2}{2,51}=6,25</formula>", ["imprecise"]),
        (r"<formula>\frac{0,291\times 53,2}{2,51}=6,87</formula>", ["erratum"]),
        ("7731 – 7078 = 663 kg", ["erratum"]),
        ("18 × 8 = 1,44 M.", ["unchecked"]),
        ("2 × 3 M.p = 6 M.p.", ["proved"]),
        ("224 : 62 = 3 + 38 cm", ["unchecked"]),
        ("und doch ist nicht 11 – 2 = 1.", ["unchecked"]),
        ('<formula rend="unclear"/>', ["unread"]),
        ("<choice><sic>2 × 3 = 7</sic><corr>2 × 3 = 6</corr></choice>", ["proved"]),
    ],
)
def test_paragraph(body, expected):
    assert outcomes(f"<p>{body}</p>") == expected


def table(*rows):
    cells = ("".join(f"<cell>{cell}</cell>" for cell in row) for row in rows)
    return "<table>" + "".join(f"<row>{row}</row>" for row in cells) + "</table>"


def test_tables():
    assert outcomes(table(["Wärme", "0,6 × 350", "= 240"])) == ["erratum"]
    assert outcomes(table(["Deck<lb/>Rails", "412<lb/>135"], ["Summe", "574"])) == ["erratum"]
    data = table(
        ["Umdrehungen", "115"], ["Leistung", "7275"], ["Gesamter Verbrauch an Kohle", "4971"]
    )
    assert outcomes(data + table(["Wärme", "0,6 × 350", "= 210"])) == ["proved"]


@pytest.mark.parametrize(
    "sum_",
    [
        '<app><lem>{}</lem><rdg wit="#B">154</rdg></app>',
        "<app>\n<rdg>154</rdg>\n<rdgGrp><lem>{}</lem><wit>B 2</wit></rdgGrp></app>",
        "<app><rdg>{}</rdg><rdg>154</rdg></app>",
        '{}<app from="#a"><lem>144</lem><rdg>154</rdg></app>',
        '{}<app loc="3"><rdg>154</rdg></app>',
        "<formula>1 \\cdot <app><lem>{}</lem><rdg>154</rdg></app></formula>",
        "<surplus>1</surplus>{}<metamark>2</metamark>",
        "<restore><del>{}</del></restore>",
        '{}<hi rend="strikethrough">7</hi>',
        '{}<ref target="#n1" rend="sup">2</ref>',
        '{}<hi rend="sup"><ref target="#n1">2</ref></hi>',
        '{} <ref target="#n1"><hi rend="sup">2</hi></ref>',
        '{} <ref target="#n1">2</ref><note xml:id="n1">Siehe oben.</note>',
        '{} <ref type="noteAnchor">2</ref>',
    ],
)
def test_only_the_text_that_is_meant_is_read(sum_):
    assert outcomes(f"<p>Also 12 × 12 = {sum_.format(144)} im Ganzen.</p>") == ["proved"]
    assert outcomes(f"<p>Also 12 × 12 = {sum_.format(414)} im Ganzen.</p>") == ["erratum"]


@pytest.mark.parametrize(
    "number",
    [
        '156\n   <lb break="no"/>25',
        '156<lb break="no"/>\n  25',
        '156¬\n<cb break="no"/>25',
        '156<pc>-</pc>\n<lb break="no"/>25',
        '156\n<fw>7</fw>\n<pb n="8" break="no"/>\n<fw>Journal</fw>\n25',
        '<num>156 </num> <num><lb break="no"/>25</num>',
        "15<subst>\n<del>7</del>\n<add>6</add>\n</subst>25",
    ],
)
def test_a_number_is_whole_across_the_layout_of_the_file(number):
    assert outcomes(f"<p>Also 125 × 125 = {number} im Ganzen.</p>") == ["proved"]


def test_a_stroke_at_a_break_between_digits_may_be_a_hyphen_or_a_minus():
    assert outcomes('<p>Also 125 × 125 = 156-<lb break="no"/>25 im Ganzen.</p>') == ["unread"]


@pytest.mark.parametrize(
    ("declared", "two", "total"),
    [
        ('<rendition xml:id="r" scheme="css">vertical-align: super</rendition>', 'rendition="#b #r"', 145),
        ('<rendition xml:id="r">font-size: 70%; vertical-align: .5em</rendition>', 'rendition="#r"', 145),
        ('<rendition xml:id="r" scheme="free">As a superscript</rendition>', 'rendition="#r"', 145),
        ("<rendition selector=\"hi[rend='h']\">vertical-align:super</rendition>", 'rend="h"', 145),
        ('<rendition xml:id="r">vertical-align:super</rendition><tagUsage gi="hi" render="#r"/>', "", 145),
        ("", 'rendition="simple:superscript"', 145),
        ('<rendition xml:id="sup" scheme="css">color: red</rendition>', 'rendition="#sup"', 123),
        ("", 'rend="supplied"', 123),
    ],
)  # fmt: skip
def test_a_look_is_what_the_header_declares(declared, two, total):
    content = tei(f"<p>So 12<hi {two}>2</hi> + 1 = {total} in all.</p>").replace(
        "</teiHeader>", f"<encodingDesc><tagsDecl>{declared}</tagsDecl></encodingDesc></teiHeader>"
    )
    assert [claim.verdict for claim in audit(content)] == ["proved"]
