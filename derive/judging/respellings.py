"""What else the print of a sum may mean. A link that holds in one such spelling is not accused.

None of them proves anything, since so many are tried.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from itertools import islice, pairwise, product

from derive.basics.exact import Fraction
from derive.computing.comparing.findings import Setting
from derive.computing.comparing.links import Link
from derive.computing.trees import numbers_in, of_kind
from derive.context import neighbours
from derive.context.book import Book
from derive.judging.hand_work import is_practical
from derive.judging.usages import holds_with
from derive.reading.compounds import measure_at_start, parts_in
from derive.reading.formulas import nodes
from derive.reading.formulas.lexemes import Lexeme
from derive.reading.formulas.nodes import Node, exact
from derive.reading.numerals import numeral, with_other_mark
from derive.reading.statements import Side, Statement, read_side

#: The two trees of a link.
_Pair = tuple[Node, Node]
_MOST = 32


def _read(lexemes: list[Lexeme], statement: Statement) -> Iterator[Node]:
    if node := read_side(lexemes, statement.run.style).node:
        yield node


def _all(lexemes: list[Lexeme]) -> Iterator[Lexeme]:
    for lexeme in lexemes:
        yield lexeme
        for arg in lexeme.args:
            yield from _all(arg)


def _with_thousands(link: Link, pair: _Pair, statement: Statement) -> Iterator[_Pair]:
    """One text may set a comma both before decimals and before thousands."""
    others = {
        lexeme.start: other
        for lexeme in _all([*link.left.lexemes, *link.right.lexemes])
        if lexeme.kind == "num"
        and (other := with_other_mark(lexeme.text, statement.run.style.decimal))
    }
    numbers = [n for n in numbers_in(*pair) if n.start in others]
    for choice in product((True, False), repeat=len(numbers)):
        new = {
            n: Node("num", (), others[n.start], n.start, n.end)
            for n, is_other in zip(numbers, choice, strict=True)
            if is_other
        }
        if new:
            yield pair[0].rewrite(new.get), pair[1].rewrite(new.get)


def _without_label(link: Link, pair: _Pair, statement: Statement) -> Iterator[_Pair]:
    """In "by 6: 5 × 6 = 30" and "No. 3. 12 + 4 = 16" the first number belongs to the words."""
    if len(link.left.lexemes) > 2:
        label, stop, *rest = link.left.lexemes
        is_stop = stop.text == ":" or (stop.kind == "point" and not stop.spaced)
        if label.kind == "num" and is_stop:
            trees = _read(rest, statement)
            yield from ((left, pair[1]) for left in trees if not nodes.is_bare_number(left))


def _without_heading(pair: _Pair) -> Iterator[_Pair]:
    """The bracket of 3 (60 + 60 + 100) or of 8½ (8,5 × 8,5) only explains the number before it."""
    left = pair[0]
    if left.kind == "mul" and len(left.args) == 2 and left.args[1].kind == "group":
        head, inner = left.args[0], left.args[1].args[0]
        is_count = inner.kind == "add" and head.key == str(len(inner.args))
        if is_count or head.kind == "mixed":
            yield inner, pair[1]


def _bracketed(lexemes: list[Lexeme]) -> list[Lexeme]:
    start, end = lexemes[0].start, lexemes[-1].end
    return [Lexeme("open", "(", start, start), *lexemes, Lexeme("close", ")", end, end)]


def _regrouped(side: Side, statement: Statement) -> Iterator[Node]:
    lexemes, depth, signs = side.lexemes[: -1 if side.unit else None], 0, []
    for at, lexeme in enumerate(lexemes):
        depth += (lexeme.kind == "open") - (lexeme.kind == "close")
        if not depth and lexeme.kind in ("op", "point") and 0 < at < len(lexemes) - 1:
            signs.append(at)
    for at, root in enumerate(lexemes):
        if root.kind == "sqrt" and root.args[0] and root.args[0][-1].end == root.end:
            for end in (end for end in [len(lexemes), *signs] if end > at + 1):
                longer = Lexeme("sqrt", root.text, root.start, lexemes[end - 1].end)
                longer.args = ([*root.args[0], *lexemes[at + 1 : end]], root.args[1])
                yield from _read([*lexemes[:at], longer, *lexemes[end:]], statement)
    for stroke in (at for at in signs if lexemes[at].text == "/"):
        starts = [0, *(at + 1 for at in signs if at < stroke - 1)]
        ends = [len(lexemes), *(at for at in signs if at > stroke + 1)]
        for start, end in product(starts, ends):
            above, below = lexemes[start:stroke], lexemes[stroke + 1 : end]
            fraction = [*_bracketed(above), lexemes[stroke], *_bracketed(below)]
            yield from _read([*lexemes[:start], *fraction, *lexemes[end:]], statement)


def _with_long_bars(link: Link, pair: _Pair, statement: Statement) -> Iterator[_Pair]:
    """A fraction or root that was copied in one line no longer shows how far its bar reached."""
    yield from ((left, pair[1]) for left in _regrouped(link.left, statement))
    yield from ((pair[0], right) for right in _regrouped(link.right, statement))


def _as_mixed(node: Node) -> Node | None:
    if node.kind != "mul":
        return None
    for at, (above, below) in enumerate(pairwise(node.args)):
        if above.kind == "num" and below.kind == "inv" and re.fullmatch(r"\d+[1-9]", above.key):
            whole, part = int(above.key[:-1]), int(above.key[-1])
            if re.fullmatch(r"\d\d?", below.args[0].key) and part < int(below.args[0].key):
                mixed = exact(whole + Fraction(part, int(below.args[0].key)))
                return nodes.product(*node.args[:at], mixed, *node.args[at + 2 :])
    return None


def _with_mixed_numbers(pair: _Pair) -> Iterator[_Pair]:
    """2½ that has lost its small type is 21/2."""
    left, right = (side.rewrite(_as_mixed) for side in pair)
    yield from (each for each in product((left, pair[0]), (right, pair[1])) if each != pair)


def _with_share(node: Node) -> Node:
    if node.kind != "add" or nodes.unsigned(node.args[-1])[1].kind != "percent":
        return node
    return nodes.product(Node("add", node.args[:-1]), Node("add", (exact(1), node.args[-1])))


def _with_shares(pair: _Pair) -> Iterator[_Pair]:
    """A merchant's 250 − 4 % takes a share of the 250."""
    if (shared := (_with_share(pair[0]), _with_share(pair[1]))) != pair:
        yield shared


