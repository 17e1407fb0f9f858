"""The structure that is recovered from words with boxes. Each page is drawn here."""

import random
import re
from dataclasses import replace

import pytest

from derive.pipeline import audit_text
from derive.reading.formats.boxes.setting import set_down
from derive.reading.formats.boxes.words import Page, Word
from derive.reading.formats.sheet import Sheet
from derive.reading.text import interpret
from tests.helpers import claims, is_raised, outcomes

WIDTH, HEIGHT, PITCH = 12, 20, 30
PROSE = "the beam rests upon two walls and bears its load".split()
WEIGHTS = """
Part        Iron    Wood    Both
Deck        41.2   103.5   144.7
Rails      135.9           135.9
Main ties   17.4    22.8    40.2
Posts       88.1    64.3   152.4
Total      282.6   190.6   473.2
"""


def typed(text, left=0, top=0, skew=0.0):
    """Each character takes the same room."""
    return [
        Word(word[0], (x, y, x + WIDTH * len(word[0]), y + HEIGHT))
        for row, line in enumerate(text.strip("\n").split("\n"))
        for word in re.finditer(r"\S+", line)
        for across, down in [(100 + left + WIDTH * word.start(), 100 + top + PITCH * row)]
        for x, y in [(across - skew * down, down + skew * across)]
    ]


def document(*pages, is_own_reading=False):
    """The file is the words one after another."""
    content, placed = "", []
    for number, words in enumerate(pages, 1):
        own = []
        for word in words:
            own.append(replace(word, start=len(content), end=len(content) + len(word.text)))
            content += word.text + "\n"
        placed.append(Page(number, 2000, 3000, own, is_own_reading=is_own_reading))
    sheet = Sheet("scan")
    sheet.begin(content, str)
    set_down(placed, sheet, content)
    return sheet.finish()


def shown(*pages):
    return document(*pages).sources.files[0].text


def grids(*pages, **how):
    found = document(*pages, **how)
    return [
        ["|".join(found.sources.text(cell.start, cell.end) for cell in row) for row in table.rows]
        for table in found.tables
    ]


def audit(*pages):
    return audit_text(interpret(document(*pages), "scan", {}))


def raised(*pages):
    return [(each.printed, each.expected) for each in audit(*pages).claims if is_raised(each)]


def prose(lines, mark):
    return "\n".join(
        " ".join([f"{mark}{n}th", *PROSE[n % 4 : n % 4 + 5]]).ljust(32, "s") for n in range(lines)
    )


@pytest.mark.parametrize("skew", [0, 0.025, -0.025])
def test_a_table_keeps_its_headings_stubs_and_blanks(skew):
    assert grids(typed(WEIGHTS, skew=skew)) == [
        [
            "Part|Iron|Wood|Both",
            "Deck|41.2|103.5|144.7",
            "Rails|135.9||135.9",
            "Main ties|17.4|22.8|40.2",
            "Posts|88.1|64.3|152.4",
            "Total|282.6|190.6|473.2",
        ]
    ]


def test_a_misprint_leads_back_to_its_word_and_its_box():
    words = typed(WEIGHTS.replace("88.1", "38.1"))
    found = document(words)
    (claim,) = filter(is_raised, audit_text(interpret(found, "scan", {})).claims)
    wrong = next(word for word in words if word.text == "38.1")
    assert (claim.printed, claim.expected, claim.line) == ("38.1", "88.1", words.index(wrong) + 1)
    assert claim.box[0] == wrong.edges[0] / 2000
    start = found.sources.files[0].text.index("38.1")
    assert [word.edges for _, word in found.scan.words_at(start, start + 4)] == [wrong.edges]


def test_lines_with_no_boxes_for_words_are_cut_into_cells():
    lines = [
        Word(line, (0, PITCH * row, WIDTH * len(line), PITCH * row + HEIGHT))
        for row, line in enumerate(["10   21.5   43.0", "20   32.5   65.0", "30   47.5   95.0"])
    ]
    assert grids(lines) == [["10|21.5|43.0", "20|32.5|65.0", "30|47.5|95.0"]]


