"""The grammar of one side of a relation, by recursive descent.

    sum      = signed {("+" | "-" | "±" | "∓") signed}
    signed   = {sign} product
    product  = chain {("·" | "×" | "/" | ":" | "÷") {sign} chain}
    chain    = factor {factor}                        juxtaposition binds tighter than any sign
    factor   = primary {exponent | "!" | "%" | "°"}
    primary  = number [fraction | "bzw." number] | symbol ["(" sum {"," sum} ")"] | unit
             | bracket sum bracket | "|" sum "|" | fraction | root | binomial | determinant
             | function [scripts] (bracket sum bracket | chain)
             | "∫" [limits] sum-with-a-differential | ("∑" | "∏" | "lim") [limits] product
             | "d/dx" chain | "[" sum "]" limits
    symbol   = [prescript] ["Δ"] letter {subscript | prime | superscript-that-is-a-name}

It is not given to a parser generator because it depends on context: d is a differential only
under an integral, a bar may open or close, and the notation decides what a superscript is.
"""

from __future__ import annotations

from derive import limits
from derive.errors import Unreadable
from derive.reading.formulas import calculus, functions
from derive.reading.formulas.cursor import Grammar
from derive.reading.formulas.lexemes import Lexeme, name_of
from derive.reading.formulas.names import read_name
from derive.reading.formulas.nodes import Node, exact, join, unsigned
from derive.reading.notation import Style
from derive.reading.numerals import Numeral
from derive.reading.vocabulary import DIVISIONS

_SIGNS = {"+": "pos", "-": "neg", "±": "pm", "∓": "mp"}
_POSTFIX = frozenset(("sup", "bang", "percent", "degree", "prime", "sub"))
_PAIRS = {"(": ")", "[": "]", "{": "}"}
_STARTS = frozenset(
    "num exact letter open frac sqrt binom func big unit phrase words dots presup infinity det matrix".split()
)


def parse(lexemes: list[Lexeme], style: Style, doubts: list[str]) -> Node:
    """The tree of `lexemes`. Reasons to doubt the reading are added to `doubts`."""
    return Parser(lexemes, style, doubts).whole()


def _is_whole(lexemes: list[Lexeme]) -> bool:
    return len(lexemes) == 1 and lexemes[0].kind == "num" and lexemes[0].value.whole


