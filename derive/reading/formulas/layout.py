"""Cut a display into statements: rows, columns, cases, equation numbers and words between."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from derive.basics.regexes import regex
from derive.languages import words_of
from derive.reading.formulas.lexemes import OPERAND_ENDS, Lexeme, name_of
from derive.reading.tokens import JOINT
from derive.reading.vocabulary import CONNECTIVE, ROMAN

TORN = "it is not clear whether a new statement begins on this line"
WORDS_BESIDE = "may be part of the formula"
_PLAIN = frozenset("num letter op sup sub frac sqrt rel open close func".split())
_SOFT = frozenset(["row", "amp", "gap", "rule"])
_HARD = frozenset(["sep", "then", "words", "aside", "cut"])
_NUMBER = rf"(?:\d{{1,4}}(?:\.\d{{1,3}})?[a-z]?'?|{ROMAN}[a-z]?)"
_LEADING_TAG = regex(rf"\(?({_NUMBER})\)")
_TRAILING_TAG = regex(rf"\(({_NUMBER})\)[.,]?|(\d{{1,4}}[a-z]?)[.)]?")
_REMARK = words_of().pattern(r"[(\[]|<remark>")
_QUALIFIER = words_of()["qualifier"]
#: Three words or more after a result are a remark on it, unless one of these is among them.
_OPERATION = words_of().pattern("<preposition>|<operator>|<qualifier>")


@dataclass
class Piece:
    """The signs of one statement, or of one expression that stands alone."""

    lexemes: list[Lexeme]
    #: The words between it and the piece before.
    lead: str = ""
    row: int = 0
    tag: str = ""
    #: It is one of several rows under a brace, so it may hold only under a condition.
    is_case: bool = False
    #: Further values follow, as in "n = 2, 3, 4".
    is_listed: bool = False
    has_relation: bool = field(default=False, init=False)

    def __post_init__(self) -> None:
        self.has_relation = _has_relation(self.lexemes)


def _has_relation(lexemes: list[Lexeme]) -> bool:
    return any(lexeme.kind == "rel" for lexeme in lexemes)


def _rows(lexemes: list[Lexeme]) -> list[list[Lexeme]]:
    """Each row but the first begins with its row break."""
    rows: list[list[Lexeme]] = [[]]
    for lexeme in lexemes:
        if lexeme.kind == "row":
            rows.append([])
        rows[-1].append(lexeme)
    return rows


def without_tag(row: list[Lexeme], display: bool) -> tuple[list[Lexeme], str]:
    tags = [lexeme.text for lexeme in row if lexeme.kind == "tag"]
    if tags:
        return [lexeme for lexeme in row if lexeme.kind != "tag"], tags[0]
    for cut in range(len(row) - 1, max(len(row) - 8, 0), -1):
        if row[cut - 1].kind in ("dots", "gap") and (
            tag := _TRAILING_TAG.fullmatch(name_of(row[cut:]))
        ):
            first = cut
            while first and row[first - 1].kind in ("dots", "gap", "amp"):
                first -= 1
            leader = [lexeme for lexeme in row[first:cut] if lexeme.kind != "amp"]
            dotted = any(lexeme.kind == "dots" for lexeme in leader)
            long = (
                len(leader) > 1 or leader[0].end - leader[0].start > 6 or leader[0].spelling == "."
            )
            if first and row[first - 1].kind not in ("op", "rel") and (tag[1] or (dotted and long)):
                return row[:first], tag[1] or tag[2]
    first = next((i for i, lexeme in enumerate(row) if lexeme.kind not in _SOFT), len(row))
    for cut in range(first + 1, min(first + 7, len(row))):
        if display and row[cut - 1].text.endswith(")"):
            tag, following = _LEADING_TAG.fullmatch(name_of(row[first:cut])), row[cut]
            apart = following.kind in ("gap", "amp", "words") or (
                following.spaced and following.kind == "letter"
            )
            if tag and (apart or row[first].kind != "open"):
                return row[:first] + row[cut:], tag[1]
            break
    return row, ""


def _determinant(env: Lexeme) -> Lexeme:
    cells: list[list[Lexeme]] = []
    rows = [row for row in _rows(env.args[0]) if any(lexeme.kind != "row" for lexeme in row)]
    for row in rows:
        cells.append([])
        for lexeme in row:
            if lexeme.kind == "amp":
                cells.append([])
            elif lexeme.kind != "row":
                cells[-1].append(lexeme)
    square = env.text == "vmatrix" and len(cells) == len(rows) ** 2
    matrix = Lexeme("det" if square else "matrix", "", env.start, env.end, env.text)
    matrix.args = tuple(cells)
    widths = {1 + sum(lexeme.kind == "amp" for lexeme in row) for row in rows}
    matrix.value = widths.pop() if len(widths) == 1 else None
    return matrix


def _cases(prefix: list[Lexeme], env: Lexeme, results: list[list[Lexeme]]) -> list[Lexeme]:
    """Repeat what stands before a brace for each row under it."""
    rows = [[x for x in row if x.kind != "row"] for row in _rows(env.args[0])]
    rows = [row for row in rows if row]
    complete = len(results) == len(rows)
    out: list[Lexeme] = []
    for index, row in enumerate(rows):
        for at in range(1, len(row) - 1):
            if (row[at - 1].kind, row[at].kind, row[at + 1].kind) == ("amp", "dots", "amp"):
                row[at] = Lexeme("rel", "=", row[at].start, row[at].end)
        if complete and row[-1].text == "=":
            row += results[index]
        cut = Lexeme("cut", "case", env.start, env.start)
        out += [cut, *prefix, *row] if prefix or row[0].kind != "rel" else row
    return [*out, Lexeme("cut", "", env.end, env.end)]


def _flatten(lexemes: list[Lexeme], results: list[list[Lexeme]]) -> list[Lexeme]:
    out: list[Lexeme] = []
    for lexeme in lexemes:
        if lexeme.kind != "env":
            out.append(lexeme)
        elif "matrix" in lexeme.text and not _has_relation(lexeme.args[0]):
            out.append(_determinant(lexeme))
        elif out and out[-1].kind in ("bar", "open") and not _has_relation(lexeme.args[0]):
            lexeme.text = "vmatrix" if out[-1].kind == "bar" else "matrix"
            out.append(_determinant(lexeme))
            out[-1].doubt = "bars around an array may be a determinant or its absolute value"
        else:
            braced = lexeme.text.endswith("cases") or (bool(out) and out[-1].kind == "gather")
            out = [each for each in out if each.kind != "gather"]
            first = len(out)
            if braced and out and out[-1].kind in ("op", "rel"):
                while first and out[first - 1].kind not in _HARD | {"row", "gap"}:
                    first -= 1
            if first < len(out) or lexeme.text.endswith("cases"):
                out[first:] = _flatten(_cases(out[first:], lexeme, results), [])
            else:
                edge = Lexeme("row", "", lexeme.start, lexeme.start)
                out += [edge, *_flatten(lexeme.args[0], results), edge]
    return [lexeme for lexeme in out if lexeme.kind != "gather"]


def with_matrices(lexemes: list[Lexeme]) -> list[Lexeme]:
    """The signs of a numerator or the like, with its arrays read as matrices and determinants."""
    return _flatten(lexemes, [])


def _neighbour(lexemes: list[Lexeme], index: int, step: int) -> str:
    index += step
    while 0 <= index < len(lexemes) and lexemes[index].kind in ("amp", "gap"):
        index += step
    return lexemes[index].kind if 0 <= index < len(lexemes) else "row"


def _role(lexemes: list[Lexeme], index: int) -> str:
    """The kind of an ambiguous sign, from its neighbours: an operand, a divider, or nothing."""
    lexeme, before, after = (
        lexemes[index],
        _neighbour(lexemes, index, -1),
        _neighbour(lexemes, index, 1),
    )
    if lexeme.kind == "words":
        labels_row = (
            before in ("row", "cut") and after == "op" and lexemes[index + 1].kind in ("amp", "gap")
        )
        leads = (
            labels_row or CONNECTIVE.fullmatch(lexeme.text.strip(" ,.")) or lexeme.text[-1] in ",:;"
        )
        in_use = lexeme.value or before in ("op", "rel") or (after in ("op", "rel") and not leads)
        return "phrase" if in_use else "words"
    if lexeme.kind == "alt":
        return "alt" if before == after == "num" else "words"
    if lexeme.kind == "dots":
        is_leader = (
            before in OPERAND_ENDS
            and after == "rel"
            and any(x.kind == "unit" for x in lexemes[index:])
        )
        return "" if is_leader else "dots"
    ends = after in _SOFT | _HARD or (
        lexemes[index + 1].kind in ("gap", "amp") and lexeme.kind == "point"
    )
    return "sep" if ends else lexeme.kind


def _chunks(lexemes: list[Lexeme]) -> Iterator[tuple[list[Lexeme], list[Lexeme]]]:
    """Pairs of dividers and the undivided signs after them."""
    inside = [False] * len(lexemes)
    opened: list[int] = []
    for index, lexeme in enumerate(lexemes):
        if lexeme.kind == "open":
            opened.append(index)
        elif lexeme.kind == "close" and opened:
            first = opened.pop()
            if not any(
                x.kind == "rel"
                for x, hidden in zip(lexemes[first:index], inside[first:index], strict=True)
                if not hidden
            ):
                inside[first:index] = [True] * (index - first)
            else:
                # A relation in brackets is a remark of its own, or goes on with the chain: m (=
                # a/b).
                lexemes[first].kind = "gap" if lexemes[first + 1].kind == "rel" else "cut"
                lexeme.kind = "cut"
    dividers: list[Lexeme] = []
    chunk: list[Lexeme] = []
    for index, lexeme in enumerate(lexemes):
        if lexeme.kind in ("words", "alt", "dots", "point") or lexeme.text == ":":
            lexeme.kind = _role(lexemes, index)
        if not lexeme.kind or (inside[index] and lexeme.kind in _SOFT):
            continue
        if inside[index] or (lexeme.kind not in _SOFT and lexeme.kind not in _HARD):
            chunk.append(lexeme)
            continue
        if chunk:
            yield dividers, chunk
            dividers, chunk = [], []
        dividers.append(lexeme)
    yield dividers, chunk


def _continues(
    pieces: list[Piece], dividers: list[Lexeme], chunk: list[Lexeme], has_relation: bool
) -> bool:
    """Whether `chunk` goes on with the last piece. `has_relation` tells of the rest of its row."""
    piece, first = pieces[-1], chunk[0]
    last, kinds = piece.lexemes[-1], {divider.kind for divider in dividers}
    hard = not kinds.isdisjoint(_HARD)
    if "cut" in kinds:
        return False
    if last.kind in ("op", "rel") and (not hard or kinds & _HARD == {"aside"}):
        if "row" in kinds and first.kind == last.kind and first.text == last.text:
            piece.lexemes.pop()
        return True
    if first.kind == "rel":
        crowded = len(pieces) > 1 and pieces[-2].row == piece.row and pieces[-2].has_relation
        if (crowded and "row" in kinds) or (hard and "row" not in kinds) or "rule" in kinds:
            first.doubt = "it is not clear which statement this line continues"
        return True
    if hard or "rule" in kinds:
        return False
    if kinds == {"amp"} and last.kind in ("big", "func"):
        return True
    if first.kind != "op":
        if kinds == {"amp"} and last.kind == first.kind == "num":
            last.doubt = first.doubt = "the digits of one number may be spread over several columns"
        return kinds == {"amp"} and first.kind in ("sup", "close", "unit")
    if "row" not in kinds:
        return len(chunk) == 1 or not (piece.has_relation and has_relation and first.text in "+-±∓")
    if not has_relation:
        return True
    indented = dividers[-1].kind in ("amp", "gap") or first.text not in "-±∓"
    finished = last.kind == "unit" or (len(piece.lexemes) > 1 and piece.lexemes[-2].kind == "rel")
    if not piece.has_relation or not finished:
        first.doubt = "it is not clear whether this line continues the one above"
        if piece.has_relation and not indented:
            last.doubt = first.doubt = TORN
        return indented or not piece.has_relation
    return False


def _doubt_neighbours(pieces: list[Piece], closing_words: str) -> None:
    """Words can be operators or qualifiers: "1/2 of 8 = 4", "17 : 5 = 3 remainder 2"."""
    for left, right in zip(pieces, pieces[1:], strict=False):
        words = right.lead.strip(" ,.:;")
        if right.lead.startswith(",") and not right.has_relation and left.row == right.row:
            left.is_listed = True
        elif (
            words
            and left.row == right.row
            and not CONNECTIVE.search(words)
            and not _REMARK.match(words)
        ):
            reason = f"the words {words!r} {WORDS_BESIDE}"
            if not left.has_relation:
                right.lexemes[0].doubt = reason
            if not right.has_relation and (len(words.split()) < 3 or _OPERATION.search(words)):
                left.lexemes[-1].doubt = reason
    if pieces and _QUALIFIER.search(closing_words):
        pieces[-1].lexemes[-1].doubt = f"the words {closing_words!r} {WORDS_BESIDE}"


def _by_columns(rows: list[list[Lexeme]]) -> list[list[Lexeme]]:
    """Chains that stand side by side, each going on under its own "=", one after the other."""
    columns: dict[int, list[list[Lexeme]]] = {}
    for row in rows:
        amps = [at for at, lexeme in enumerate(row) if lexeme.kind == "amp"]
        ends = [-1, *amps[1::2], len(row)]
        for column, (start, end) in enumerate(pairwise(ends)):
            if cell := [lexeme for lexeme in row[start + 1 : end] if lexeme.kind != "row"]:
                columns.setdefault(column, []).append(cell)
    heads = [cells[0] for cells in columns.values()]
    later = [cell for cells in columns.values() for cell in cells[1:]]
    if (
        len(heads) < 2
        or not later
        or not all(cell[0].kind not in _SOFT and _has_relation(cell) for cell in heads)
        or any([lexeme.kind for lexeme in cell[:2]] != ["amp", "rel"] for cell in later)
    ):
        return rows
    cells = [cell for column in columns.values() for cell in column]
    return [[Lexeme("row", "", cell[0].start, cell[0].start), *cell] for cell in cells]


def _is_one_piece(lexemes: list[Lexeme]) -> bool:
    """The usual formula, with nothing in it that could divide it or be an equation number."""
    depth = 0
    for lexeme in lexemes:
        depth += (lexeme.kind == "open") - (lexeme.kind == "close")
        if lexeme.kind not in _PLAIN or depth < 0 or (depth and lexeme.kind == "rel"):
            return False
    opening = "".join(lexeme.text for lexeme in lexemes[:5])
    return bool(lexemes) and lexemes[-1].text != ":" and not _LEADING_TAG.match(opening)


def split(lexemes: list[Lexeme], display: bool, results: list[list[Lexeme]]) -> list[Piece]:
    """The pieces of a formula. `results` are what its rows that end in "=" are equal to."""
    if _is_one_piece(lexemes):
        return [Piece(lexemes)]
    if len(lexemes) > 2 and lexemes[-1].kind == "close" and lexemes[-2].kind in ("point", "sep"):
        lexemes = lexemes[:-1]  # It closes a bracket of the prose.
    signs: list[Lexeme] = []
    tags: list[tuple[int, str]] = []
    for row in _by_columns(_rows(_flatten(lexemes, results))):
        row, tag = without_tag(row, display)
        if row and row[0].text == JOINT and signs and signs[-1].kind in ("sep", "point"):
            signs.pop()
        signs += row
        if tag and signs:
            tags.append((signs[-1].end, tag))
    chunks = list(_chunks(signs))
    pieces: list[Piece] = []
    row_number, is_case, closing_words = 0, False, ""
    for index, (dividers, chunk) in enumerate(chunks):
        lead = " ".join(d.text for d in dividers if d.kind in _HARD - {"cut"})
        for divider in dividers:
            row_number += divider.kind == "row" or divider.text == "case"
            is_case = divider.text == "case" if divider.kind == "cut" else is_case
        if not chunk:
            closing_words = lead
        elif pieces and _continues(pieces, dividers, chunk, _relation_ahead(chunks, index)):
            pieces[-1].lexemes += chunk
            pieces[-1].row = row_number
            pieces[-1].has_relation |= _has_relation(chunk)
        else:
            pieces.append(Piece(chunk, lead, row_number, is_case=is_case))
    _doubt_neighbours(pieces, closing_words)
    for piece in pieces:
        later = [tag for end, tag in tags if end >= piece.lexemes[0].start or len(tags) == 1]
        piece.tag = later[0] if later else ""
    return pieces


def _relation_ahead(chunks: list[tuple[list[Lexeme], list[Lexeme]]], index: int) -> bool:
    """Whether a relation sign comes in this chunk or in the columns that carry it on."""
    for at in range(index, min(index + 50, len(chunks))):
        dividers, chunk = chunks[at]
        if at > index and any(divider.kind != "amp" for divider in dividers):
            break
        if _has_relation(chunk):
            return True
    return False