def test_split_numbers_are_joined_and_cells_that_ran_together_are_parted():
    rows = ["1  9.345 9.355  1200", "2  9.570 9.594  1350", "3  9.118 9.142  1475"] * 2
    words = typed("\n".join(rows))
    words[1:3] = [Word("9.3459.355", (*words[1].edges[:2], *words[2].edges[2:]))]
    left, top, right, bottom = words.pop().edges
    words += [
        Word("14", (left, top, left + 22, bottom)),
        Word("75", (left + 26, top, right, bottom)),
    ]
    assert grids(words) == [[re.sub(" +", "|", row) for row in rows]]


def test_a_sign_joins_its_number_and_a_dash_is_a_cell():
    table = "+ 100    12    7\n+   5     —    8\n-  15    14    —\n-  20    16    9"
    assert grids(typed(table)) == [["+ 100|12|7", "+ 5|—|8", "- 15|14|—", "- 20|16|9"]]


def test_two_tables_with_their_own_headings_stay_two():
    other = "Span   Sag\n20    0.85\n30    1.40\n45    2.16"
    assert [len(each) for each in grids(typed(WEIGHTS + "\n" + other))] == [6, 4]


def test_a_table_goes_on_over_the_page_without_the_running_head():
    head, *rows = WEIGHTS.strip().split("\n")
    rows.insert(3, "Bolts        1.0     2.0     3.0")
    first = "40          Bridges\n\n" + "\n".join([head, *rows[:3]])
    second = "Bridges          41\n\n" + "\n".join([head, *rows[3:]])
    found = document(typed(first), typed(second))
    assert [len(table.rows) for table in found.tables] == [7]
    assert "Bridges" not in found.sources.files[0].text
    pages = [found.landmarks.pages.at(row[0].start) for row in found.tables[0].rows]
    assert pages == ["40"] * 4 + ["41"] * 3


@pytest.mark.parametrize("gutter", [2, 6])
def test_columns_of_text_are_read_in_turn_with_a_table_in_one(gutter):
    right = prose(4, "right") + WEIGHTS + prose(2, "below")
    words = typed(prose(12, "left")) + typed(right, left=(38 + gutter) * WIDTH)
    assert (
        re.findall("left|right|below", shown(words))
        == ["left"] * 12 + ["right"] * 4 + ["below"] * 2
    )
    assert grids(words) == grids(typed(WEIGHTS))


def test_long_labels_do_not_part_a_table_into_columns_of_text():
    rows = [" ".join(PROSE[n % 3 : 4 + n % 5]).ljust(50) + f"{n}5.5    {n}7" for n in range(1, 10)]
    ((*found,),) = grids(typed("\n".join(rows)))
    assert found == [re.sub("  +", "|", row) for row in rows]


def test_a_sum_goes_on_over_the_end_of_a_line_and_a_heading_names_it():
    work = audit(
        typed("CHAPTER II. LOADS\n\nThe load on the whole floor is 48 ×\n25 = 1300 pounds.")
    )
    assert [(c.verdict, c.title) for c in work.claims] == [("erratum", "CHAPTER II. LOADS")]


def glyphs(text, spans):
    boxes = [(100 + 12 * i, top, 110 + 12 * i, bottom) for i, (top, bottom) in enumerate(spans)]
    return Word(text, (100, 100, boxes[-1][2], 120), glyphs=boxes)


@pytest.mark.parametrize(
    ("words", "read"),
    [
        ([glyphs("122", [(100, 120), (100, 120), (94, 108)])], "12^{2}"),
        ([Word("12", (100, 100, 124, 120)), Word("2", (125, 94, 133, 108))], "12^{2}"),
        ([Word("12", (100, 100, 124, 120)), Word("2", (125, 100, 133, 120), script="^")], "12^{2}"),
        ([Word("a", (100, 106, 112, 120)), Word("2", (113, 92, 122, 108))], "a^{2}"),
        # Old-style figures: one falls, one rises, and one keeps to the height of an x.
        ([glyphs("962", [(106, 126), (100, 120), (106, 120)])], "962"),
        ([glyphs("418", [(106, 126), (105, 120), (100, 120)])], "418"),
    ],
)
def test_raised_digits(words, read):
    assert shown(words + typed("= 144 square feet", left=48)).split()[0] == read


