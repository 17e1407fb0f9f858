import re

import pytest

from benchmarks.markup_samples import epub_members, zipped
from derive.pipeline import audit_text
from derive.reading.formats import open_document, read_document
from derive.reading.text import interpret
from derive.reading.tokens import Splice, apply_splices
from tests.helpers import claims, verdicts


def mathml(short):
    """`n:2 o:+ i:x t:kg` are leaves, and ~ is a space."""
    tags = {"n": "mn", "o": "mo", "i": "mi", "t": "mtext"}
    body = re.sub(
        r"\b([noit]):([^\s<]+)", lambda m: "<{0}>{1}</{0}>".format(tags[m[1]], m[2]), short
    )
    return f"<math>{body.replace('~', ' ')}</math>"


def shown(document):
    return [re.sub(r"\s", "", document.sources.text(f.start, f.end)) for f in document.formulas]


def formulas(content, name="a.html"):
    return shown(read_document(content, name))


def audited(document):
    return audit_text(interpret(document, "test", {}, everything=True)).claims


SUM = "n:14 o:× n:12 o:= n:186"


@pytest.mark.parametrize(
    ("short", "tex"),
    [
        ("<mfenced open='[' close=']'>i:a i:b</mfenced>", "[a,b]"),
        ("<mroot>i:x n:3</mroot>", r"\sqrt[3]{x}"),
        ("n:9 t:. <msup>t:80~m/s n:2</msup>", r"9.80\text{m/s}^{2}"),
        ("n:2 o:&InvisibleTimes; n:3", r"2\cdot3"),
        ("n:2 o:&#x2064; <mfrac>n:1 n:2</mfrac>", r"2\frac{1}{2}"),
        ("i:sin o:&af; i:x", r"\sinx"),
        ("n:5 <mi mathvariant='normal'>k</mi><mi mathvariant='normal'>g</mi>", r"5\mathrm{kg}"),
        ("<mi mathvariant='fraktur'>M</mi>", r"\mathfrak{M}"),
        ("<munderover>o:∑ n:1 i:n</munderover> i:k", "∑_{1}^{n}k"),
        ("<mover>i:x o:¯</mover>", r"\overline{x}"),
        ("<msup><msup>i:x n:2</msup> n:3</msup>", "{x^{2}}^{3}"),
        ("<mmultiscripts>i:C n:2 <none/><mprescripts/><none/> n:5</mmultiscripts>", "{}^{5}C_{2}"),
        ("o:( <mfrac linethickness='0'>n:5 n:2</mfrac> o:)", r"\binom{5}{2}"),
        (
            "o:| <mtable><mtr><mtd>i:a</mtd><mtd>i:b</mtd></mtr></mtable> o:|",
            r"|\begin{matrix}a&b\end{matrix}|",
        ),
        (
            "<mtable><mlabeledtr><mtd>t:(3)</mtd><mtd>i:a o:= i:b</mtd></mlabeledtr></mtable>",
            r"\begin{aligned}a=b\tag{3}\end{aligned}",
        ),
        (
            "<apply><minus/><ci>a</ci><apply><plus/><ci>b</ci><cn>1</cn></apply></apply>",
            "a-(b+1)",
        ),
        (
            "<apply><power/><cn>-2</cn><cn type='rational'>1<sep/>3</cn></apply>",
            r"(-2)^{\frac{1}{3}}",
        ),
        ("<semantics><mrow/><annotation encoding='TeX'>a=b</annotation></semantics>", "a=b"),
    ],
)
def test_mathml_is_set_down_as_the_tex_that_prints_the_same(short, tex):
    assert formulas(mathml(short)) == [tex]