def _converted_by_factors(link: Link, pair: _Pair) -> Iterator[_Pair]:
    """In 24 hours × 60 = 1440 minutes a factor makes the change of unit."""
    units = [part.value for part in of_kind("unit", pair[0])]
    if len(units) == 1 and link.right.unit and pair[0].kind == "mul":
        ratio = units[0].scale / link.right.unit.value.scale
        printed = {number.value.value for number in numbers_in(pair[0])[1:]}
        # 1,2 m × 2 = 2,4 cm has only the wrong unit.
        if ratio in printed or 1 / ratio in printed or abs(math.log10(ratio) % 1 - 0.5) < 0.49:
            yield nodes.product(pair[0], exact(1 / ratio)), pair[1]


def _joined(side: Node, terms: list[Node]) -> Iterator[Node]:
    if terms:
        other = terms[0] if len(terms) == 1 else Node("frac", tuple(terms))
        yield nodes.product(other, side)
        yield nodes.product(Node("percent", (other,)), side)
        yield Node("add", (other, side))
        yield Node("frac", (other, side))
        yield Node("frac", (side, other))


def _with_neighbours(pair: _Pair, statement: Statement, index: int) -> Iterator[_Pair]:
    """Words may do the work of a sign: 18 men at 3 + 2 = 90."""
    left, right = pair
    for_left, for_right = (
        [Node("num", (), number) for number in find(statement, index)]
        for find in (neighbours.number_before, neighbours.number_after)
    )
    yield from ((each, right) for each in _joined(left, for_left))
    yield from ((left, each) for each in _joined(right, for_right))


def _with_whole_numbers(
    link: Link, pair: _Pair, statement: Statement, index: int
) -> Iterator[_Pair]:
    """A space after its mark cuts a number in two: 2, 5 or 1, 250, 000."""
    first, last = link.left.lexemes[0], link.right.lexemes[-1]
    head = re.search(r"(?<![\d.,])(\d{1,9}), $", neighbours.before(statement, index))
    if head and first.text.isdigit():
        for plain in (f"{head[1]}.{first.text}", head[1] + first.text):
            whole = Node("num", (), numeral(plain))
            yield pair[0].rewrite({numbers_in(pair[0])[0]: whole}.get), pair[1]
    tail = re.match(r"(?:, \d{3})+(?!\d)", neighbours.after(statement, index))
    if tail and last.text.isdigit() and pair[1].kind == "num":
        yield pair[0], Node("num", (), numeral(last.text + tail[0].replace(", ", "")))


def _in_other_measure(link: Link, pair: _Pair, statement: Statement, index: int) -> Iterator[_Pair]:
    """12 × 25 = 5 fl. is reckoned in kreuzers, and some countries have 1 Fuß = 10 Zoll."""
    first, second = link.left.unit, link.right.unit
    name = measure_at_start(second.text if second else neighbours.after(statement, index))
    factors = [Fraction(1, parts) for parts in parts_in(name)]
    if first and second:
        # The comparison converts by the usual ratio, which these take the place of.
        usual = first.value.scale / second.value.scale
        factors = factors if usual < 1 else [Fraction(parts) for parts in parts_in(first.text)]
        factors = [factor / usual for factor in factors if Fraction(1, 2) < factor / usual < 2]
    yield from ((nodes.product(pair[0], exact(factor)), pair[1]) for factor in factors)


def respelled(statement: Statement, index: int, setting: Setting, book: Book) -> str | None:
    """Why a false link between numbers may be right as it is meant, if it may."""
    link = Link.of(statement, index, index + 1)
    left, right = link.left.node, link.right.node
    if not (left and right and left.closed and right.closed) or link.sign not in "=~":
        return None
    pair, style = (left, right), statement.run.style
    spellings = {
        "the percentage is of the number before it": _with_shares(pair),
        "its factors make the change of unit": _converted_by_factors(link, pair),
        "a colon or stop ends the clause before it": _without_label(link, pair, statement),
        "a number in the words beside it belongs to it": _with_neighbours(pair, statement, index),
        "a space has cut a number in two": _with_whole_numbers(link, pair, statement, index),
        "its measure is divided as was once usual": _in_other_measure(link, pair, statement, index),
    }
    # In English print the two marks do not change places.
    is_mixed = style.decimal == "," or style.language not in ("", "english")
    if is_mixed and book.text.conventions["decimal"].source in ("assumed", "inferred"):
        spellings["one mark stands for both thousands and decimals"] = _with_thousands(
            link, pair, statement
        )
    # In a school's sums, a bracket that is left out is the very mistake to find.
    if is_practical(link, book):
        spellings["the bar of a fraction or root reaches further"] = _with_long_bars(
            link, pair, statement
        )
        spellings["the bracket only explains the number before it"] = _without_heading(pair)
        spellings["the figures before the stroke are a mixed number"] = _with_mixed_numbers(pair)
    for description, pairs in spellings.items():
        if any(holds_with(link, *other, setting) for other in islice(pairs, _MOST)):
            return f"it is right if {description}"
    return None