def test_a_built_up_fraction_is_unread_and_one_note_names_the_tools():
    stacks = typed("3", 36, -16) + typed("4", 36, 16) + typed("12    = 9 feet")
    work = audit(stacks + typed("So 122 = 144 and\n\n7 × 8 = 54 here.", top=90))
    assert [claim.verdict for claim in work.claims] == ["unread", "unread", "erratum"]
    assert ["MinerU" in note for note in work.notes] == [True]


def test_limits_above_and_below_are_unread():
    words = typed("∑ k = 50") + typed("10", -4, -24) + typed("k=1", -10, 24)
    assert {claim.verdict for claim in audit(words).claims} == {"unread"}


@pytest.mark.parametrize(
    ("line", "verdict"),
    [
        ("32 + 42 = 25", "unread"),
        ("3.14 × 122 = 452", "unread"),
        ("2 × 106 = 2000000", "unread"),
        ("(a + b)2 = a2 + 2ab + b2", "unread"),
        ("(3 + 4)2 = 49", "unread"),
        ("32 + 42 = 74", "proved"),
        ("32 + 42 = 84", "erratum"),
        ("12x12 = 144", "proved"),
    ],
)
def test_a_flat_exponent_in_the_text_of_a_scan(line, verdict):
    assert outcomes(f"We find {line} here.\n", "book_djvu.txt") == [verdict]


def test_typed_text_has_no_flat_exponents():
    assert outcomes("We find 32 + 42 = 25 here.\n", "book.txt") == ["erratum"]


def test_a_garbled_or_missed_cell_breaks_no_sum():
    rows = [[11 + 7 * n * n, 523 - 31 * n + n**3] for n in range(12)]
    lines = [f"Bay     {a:4}    {b:4}" for a, b in [*rows, map(sum, zip(*rows, strict=True))]]
    table = "\n".join([*lines[:-1], lines[-1].replace("Bay  ", "Total")])
    assert [claim.verdict for claim in audit(typed(table)).claims].count("proved") == 2
    assert raised(typed(table.replace(" 74", " H4").replace("469", "   "))) == []


def test_own_reading_restores_a_raised_point():
    table = "1   80·4   7·5\n2   80·1   7·6\n3   79-9   7·7\n4   78·2   7·8"
    assert grids(typed(table), is_own_reading=True)[0][1:3] == ["2|80·1|7·6", "3|79·9|7·7"]
    assert grids(typed(table))[0][1:3] == ["2|80·1|7·6", "3|79-9|7·7"]


def test_any_boxes_at_all_keep_their_words():
    chance = random.Random(1)
    for _ in range(20):
        texts = chance.choices(["12", "3.5", "=", "+", "…", "word", "a b", "7 8", "—"], k=80)
        corners = [(chance.randrange(400), chance.randrange(300)) for _ in texts]
        words = [
            Word(text, (x, y, x + chance.randrange(60), y + chance.randrange(30)))
            for text, (x, y) in zip(texts, corners, strict=True)
        ]
        assert shown(words).count("word") == texts.count("word")


def markdown(rows):
    lines = ["|" + "|".join(map(str, row)) + "|" for row in rows]
    return "\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:]])


def test_a_table_with_no_rounding_has_no_excuse_for_a_last_digit():
    rods = [3, 5, 8, 10, 14, 15, 20, 22, 27, 30, 36, 40, 45, 52, 60, 75]
    rows = [[5 * n, 4 * n, 9 * n + 32] for n in rods]
    rows[2][2] -= 2
    rows.insert(9, ["142.2", "113.4", 288])
    found = filter(is_raised, claims(markdown([["A", "B", "C"], *rows])))
    assert [(each.printed, each.expected) for each in found] == [("102", "104"), ("113.4", "113.8")]


def test_means_from_midnight_to_midnight():
    chance, last, rows = random.Random(2), 50.0, []
    for day in range(1, 16):
        hours = [round(chance.uniform(48, 52), 1) for _ in range(6)]
        rows.append([day, *hours, f"{(sum(hours) + (last - hours[-1]) / 2) / 6:.1f}"])
        last = hours[-1]
    found = claims(markdown([["Day", *"abcdef", "Mean"], *rows]))
    assert sum("both ends halved" in each.reason for each in found) == 14
    assert not any(map(is_raised, found))
