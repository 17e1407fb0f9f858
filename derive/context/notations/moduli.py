"""The modulus of a congruence: printed after it, after its list, or in the words nearby."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass

from derive.basics.regexes import regex
from derive.context.book import Book
from derive.errors import Unreadable
from derive.reading.formulas.grammar import parse
from derive.reading.formulas.lexemes import Lexeme
from derive.reading.formulas.lexer import lex
from derive.reading.formulas.nodes import Node
from derive.reading.notation import Style
from derive.reading.statements import Run, Side, Statement
from derive.reading.tokens import spell, tokenize

_WORD = r"[Mm]od(?:ulo|ulus|ul)?\.?"
_MARK = regex(rf"(\()?{_WORD} ?(\d+)?(\))?[.,;]?")
_IN_PROSE = regex(rf"\b{_WORD}\s*(?:(\d+)(?![.,]?\d|\s?[-+^·×*/²³]|\w)|\Z)")
_FOLLOWS = regex(rf"[\s,]*\(?{_WORD}\s*(?:\d|\Z)")
#: A modulus that the words state is good for so many characters.
_REACH = 600


@dataclass(frozen=True)
class Modulus:
    node: Node
    #: It is printed with the congruence, and not only near it.
    is_own: bool


def _parsed(lexemes: list[Lexeme], style: Style) -> Node | None:
    doubts: list[str] = []
    try:
        node = parse(lexemes, style, doubts)
    except Unreadable:
        return None
    return None if doubts or "opaque" in node.kinds else node


def _number(digits: str, style: Style) -> list[Lexeme]:
    return lex(list(tokenize(digits)), style)


def _cut(lexemes: list[Lexeme], style: Style) -> tuple[list[Lexeme], list[Lexeme]] | None:
    """What stands before the word "mod" and its bracket, and the signs of the modulus."""
    for at, lexeme in enumerate(lexemes):
        is_spelled = lexeme.text == "m" and [x.text for x in lexemes[at : at + 3]] == [*"mod"]
        if lexeme.spelling == "\\pmod":
            return lexemes[:at], [*lexeme.args[0]] if at == len(lexemes) - 1 else []
        if not (mark := _MARK.fullmatch("mod" if is_spelled else lexeme.text)):
            continue
        body, rest = lexemes[:at], lexemes[at + (3 if is_spelled else 1) :]
        rest = rest[1:] if rest and rest[0].kind == "point" else rest
        is_bracketed = bool(body) and body[-1].text == "("
        if (is_bracketed or mark[1]) and not mark[3]:
            if not rest or rest[-1].text != ")":
                return body, []
            rest = rest[:-1]
        if mark[2]:
            rest = [] if rest else _number(mark[2], style)
        return body[:-1] if is_bracketed else body, rest
    return None


def without_modulus(side: Side, style: Style) -> Node | None:
    """The side's own tree; None where it cannot be read."""
    cut = _cut(side.lexemes, style)
    return side.node if cut is None else _parsed(cut[0], style)


def printed_modulus(side: Side, style: Style) -> Node | None:
    cut = _cut(side.lexemes, style)
    return _parsed(cut[1], style) if cut else None


def _stated(book: Book) -> list[tuple[int, int, Node | None]]:
    """Each modulus that the words name, with its place and passage; None where it is not read."""
    found: list[tuple[int, int, Node | None]] = []
    style = book.text.style
    for formula in book.text.document.formulas:
        for match in _IN_PROSE.finditer(formula.before):
            try:
                signs = _number(match[1], style) if match[1] else lex(formula.tokens, style)
            except Unreadable:
                signs = []
            found.append((formula.start, formula.passage, _parsed(signs, style)))
        if "mod" in spell(formula.tokens):
            found.append((formula.end, formula.passage, None))
    return found


def _in_closing_words(statement: Statement) -> Node | None:
    """As in 3 ≡ 10 \\quad \\text{(mod 7)}, where the words belong to no statement."""
    later = [token.text for token in statement.run.tokens if token.start >= statement.end]
    words = "".join(text for text in later if text[0] not in "\\{}~&")
    mark = _MARK.fullmatch(words.strip(" ,"))
    style = statement.run.style
    return _parsed(_number(mark[2], style), style) if mark and mark[2] else None


def _in_prose_after(statement: Statement, book: Book) -> Node | None:
    """As in "$3 ≡ 10$ (mod 7)" and "$3 ≡ 10$ modulo $7$"."""
    last = statement.run.formulas[-1]
    if not _FOLLOWS.match(last.after) or not (match := _IN_PROSE.search(last.after)):
        return None
    if match[1]:
        return _parsed(_number(match[1], book.text.style), book.text.style)
    stated = book.once(_stated)
    at = bisect_right(stated, last.end, key=lambda entry: entry[0])
    return stated[at][2] if at < len(stated) else None


def _in_prose_before(statement: Statement, book: Book) -> Node | None:
    stated = book.once(_stated)
    at = bisect_right(stated, statement.start, key=lambda entry: entry[0])
    if not at:
        return None
    place, passage, node = stated[at - 1]
    is_near = passage == statement.formula.passage and statement.start - place < _REACH
    return node if is_near else None


def _with_the_word(book: Book) -> frozenset[Run]:
    runs = {statement.run for statement in book.statements}
    return frozenset(run for run in runs if "mod" in spell(run.tokens).lower())


def has_congruences(book: Book) -> bool:
    return bool(book.once(_with_the_word)) or any(
        relation.sign == "≡" for statement in book.statements for relation in statement.relations
    )


def _all_of(book: Book, run: Run) -> list[Statement]:
    """Also those with no relation, such as a modulus that stands apart."""
    return run.read()


def modulus_of(statement: Statement, index: int, book: Book) -> Modulus | None:
    """None where the link is no congruence, or its modulus is not known."""
    sign, style = statement.relations[index].sign, statement.run.style
    has_word = statement.run in book.once(_with_the_word)
    if sign != "≡" and not (sign == "=" and has_word):
        return None
    if sign == "=" and any(relation.sign == "≡" for relation in statement.relations):
        return None
    for side in statement.sides[index + 1 :]:
        if _cut(side.lexemes, style):
            node = printed_modulus(side, style)
            return Modulus(node, True) if node else None
    if sign == "=":
        return None
    later = book.once(_all_of, statement.run)[statement.index + 1 :] if has_word else []
    for position, other in enumerate(later):
        if _cut(other.sides[-1].lexemes, style) or _MARK.match(other.lead):
            node = printed_modulus(other.sides[-1], style)
            # After a list, it may be that of the last congruence alone.
            return Modulus(node, not position and not other.relations) if node else None
    if node := _in_closing_words(statement) or _in_prose_after(statement, book):
        return Modulus(node, True)
    node = _in_prose_before(statement, book)
    return Modulus(node, False) if node else None