class Parser(Grammar):
    def __init__(
        self, lexemes: list[Lexeme], style: Style, doubts: list[str], depth: int = 0
    ) -> None:
        super().__init__(lexemes, doubts)
        self.style = style
        self.depth = depth
        self.open_bars = 0
        self.differentials = None

    def inner(self, lexemes: list[Lexeme]) -> Node:
        if len(lexemes) == 1 and (only := lexemes[0]).kind == "num" and not only.doubt:
            return Node("num", (), only.value, only.start, only.end)
        parser = Parser(lexemes, self.style, self.doubts, self.depth)
        parser.differentials = self.differentials
        return parser.whole()

    def whole(self) -> Node:
        node = self.sum()
        if self.next.text == ":":
            self.take()
            divisor = self.sum()
            node = Node("frac", (node, divisor), None, node.start, divisor.end)
        if self.next.kind != "end":
            raise self.unexpected()
        return node

    def sum(self) -> Node:
        terms = [self.signed()]
        while self.next.kind == "op" and self.next.text in _SIGNS:
            terms.append(self.signed())
        return join("add", terms)

    def signed(self, whole_product: bool = True) -> Node:
        if self.next.kind not in ("op", "rel"):
            return self.product() if whole_product else self.chain()
        signs: list[Lexeme] = []
        while len(signs) < 3 and (
            (self.next.kind == "op" and self.next.text in _SIGNS) or self.next.text in ("~", "≈")
        ):
            signs.append(self.take())
        node = self.product() if whole_product else self.chain()
        for sign in reversed(signs):
            node = Node(_SIGNS.get(sign.text, "about"), (node,), None, sign.start, node.end)
        return node

    def product(self) -> Node:
        factors = self._factors()
        variant = self.style.variant
        while self.next.kind == "point" or (
            self.next.kind == "op" and self.next.text not in _SIGNS
        ):
            if self.next.text == ":" and variant == "colon is a ratio":
                break
            if self.differentials and self.peek(1).text == "int":
                break
            sign = self.take()
            if sign.text not in DIVISIONS:
                factors += self._factors() if self.next.kind in _STARTS else [self.signed(False)]
                continue
            spaced_after_number = (
                self.next.kind == "num" and self.peek(1).spaced and sign.text == "/"
            )
            narrow = (
                spaced_after_number != (variant == "division is narrow")
                and self.next.kind in _STARTS
            )
            divisor = self.factor() if narrow else self.signed(variant == "division is wide")
            factors.append(Node("inv", (divisor,), None, sign.start, divisor.end))
            if narrow and self.factor_follows():
                factors += self._factors()
        return join("mul", factors)

    def factor_follows(self) -> bool:
        following = self.next
        if self.differentials and following.text == "int":
            return False
        return following.kind in _STARTS or (following.kind == "bar" and not self.open_bars)

    def _factors(self) -> list[Node]:
        factors = [self.factor()]
        while self.factor_follows():
            if self.next.kind == "num" and self.peek(-1).kind == "num":
                raise Unreadable(
                    f"{self.peek(-1).text} and {self.next.text} stand together with no sign"
                )
            if self.next.kind == "num" and self.peek(-1).kind == "unit":
                # 3 ft 4 in is a sum.
                rest = self.chain()
                return [
                    Node(
                        "group",
                        (join("add", [join("mul", factors), rest]),),
                        None,
                        factors[0].start,
                        rest.end,
                    )
                ]
            factors.append(self.factor())
        return factors

    def chain(self) -> Node:
        return join("mul", self._factors())

    def factor(self) -> Node:
        self.depth += 1
        if self.depth > limits.NESTING:
            raise Unreadable(f"nested more than {limits.NESTING} deep")
        node = self._primary()
        marks = 0
        while (kind := self.next.kind) in _POSTFIX:
            mark, marks = self.take(), marks + 1
            if marks > limits.NESTING:
                raise Unreadable(f"nested more than {limits.NESTING} deep")
            if kind == "sup":
                node = self.power(node, mark)
            elif kind == "bang":
                if self.next.kind == "bang":
                    raise Unreadable("a double factorial")
                node = Node("call", (node,), "factorial", node.start, mark.end)
            elif kind == "percent":
                node = Node("percent", (node,), None, node.start, mark.end)
            elif kind == "degree":
                node = self._angle(node, mark)
            else:
                node = Node(
                    "opaque", (node,), "a prime or subscript on an expression", node.start, mark.end
                )
        self.depth -= 1
        return node

    def power(self, base: Node, script: Lexeme) -> Node:
        return Node("pow", (base, self.inner(script.args[0])), None, base.start, script.end)

    def _angle(self, degrees: Node, mark: Lexeme) -> Node:
        end = mark.end
        for primes, part in (("'", 60), ("''", 3600)):
            if degrees.kind == "num" and self.next.kind == "num" and self.peek(1).kind == "prime":
                marks = self.peek(1).text + (
                    self.peek(2).text if self.peek(2).kind == "prime" else ""
                )
                if marks == primes:
                    small, large = self.take().value, degrees.value
                    while self.next.kind == "prime":
                        end = self.take().end
                    shown = (
                        f"{large.plain}{'°' if '°' not in large.plain else ''}{small.plain}{primes}"
                    )
                    number = Numeral(
                        large.value + small.value / part, small.step / part, large.digits + 2, shown
                    )
                    degrees = Node("num", (), number, degrees.start, end)
        return Node("angle", (degrees,), None, degrees.start, end)

    def _primary(self) -> Node:
        kind = self.next.kind
        if kind in ("letter", "presup"):
            return self._symbol()
        if kind not in _STARTS and kind != "bar":
            raise self.unexpected()
        lexeme = self.take()
        span = lexeme.start, lexeme.end
        if kind == "num":
            return self._number(lexeme)
        if kind == "open":
            return self.bracket(lexeme)
        if kind == "frac":
            derivative = calculus.derivative(self, lexeme)
            return derivative or Node("frac", tuple(map(self.inner, lexeme.args)), None, *span)
        if kind == "sqrt":
            radicand, index = lexeme.args
            return Node(
                "root",
                (self.inner(radicand), self.inner(index) if index else exact(2)),
                None,
                *span,
            )
        if kind in ("binom", "det"):
            return Node(
                "call",
                tuple(map(self.inner, lexeme.args)),
                "det" if kind == "det" else "binomial",
                *span,
            )
        if kind == "func":
            return functions.function(self, lexeme)
        if kind == "big":
            return calculus.big_operator(self, lexeme)
        if kind == "bar":
            self.open_bars += 1
            body = self.sum()
            self.open_bars -= 1
            if self.next.kind != "bar":
                raise Unreadable("a bar is never closed")
            return Node("call", (body,), "abs", lexeme.start, self.take().end)
        if kind == "exact" or (kind == "unit" and lexeme.value):
            return Node(kind, (), lexeme.value, *span)
        reason = {
            "dots": "an ellipsis",
            "infinity": "infinity",
            "matrix": "a matrix",
            "unit": "a ditto mark",
        }
        return Node("opaque", (), reason.get(kind) or f"the words {lexeme.text!r}", *span)

    def _number(self, lexeme: Lexeme) -> Node:
        number: Numeral = lexeme.value
        node = Node("num", (), number, lexeme.start, lexeme.end)
        following = self.next
        if following.kind in ("op", "end", "letter", "close", "sup"):
            return node
        if following.kind == "alt" and self.peek(1).kind == "num":
            self.take()
            other = self.take()
            second = Node("num", (), other.value, other.start, other.end)
            return Node("alt", (node, second), None, node.start, other.end)
        if (
            not number.whole
            and following.text == "("
            and len(self.peek(1).text) == 1
            and self.peek(2).text == ")"
            and number.digits > 3
        ):
            self.doubts.append("a digit in brackets may belong to the number before it")
        if following.kind == "dots" and not number.whole:
            self.take()
            node.value = number._replace(digits=max(number.digits, 4))
            if len(self.lexemes) > 3:
                self.doubts.append(f"{lexeme.text}… goes on with digits that are not printed")
        elif number.whole and self.style.variant != "no mixed numbers":
            parts: tuple[list[Lexeme], ...] = ()
            if following.kind == "frac":
                parts = following.args
            elif following.kind == "num" and self.peek(1).text == "/":
                parts = ([following], [self.peek(2)])
            if (
                parts
                and all(map(_is_whole, parts))
                and parts[0][0].value.value < parts[1][0].value.value
            ):
                end = [self.take() for _ in range(1 if following.kind == "frac" else 3)][-1].end
                fraction = Node("frac", tuple(map(self.inner, parts)), None, following.start, end)
                return Node("mixed", (node, fraction), None, node.start, end)
        return node

    def _list(self, opener: Lexeme) -> tuple[list[Node], Lexeme]:
        bars, self.open_bars = self.open_bars, 0
        items = [self.sum()]
        while self.next.kind == "sep" or self.next.text == ":":
            if self.take().text == ":":
                items[-1] = Node(
                    "frac", (items[-1], self.sum()), None, items[-1].start, self.peek(-1).end
                )
            else:
                items.append(self.sum())
        self.open_bars = bars
        if self.next.kind != "close":
            raise (
                Unreadable(f"{opener.text} is never closed")
                if self.next.kind == "end"
                else self.unexpected()
            )
        if len(items) == 1 and self.next.text != _PAIRS[opener.text]:
            raise Unreadable(f"{opener.text} is closed by {self.next.text}")
        return items, self.take()

    def bracket(self, opener: Lexeme) -> Node:
        items, closer = self._list(opener)
        if len(items) > 1:
            return Node("opaque", tuple(items), "a list in brackets", opener.start, closer.end)
        if opener.text == "[" and {self.next.kind, self.peek(1).kind} == {"sub", "sup"}:
            return calculus.between(
                self, Node("group", (items[0],), None, opener.start, closer.end)
            )
        if opener.text == "[" and items[0].kind == "sym":
            return Node("sym", (), f"[{items[0].value}]", opener.start, closer.end)
        if (
            opener.text == "["
            and opener is self.lexemes[0]
            and self.next.kind == "end"
            and items[0].kinds <= {"num", "sym", "frac", "mul", "inv", "root", "add", "pos", "neg"}
        ):
            self.doubts.append("square brackets around a whole side may mean its integer part")
        return Node("group", (items[0],), None, opener.start, closer.end)

    def _symbol(self) -> Node:
        if self.differentials is not None and (differential := calculus.differential(self)):
            return differential
        name, letter, start, exponent = read_name(self, self.style)
        end = self.peek(-1).end
        style = self.style
        if name in ("pi", style.base) or (name == "i" and style.imaginary):
            node = Node("const", (), name if name in ("pi", "i") else "e", start, end)
        else:
            node = Node(
                "sym", (), name, start, end if exponent is None else min(end, exponent.start)
            )
        if self.next.text == "(" and node.kind == "sym":
            declared = bool({letter, name} & style.functions) and (
                style.variant != "no functions"
                or (self.peek(1).text, self.peek(2).text) == ("0", ")")
            )
            if declared or (exponent is None and self._arguments_follow()):
                items, closer = self._list(self.take())
                node = Node("apply", tuple(items), name, start, closer.end)
                if any(
                    item.kind == "add" and unsigned(item.args[-1])[1].key == "0" for item in items
                ):
                    return Node("opaque", (), "a one-sided limit", start, closer.end)
                if exponent is not None and name_of(exponent.args[0]) == "-1":
                    return Node("apply", node.args, f"{name}^-1", start, closer.end)
                end = closer.end
        if exponent is None:
            return node
        return Node("pow", (node, self.inner(exponent.args[0])), None, start, end)

    def _arguments_follow(self) -> bool:
        """Nobody brackets a lone letter, or a list, in order to multiply by it."""
        if self.peek(1).kind == "letter" and self.peek(2).text == ")":
            return True
        offset = 1
        while self.peek(offset).kind not in ("open", "close", "end", "sep"):
            offset += 1
        return self.peek(offset).kind == "sep"
