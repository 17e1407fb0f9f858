"""Plain text: wrapped lines join up, and lines that are set out do not."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from derive.reading.formats import read_document
from tests.helpers import claims, outcomes

LEAD = "When all the loads on the left half are added, we find that"


@pytest.mark.parametrize(
    "content",
    [
        f"{LEAD} 12 + 13 +\n14 = 39 in all.",
        f"{LEAD} 12 + 13\r\n+ 14 = 39 in all.",
        f"{LEAD} 52 + 13\n- 14 = 51 in all.",
        f"{LEAD} 12 + 13\n= 25 in all.",
        f"{LEAD} 12 x\n13 = 156 in all.",
        f"{LEAD} 12\nx 13 = 156 in all.",
        f"{LEAD} 12 + 13 +\n\n[Pg 41]\n\n14 = 39 in all.",
        f"{LEAD} 12 + 13 [Pg 41] + 14 = 39 in all.",
        f"{LEAD} 12 + 13 +\n\n   40\n\fTies   41\n\n14 = 39 in all.",
        "    1 + 2 + (3 x 4)\n        = 15        (3   9)",
        "9x654 = 5886",
        "(3 + 4) x .5 = 3.5",
        "2^10 + 2^(1 + 2) + 2^{2} + 2^-1 = 1036.5",
        "2**10 = 1024",
        "3 squared + 2 cubed = 17",
        "2-1/2 x 4 = 10",
        "2 1/2 x 4 = 10",
        "2-1/2 = 3/2",
        "It is 21/2 feet long. " * 5 + "So 41/2 + 11/2 = 6.",
        "41/2 + 11/2 = 26",
        "(_a_ + _b_)^2 = _a_^2 + 2_ab_ + _b_^2",
        "(a_{1} + a_2)^2 = a_1^2 + 2a_1 a_2 + a_2^2",
        "(x + 1)(x - 1) = x^2 - 1",
        "It is thus:--3 + 4 = 7--as was said.",
        "     6    10\n    -- x ----- = 5.\n     3   1 + 3",
    ],
)
def test_what_holds(content):
    assert outcomes(content, "a.txt") == ["proved"]


@pytest.mark.parametrize(
    ("content", "count"),
    [
        ("3 + 4 = 7\n5 + 6 = 11\n-2 + 3 = 1", 3),
        ("  12 x 3 = 36    27 x  2 = 54\n   4 x 5 = 20     3 x 10 = 30", 4),
        ("+=======+\n| 1 | 2 |\n+---+---+\n\n3 + 4 = 7", 1),
    ],
)
def test_lines_and_columns_that_are_set_out_stay_apart(content, count):
    assert outcomes(content, "a.txt") == ["proved"] * count


def test_entries_in_columns_are_no_sum():
    assert set(outcomes("  13 = 8 4 - 1\n   5 = - 4 - 1", "a.txt")) == {"unchecked"}


def test_a_drawing_that_is_no_simple_fraction_is_unread():
    content = "     12\n    ----\n      4  = 5\n  2 ----\n      1"
    assert outcomes(content, "a.txt") == ["unread"]


def test_a_table_keeps_its_empty_cells():
    content = "Span    Load   Sag\n------------------\n  10     200     3\n  20             5\n"
    (table,) = read_document(content, "a.txt").tables
    shown = [["".join(t.text for t in cell.tokens) for cell in row] for row in table.rows]
    assert shown == [["Span", "Load", "Sag"], ["10", "200", "3"], ["20", "", "5"]]


def test_a_claim_has_its_chapter_and_page():
    content = "40  Arches\n\nChapter II. Ties\n\n1 + 1 = 2\n\fArches  41\n\nSo 2 + 2 = 4.\n"
    places = [(c.title, c.page, c.scan_page, c.line) for c in claims(content, "a.txt")]
    assert places == [("Chapter II. Ties", "40", 1, 5), ("Chapter II. Ties", "41", 2, 8)]
    assert [c.page for c in claims("[Pg 7]\n1 + 1 = 2 [Pg 8] and\n2 + 2 = 4", "a.txt")] == [
        "7",
        "8",
    ]


FRAGMENTS = [
    *"1 12 x a = + - -- ---- _ ^ { } ( ) | 1/2 # WORD [p.3]".split(),
    *" \t\n\n\n\r\f",
    "   ",
]


@given(st.lists(st.sampled_from(FRAGMENTS), max_size=50).map("".join))
def test_any_text_is_read(content):
    for claim in claims(content, "a.txt"):
        assert 0 <= claim.offset <= claim.offset + claim.length <= len(content)
