"""Wikitext is read in place."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from derive.reading.formats import format_of, read_document
from tests.helpers import claims, outcomes

FALSE = r"<math>14 \times 12 = 186</math>"


@pytest.mark.parametrize(
    "content",
    [
        '<math display="block" qid=Q1>3 < 2^{{2}}</math>',
        "{{math|1=2<sup>10</sup> = 1024}}",
        "{{math|2{{sup|10}} {{=}} 1024}}",
        "{{math|12 + 1 = 13}}",
        r"{{#tag:math|12 \times 12 = 144}}",
        r"{{ #Tag:math |1 {{=}} \frac{4}{2^{2}}|display=block}}",
        "{{#tag:math|{{!}}-3{{!}} <!-- | -->+ 1 = <nowiki>|4|</nowiki>}}",
        "So 3 + 4{{#tag:ref|See page 2.|group=n}} = 7 in all.",
        "Text.{{#tag:ref|As 3 + 4 = 7 shows.}}",
        "So 2{{#tag:sup|3}} + 1 = 9 in all.{{#tag:pre|1 + 1 = 3}}",
        "So {{sfrac|1|2}} + {{frac|4}} = {{sfrac|3|4}} of it.",
        "{{frac|2|1|2}} &times; 4 = 10",
        "2{{frac|1|2}} × 4 = 10",
        "{{math|{{sqrt|16}} + {{radic|27|3}} {{=}} 7}}",
        "{{val|1.5|e=3}} + 2{{e|2}} = 1700",
        "(''a'' + ''b'')<sup>2</sup> = ''a''<sup>2</sup> + 2''ab'' + ''b''<sup>2</sup>",
        "({{mvar|a}} + 1){{sup|2}} = {{mvar|a}}{{sup|2}} + 2{{mvar|a}} + 1",
        "So '''12''' + [[Thirteen|13]] + [[14]] <!-- + 1 -->= 39<ref name=a>Page 3.</ref> in all.",
        "So <nowiki>12 * 3 = 36</nowiki> in all.<ref name=a />",
        "So 12 + 13 +\n14 = 39 in all.",
        "So 12 + 13 +\n\n{{rh|Arches||41}}\n\n14 = 39 in all.",
        "Text.<ref>As 3 + 4 = 7 shows.</ref>",
        "[[File:Arch.png|thumb|Here <math>3 + 4 = 7</math>.]]",
        "{{Equation box 1|indent=:|equation=<math>3 + 4 = 7</math>}}",
        "{{broken|[[also <sup\n\n<math>3 + 4 = 7</math>",
    ],
)
def test_what_holds(content):
    assert outcomes(content, "a.wiki") == ["proved"]


@pytest.mark.parametrize(
    "content",
    [
        f"<!-- {FALSE} -->",
        f"<syntaxhighlight>{FALSE}</syntaxhighlight>",
        "So {{unknown|3}} + 4 + 5 = 12 in all.",
        "So [[File:Three.png]] + 4 + 5 = 12 in all.",
        "{{cite book|title=Why 2 + 2 = 5}}",
    ],
)
def test_what_is_hidden_or_not_whole_is_not_judged(content):
    assert set(outcomes(content, "a.wiki")) <= {"unread"}


@pytest.mark.parametrize("number", ["7", "{{EquationRef|7}}", "(7)"])
def test_a_claim_has_its_number_heading_and_page(number):
    content = f"== Arches ==\n{{{{rh|41|Ties|}}}}\n{{{{NumBlk|:|{FALSE}|{number}}}}}\nText."
    (claim,) = claims(content, "a.wiki")
    assert (claim.id, claim.title, claim.page, claim.line) == ("test/7", "Arches", "41", 3)


def test_a_page_of_wikisource_may_have_its_number_at_the_foot():
    head = '<noinclude><pagequality level="4" user="A" /></noinclude>'
    (claim,) = claims(f"{head}So {FALSE}.<noinclude>{{{{rh||41|}}}}</noinclude>", "a.wiki")
    assert (claim.verdict, claim.page) == ("erratum", "41")


def test_a_table():
    content = (
        '{| class="wikitable"\n|+ Loads\n! a !! b !! c\n|- style="x"\n'
        '| rowspan="2" | 1 || -2 || [[Three|3]]\n|-\n| {{sfrac|1|2}}\n| <math>|x|</math>\n|}'
    )
    (table,) = read_document(content, "a.wiki").tables
    shown = [["".join(t.text for t in cell.tokens) for cell in row] for row in table.rows]
    assert shown == [["a", "b", "c"], ["1", "-2", "3"], ["", r"\frac{1}{2}", "|x|"]]


def test_what_is_lost_is_told():
    assert outcomes(f"<math>1 + 2\n\n{FALSE}", "a.wiki") == ["unread", "erratum"]
    deep = "a\n" + "{{math|" * 3000 + "}}" * 3000 + f"\n\n{FALSE}\n<!-- b"
    assert sorted(read_document(deep, "a.wiki").problems) == [
        "a.wiki:2: markup that is nested more than 40 deep is left out",
        "a.wiki:5: this comment is never closed, and hides all the rest",
    ]
    assert outcomes(deep, "a.wiki")[-1] == "erratum"


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (FALSE, "wikitext"),
        ("== Arches ==\nIt is {{sfrac|1|2}}.", "wikitext"),
        ("So $1 + 1 = 2$.", "markdown"),
        ("So \\(1 + 1 = 2\\) and\n\\[\n2 = 2\n\\]", "markdown"),
        ("It costs $5 x 3 = $15.", "plain_text"),
        ("=====\nArches\n=====\n\\(o o)/", "plain_text"),
    ],
)
def test_the_content_of_a_txt_file_tells_its_format(content, kind):
    assert format_of(content, "a.txt") == kind


FRAGMENTS = (
    "{{ }} {{math| {{sfrac| {{NumBlk| {{rh| {{val| {{tmath| {{su|p= [[ ]] {| |} |- |+ | || ! '' == "
    "<math> </math> <sup> </sup> <ref> </ref> <td> </td> <noinclude> </noinclude> &lt; : 1 1+1 = a"
)


@given(st.lists(st.sampled_from([*FRAGMENTS.split(), " ", "\n", "\n\n"]), max_size=40).map("".join))
def test_any_wikitext_is_read(content):
    for claim in claims(content, "a.wiki"):
        assert 0 <= claim.offset <= claim.offset + claim.length <= len(content)


def test_maths_that_a_parser_function_gives():
    content = r"{{#tag:math|14 \times 12 = 186}}"
    (claim,) = claims(content, "a.wiki")
    assert content[claim.offset : claim.offset + claim.length] == r"14 \times 12 = 186"
    assert outcomes("{{#tag:math|3 + {{{1}}} = 7}}", "a.wiki") == ["unread"]
    assert outcomes("{{#tag:math|3 + 4 = 8", "a.wiki")[0] == "unread"
