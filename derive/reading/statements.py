"""Formulas to statements: chains of sides joined by relations."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from derive.errors import Unreadable
from derive.languages import words_of
from derive.reading.document import Formula
from derive.reading.formulas import layout
from derive.reading.formulas.grammar import parse
from derive.reading.formulas.lexemes import Lexeme
from derive.reading.formulas.lexer import lex
from derive.reading.formulas.nodes import Node
from derive.reading.leaders import without_leader
from derive.reading.notation import Style
from derive.reading.tokens import SPACE_IN_NUMBER, Splice, Token, spliced, texts_of
from derive.reading.typography import SMALL_SPACES
from derive.reading.units import Unit
from derive.reading.vocabulary import PROPORTION, RELATIONS

_OPERATOR_BEFORE = words_of().pattern(
    r"(?:[-+×·/−–÷\d]|\d\s*[•∙⋅]|<operator>|<function_of>|\b(?:log|sin|cos|tan|tg))\s*$"
)
_OPERATOR_AFTER = words_of().pattern(
    r"\s*(?:[+×·/−÷%„]|-\s|,? ?(?:<times>|(?:plus|minus)\b|<sequel>))"
)
_PART_OF = words_of()["part_of"]


@dataclass(eq=False)
class Side:
    """One side of a relation. Without a node it is empty, or `error` says why it was not read."""

    lexemes: list[Lexeme]
    start: int
    end: int
    node: Node | None = None
    error: str = ""
    #: The unit printed after it, which is not part of `node`.
    unit: Lexeme | None = None
    doubt: str = ""
    #: Why it may be only a part of what was printed, or something else. It gets no verdict.
    unclear: str = ""


@dataclass(frozen=True)
class Relation:
    sign: str
    approximate: bool
    lexemes: list[Lexeme]


@dataclass(eq=False)
class Run:
    """A formula, or several that continue one another, with all that is needed to read it again."""

    formulas: list[Formula]
    tokens: list[Token]
    style: Style
    unit_above: Unit | None = None
    #: Why its first side, and why its last, is only a fragment.
    cuts: tuple[str, str] = ("", "")
    #: The equation number that stands in the prose beside it.
    number: str = ""
    #: The edits that a check file has made to the tokens.
    mends: tuple[Splice, ...] = ()
    #: The formulas before and after it, until it is settled.
    neighbours: tuple[Formula | None, Formula | None] | None = None

    def read(self, splices: Iterable[Splice] = (), style: Style | None = None) -> list[Statement]:
        """The statements as printed, or as they would be after an edit or in another style."""
        splices = list(splices)
        if splices and any(formula.spells_numbers for formula in self.formulas):
            splices = [s._replace(text=SPACE_IN_NUMBER.sub("", s.text)) for s in splices]
        if splices and self._tears_a_seam(splices):
            return [self._unread("the edit would take a delimiter out of the text")]
        tokens = spliced(self.tokens, splices) if splices else self.tokens
        style = style or self.style
        try:
            cells = [lex(_edited(cell, splices), style) for cell in self._results()]
            results = [cell[:1] for cell in cells if cell and cell[0].kind == "num"]
            signs = without_leader(lex(tokens, style), is_numbered=bool(self.number))
            pieces = layout.split(signs, self.formulas[0].display, results)
        except Unreadable as error:
            return [self._unread(str(error))]
        statements = [self._statement(piece, style, index) for index, piece in enumerate(pieces)]
        self._settle_units(statements)
        self._doubt_edges(statements)
        self._mark_unclear(statements)
        if self.number and not any(statement.number for statement in statements):
            for statement in statements:
                statement.number, statement.is_numbered_beside = self.number, True
        return statements

    def _tears_a_seam(self, splices: list[Splice]) -> bool:
        seams = [place for formula in self.formulas for place in formula.seams]
        seams += [formula.start for formula in self.formulas[1:] if formula.before.strip(" \n=")]
        return any(splice.start <= place < splice.end for splice in splices for place in seams)

    def _results(self) -> list[list[Token]]:
        formula = self.formulas[-1]
        return formula.results if formula.results and "cases" in texts_of(formula.tokens) else []

    def _unread(self, reason: str) -> Statement:
        printed = [token for token in self.tokens if token.text.strip()] or self.tokens
        start, end = min(t.start for t in printed), max(t.end for t in printed)
        side = Side([], start, end, error=reason)
        return Statement([side, side], [Relation("=", False, [])], self, 0)

    def _statement(self, piece: layout.Piece, style: Style, index: int) -> Statement:
        parts: list[list[Lexeme]] = [[]]
        relations: list[Relation] = []
        for lexeme in piece.lexemes:
            loose = lexeme.text in ("≈", "~")
            if lexeme.kind != "rel" or (
                loose and parts[-1] and parts[-1][-1].kind in ("op", "open")
            ):
                parts[-1].append(lexeme)
            elif relations and not parts[-1] and (loose or relations[-1].approximate):
                relations[-1] = Relation("=", True, [*relations[-1].lexemes, lexeme])
            else:
                relations.append(
                    Relation("=" if lexeme.text == "≈" else lexeme.text, loose, [lexeme])
                )
                parts.append([])
        edges = [piece.lexemes[0].start, *(relation.lexemes[-1].end for relation in relations)]
        sides = [read_side(part, style, edge) for part, edge in zip(parts, edges, strict=True)]
        _read_proportions(sides, relations, style)
        return Statement(
            sides, relations, self, index, piece.tag, piece.lead, piece.is_case, piece.is_listed
        )

    def _settle_units(self, statements: list[Statement]) -> None:
        above = self.unit_above
        for statement in statements:
            for side in statement.sides:
                if side.unit:
                    above = side.unit.value = side.unit.value or above
                    side.unit = side.unit if above else None

    def _doubt_edges(self, statements: list[Statement]) -> None:
        """An inline formula can be the end or the start of a sum that is partly in words."""
        first, last = self.formulas[0], self.formulas[-1]
        for statement in statements:
            for side in filter(_has_clause_colon, statement.sides[1:-1]):
                side.doubt = "a colon may end a clause in it"
            if (
                statement.lead
                and _OPERATOR_BEFORE.search(statement.lead)
                and not statement.lead.strip()[-1].isdigit()
            ):
                statement.sides[0].doubt = "the formula may begin in the words before it"
        if statements and not first.display:
            before = first.before[-24:].rpartition("\n")[2] * (not first.in_table)
            bulleted = before.strip() in ("-", "+") and (
                "\n" in first.before or first.start == len(first.before)
            )
            if (_OPERATOR_BEFORE.search(before) and not bulleted) or _PART_OF.fullmatch(
                first.before.strip()
            ):
                statements[0].sides[0].doubt = "the formula may begin in the prose before it"
            if _OPERATOR_AFTER.match(re.split(r"[\n\t|]", last.after)[0]):
                statements[-1].sides[-1].doubt = "the formula may go on in the prose after it"

    def _mark_unclear(self, statements: list[Statement]) -> None:
        marked = [
            (side, reason)
            for formula in self.formulas
            for place, reason in formula.unclear.items()
            for statement in statements
            for side in statement.sides
            if side.start <= place <= side.end
        ]
        if statements and any(self.cuts):
            marked += zip(
                (statements[0].sides[0], statements[-1].sides[-1]), self.cuts, strict=True
            )
        for side, reason in marked:
            if reason and side.lexemes:
                side.doubt = side.unclear = reason


def _has_clause_colon(side: Side) -> bool:
    """As in "for n = 4: s = 3", where it has a space only after it."""
    if [lexeme.kind for lexeme in side.lexemes[:3]] != ["num", "op", "letter"]:
        return False
    return side.lexemes[1].text == ":" and side.lexemes[2].spaced and not side.lexemes[1].spaced


def _edited(tokens: list[Token], splices: list[Splice]) -> list[Token]:
    return spliced(tokens, [s for s in splices if tokens[0].start <= s.start < tokens[-1].end])


@dataclass(eq=False)
class Statement:
    """Sides joined by relations. An expression that stands alone has one side and no relation."""

    sides: list[Side]
    relations: list[Relation]
    run: Run
    index: int
    number: str = ""
    lead: str = ""
    is_case: bool = False
    is_listed: bool = False
    #: The stem of its claims' ids.
    name: str = ""
    labels: list[str] = field(default_factory=list)
    #: Its number stands in the prose, outside the formula.
    is_numbered_beside: bool = False

    @property
    def start(self) -> int:
        return self.sides[0].start

    @property
    def end(self) -> int:
        return self.sides[-1].end

    @cached_property
    def formula(self) -> Formula:
        formulas = self.run.formulas
        return next((formula for formula in formulas if formula.end > self.start), formulas[-1])

    @property
    def before(self) -> str:
        """The words that lead up to it."""
        return f"{self.formula.before if self.index == 0 else ''} {self.lead}"

    @property
    def is_equation(self) -> bool:
        """Every relation in it is an equals sign."""
        return all(relation.sign == "=" for relation in self.relations)

    @property
    def is_doubted(self) -> bool:
        """It is one case of several, or may be misread, so nothing should be built on it."""
        return self.is_listed or self.is_case or any(side.doubt for side in self.sides)

    def doubt(self, link: int) -> str:
        signs = (lexeme.doubt for lexeme in self.relations[link].lexemes)
        return self.sides[link].doubt or self.sides[link + 1].doubt or next(filter(None, signs), "")

    def reread(
        self, splices: Iterable[Splice] = (), style: Style | None = None
    ) -> Statement | None:
        """The same statement after an edit or in another style, if it keeps its shape."""
        again = self.run.read(splices, style)
        if self.index >= len(again) or len(again[self.index].sides) != len(self.sides):
            return None
        same = again[self.index]
        same.name, same.labels = self.name, self.labels
        return same


def read_side(lexemes: list[Lexeme], style: Style, place: int = 0) -> Side:
    if not lexemes:
        return Side([], place, place)
    side = Side(lexemes, lexemes[0].start, lexemes[-1].end)
    body = lexemes
    if len(lexemes) > 1 and lexemes[-1].kind == "unit" and not _has_unit(lexemes[:-1]):
        side.unit, body = lexemes[-1], lexemes[:-1]
    doubts: list[str] = []
    try:
        side.node = parse(body, style, doubts)
    except Unreadable as error:
        side.error = str(error)
    side.doubt = doubts[0] if doubts else lexemes[-1].doubt
    return side


def _terms(side: Side) -> list[list[Lexeme]]:
    """The side, cut at the colons that stand outside brackets."""
    terms: list[list[Lexeme]] = [[]]
    depth = 0
    for lexeme in side.lexemes[: -1 if side.unit else None]:
        depth += (lexeme.kind == "open") - (lexeme.kind == "close")
        if lexeme.text == ":" and not depth:
            terms.append([])
        else:
            terms[-1].append(lexeme)
    return terms


def _read_proportions(sides: list[Side], relations: list[Relation], style: Style) -> None:
    """Beside "::", or between chains like a : b : c of one length, colons part the terms."""
    if not any(lexeme.text == ":" for side in sides for lexeme in side.lexemes):
        return
    terms = [_terms(side) for side in sides]
    found: set[int] = set()
    for index, relation in enumerate(relations):
        is_continued = len(terms[index]) == len(terms[index + 1]) > 2
        if relation.lexemes[0].spelling in PROPORTION or (
            is_continued and style.variant != "colons divide"
        ):
            found |= {index, index + 1}
    for index in found:
        side = sides[index]
        if len(terms[index]) > 1 and side.node:
            try:
                args = tuple(parse(term, style, []) for term in terms[index])
            except Unreadable as error:
                side.node, side.error = None, str(error)
            else:
                kind = "ratio" if len(args) > 2 else "frac"
                side.node = Node(kind, args, None, side.node.start, side.node.end)


def _has_unit(lexemes: Sequence[Lexeme]) -> bool:
    return any(x.kind == "unit" or any(map(_has_unit, x.args)) for x in lexemes)


def has_relation(tokens: Sequence[Token]) -> bool:
    """Whether a relation sign stands in the formula, other than in a subscript."""
    if RELATIONS.keys().isdisjoint(texts_of(tokens)):
        return False
    script_depth, previous, found = 0, "", 0
    for token in tokens:
        text = token.text
        if script_depth:
            script_depth += (text == "{") - (text == "}")
        elif text == "{" and previous == "_":
            script_depth = 1
        elif text == "{" and previous in ("<", ">"):
            found -= 1  # >{...} belongs to an array's column format.
        elif text in RELATIONS:
            found += 1
        previous = text
    return found > 0 or (script_depth > 0 and any(token.text in RELATIONS for token in tokens))


def has_proportion(tokens: Sequence[Token]) -> bool:
    """Whether the formula has the "::" of a : b :: c : d."""
    texts = list(texts_of(tokens))
    signs = (text for text in texts if text not in SMALL_SPACES)
    return (":" in texts and (":", ":") in pairwise(signs)) or not PROPORTION.isdisjoint(texts)