@pytest.mark.parametrize(
    ("content", "tex"),
    [
        ("<p>So $a&lt;b$, for $5 or $6.", "a<b"),
        (r"<p>\[a =<br>b\]", "a=b"),
        ('<script type="math/tex">a<b</script>', "a<b"),
        (r'<img alt="\frac{1}{2}=x">', r"\frac{1}{2}=x"),
        (
            '<p>x<span class="su">1</span> = y<sup>2</sup><sup><a href="#n">3</a></sup>',
            "x_{1}=y^{2}",
        ),
        ('<style>.up {vertical-align: super}</style><p>y = x<span class="up">2</span>', "y=x^{2}"),
        ("<p>y = <sup>1</sup>&frasl;<sub>2</sub>x&#775;", r"y=\frac{1}{2}\dot{x}"),
        ('<p>y = √<span style="text-decoration: overline">a + b</span>', r"y=\sqrt{a+b}"),
        ('<p>y = <span class="frac"><span>1</span><span>2</span></span>', r"y=\frac{1}{2}"),
        (
            "<table><tr><td rowspan=2>y =<td>a<tr><td class=denom>b</table><div>(4)</div>",
            r"y=\frac{a}{b}\tag{4}",
        ),
        ('<table><tr><td>a<br><img alt="/"><br>b<td>= c</table>', r"\frac{a}{b}=c"),
        ("<table><tr><td><td>a<tr><td>y =<td>——<tr><td><td>b</table>", r"y=\frac{a}{b}"),
    ],
)
def test_html_gives_its_formula(content, tex):
    assert formulas(content) == [tex]


def test_an_oblique_fraction_makes_a_mixed_number():
    assert verdicts("<p>9<sup>12</sup>/<sub>3</sub> = 13</p>", "a.html") == ["proved"]


def test_a_ruled_table_of_data_is_no_fraction():
    content = "<table><tr><td class=bb>1<td class=bb>2<tr><td>3<td>4</table>"
    document = read_document(content, "a.html")
    assert not document.formulas and [len(row) for row in document.tables[0].rows] == [2, 2]


@pytest.mark.parametrize(
    "marker",
    ['<span class="pagenum">[Pg 17]</span>', '<span epub:type="pagebreak" title="17"/>'],
)
def test_a_page_number_is_no_part_of_the_formula(marker):
    document = read_document(f"<p>3 + {marker}4 = 7, and 1 + 1 = 2</p>", "a.html")
    assert shown(document) == ["3+4=7", "1+1=2"]
    assert document.landmarks.pages.at(document.formulas[1].start) == "17"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.html", mathml(SUM)),
        ("a.html", "<p>é &amp;\r\n14 &times; 12 = <b>186</b></p>"),
        ("a.html", r"<p>So \(14 \times 12 = 186\).</p>"),
        ("a.html", r'<img alt="" data-tex="14 \times 12 = 186">'),
        ("a.cnxml", f"<document><equation>{mathml(SUM)}</equation></document>"),
        (
            "a.nxml",
            r"<article><disp-formula><label>(1)</label><tex-math><![CDATA[\documentclass{minimal}"
            r"\begin{document}$$14 \times 12 = 186$$\end{document}]]></tex-math></disp-formula></article>",
        ),
    ],
)
def test_the_edit_is_right_in_the_file(name, content):
    (claim,) = claims(content, name)
    edits = [Splice(*edit) for edit in claim.repairs[0].edits]
    assert apply_splices(content, edits) == content.replace("186", "168")


TEX = r"14\times12=186"
ANNOTATED = mathml(
    f'<semantics><mrow>{SUM}</mrow><annotation encoding="application/x-tex">{TEX}</annotation></semantics>'
)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.html", ANNOTATED),
        ("a.html", mathml(SUM).replace("<math", f'<math alttext="{TEX}"')),
        (
            "a.html",
            f'<span class="katex">{ANNOTATED}<span class="katex-html">14×12=186</span></span>',
        ),
        ("a.html", f'<span class="mwe-math-element">{mathml(SUM)}<img alt="{TEX}"></span>'),
        (
            "a.html",
            f'<span class="MathJax">{mathml(SUM)}</span> <script type="math/tex">{TEX}</script>',
        ),
        ("a.html", f'<img alt="{TEX}" data-tex="{TEX}">'),
        (
            "a.nxml",
            f"<article><inline-formula><alternatives><tex-math>{TEX}</tex-math>{mathml(SUM)}"
            "</alternatives></inline-formula></article>",
        ),
    ],
)
def test_two_renderings_are_one_claim_and_neither_is_edited(name, content):
    (claim,) = claims(content, name)
    assert claim.verdict == "erratum" and claim.repairs
    assert not any(repair.edits for repair in claim.repairs)


@pytest.mark.parametrize("text", ["@ + 3 = 12", "@ 3 = 3", "12 = 3 × @", "12 = 3 @", "2 = 2 @ 5"])
def test_a_formula_beside_an_image_is_not_judged(text):
    content = "<p>So " + text.replace("@", '<img class="math" src="1.png">') + ".</p>"
    assert verdicts(content, "a.html") == ["unread"]
    assert "only an image" in read_document(content, "a.html").notes[0]


def test_a_sub_article_is_an_article_of_its_own():
    body = "<body><p>x = 2</p></body>"
    content = f'<article id="a">{body}<sub-article id="b">{body}</sub-article></article>'
    assert list(read_document(content, "a.xml").articles()) == ["a", "b"]


def test_epub_follows_the_spine(tmp_path):
    pages = {"z.xhtml": "<p>1 + 1 = 2</p>", "a.xhtml": f"<h1>Two</h1>\n{mathml(SUM)}"}
    (tmp_path / "a.epub").write_bytes(zipped(epub_members(pages)))
    first, second = audited(open_document(tmp_path / "a.epub", "a.epub"))
    assert (first.verdict, first.member) == ("proved", "book/z.xhtml")
    assert (second.verdict, second.member, second.line) == ("erratum", "book/a.xhtml", 2)
    assert not second.repairs[0].edits


def test_word(tmp_path):
    def run(text, look="", prefix="w"):
        return f"<{prefix}:r><w:rPr>{look}</w:rPr><{prefix}:t>{text}</{prefix}:t></{prefix}:r>"

    raised, old = '<w:vertAlign w:val="superscript"/>', '<o:OLEObject ProgID="Equation.DSMT4"/>'
    half = f"<m:f><m:num>{run(1, '', 'm')}</m:num><m:den>{run(2, '', 'm')}</m:den></m:f>"
    paragraphs = [
        '<w:pPr><w:pStyle w:val="Heading1"/></w:pPr>' + run("Powers"),
        run(2) + run(1, raised) + run(0, raised) + run(" = 1024"),
        f"{run('3 + 4 = ')}<w:del><w:r><w:delText>8</w:delText></w:r></w:del><w:ins>{run(7)}</w:ins>",
        f"<m:oMathPara><m:oMath>{half}{run('=0.5', '', 'm')}</m:oMath></m:oMathPara>",
        f"<w:r><w:object>{old}</w:object></w:r>" * 2 + run(" + 1 = 5"),
    ]
    body = "".join(f"<w:p>{each}</w:p>" for each in paragraphs)
    body += f"<w:tbl><w:tr>{f'<w:tc><w:p>{run(5)}</w:p></w:tc>' * 2}</w:tr></w:tbl>"
    members = {
        "word/document.xml": f"<w:document>{body}</w:document>",
        "word/footnotes.xml": f"<w:footnote><w:p>{run('2 + 2 = 4')}</w:p></w:footnote>",
    }
    (tmp_path / "a.docx").write_bytes(zipped(members))
    document = open_document(tmp_path / "a.docx", "a.docx")
    assert shown(document) == ["2^{10}=1024", "3+4=7", r"\frac{1}{2}=0.5", "+1=5", "2+2=4"]
    assert [claim.verdict for claim in audited(document)].count("unread") == 1
    assert document.formulas[0].headings[0].title == "Powers"
    assert len(document.tables[0].rows[0]) == 2
    assert re.search("MathType.*the first of 2", document.notes[0])


@pytest.mark.parametrize(
    "twelve",
    [
        '<span style="display: none">0012</span>12<sup>2</sup>',
        "<span hidden>7</span>12<sup>2</sup>",
        '<span style="text-decoration: line-through">13</span>12<sup>2</sup>',
        '12<span style="font-size: 70%; vertical-align: 0.5em">2</span>',
        '12<span style="font-size: 70%; position: relative; top: -4px">2</span>',
    ],
)
def test_html_is_read_as_its_style_shows_it(twelve):
    assert verdicts(f"<p>So 1 + {twelve} = 145 in all.</p>", "a.html") == ["proved"]


@pytest.mark.parametrize(
    ("short", "verdict"),
    [
        ("n:12 o:\u2062 n:500 o:+ n:1 o:= n:6001", "unchecked"),
        ('n:12 o:\u2062 <mspace width=".2em"/> n:500 o:+ n:1 o:= n:6001', "unchecked"),
        ("n:12 o:\u2062 n:50 o:+ n:1 o:= n:601", "proved"),
        ("n:1200 o:\u2062 n:500 o:+ n:1 o:= n:600001", "proved"),
        ("n:12 o:\u2062 n:050 o:+ n:1 o:= n:12051", "proved"),
        ('n:3 o:+ n:4 o:= <maction actiontype="toggle" selection="2">n:8 n:7</maction>', "proved"),
        ('n:3 o:+ n:4 o:= <maction actiontype="tooltip" selection="2">n:7 n:8</maction>', "proved"),
        ('n:3 o:+ n:4 o:= <maction actiontype="toggle" selection="9">n:7 n:8</maction>', "proved"),
    ],
)
def test_what_mathml_does_not_show(short, verdict):
    assert verdicts(mathml(short), "a.html") == [verdict]


def test_an_invisible_operator_in_prose_leaves_no_fragment_to_accuse():
    assert verdicts("<p>So 12&#x2062;500 + 1 = 6001 in all.</p>", "a.html") == ["unread"]


RAISED = '<w:position w:val="8"/>'


@pytest.mark.parametrize(
    ("around", "middle", "expected"),
    [
        ("", "<w:dstrike/>", "12+1=5"),
        ("", '<w:dstrike w:val="0"/>', "123+1=5"),
        ("", '<w:rStyle w:val="gone"/>', "12+1=5"),
        ("", '<w:rStyle w:val="mark"/>', "12+1=5"),
        ("", RAISED, "12^{3}+1=5"),
        ("", '<w:position w:val="3pt"/>', "12^{3}+1=5"),
        ("", '<w:position w:val="-2"/><w:sz w:val="14"/>', "12_{3}+1=5"),
        ("", '<w:position w:val="1"/>', "123+1=5"),
        (RAISED, RAISED, "123+1=5"),
    ],
)
def test_word_is_read_as_it_prints(tmp_path, around, middle, expected):
    runs = zip((around, middle, around), ("12", "3", " + 1 = 5"), strict=True)
    body = "".join(f"<w:r><w:rPr>{look}</w:rPr><w:t>{text}</w:t></w:r>" for look, text in runs)
    members = {
        "word/document.xml": f"<w:document><w:p>{body}</w:p></w:document>",
        "word/styles.xml": '<w:styles><w:style w:styleId="gone"><w:rPr><w:strike/></w:rPr></w:style>'
        '<w:style w:styleId="mark"><w:name w:val="footnote reference"/></w:style></w:styles>',
    }
    (tmp_path / "a.docx").write_bytes(zipped(members))
    assert shown(open_document(tmp_path / "a.docx", "a.docx")) == [expected]


@pytest.mark.parametrize(
    ("link", "folder"),
    [("my%20book", "my book"), ("a%20b", "a%20b"), ("./B%C3%BCcher", "Bu\u0308cher")],
)
def test_the_package_of_an_epub_is_found(tmp_path, link, folder):
    members = {
        name.replace("book/", f"{folder}/"): content.replace("book/", f"{link}/")
        for name, content in epub_members({"a.xhtml": "<p>1 + 1 = 2</p>"}).items()
    }
    (tmp_path / "a.epub").write_bytes(zipped(members))
    assert shown(open_document(tmp_path / "a.epub", "a.epub")) == ["1+1=2"]


@pytest.mark.parametrize("sign", ["\u200b", "&shy;", "&#x2060;"])
def test_a_sign_without_width_parts_no_number(sign):
    assert verdicts(f"<p>So 125 × 125 = 156{sign}25 in all.</p>", "a.html") == ["proved"]
