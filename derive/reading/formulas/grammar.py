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
    symbol   = [prescript] ["d" | "δ" | "∂"] ["Δ"] letter {subscript | prime | naming-superscript}
             | ("∠" | "△" | "arc") points

It is not given to a parser generator because it depends on context: d may be a differential or a
factor, a bar may open or close, and the notation decides what a superscript is.
"""

from __future__ import annotations

from derive.basics import limits
from derive.errors import Unreadable
from derive.reading.formulas import calculus, functions, layout, names, numbers
from derive.reading.formulas.cursor import Grammar
from derive.reading.formulas.lexemes import FENCE, UPRIGHT, Lexeme, name_of
from derive.reading.formulas.nodes import LIST, Node, exact, join, unsigned
from derive.reading.notation import Style
from derive.reading.vocabulary import DIVISIONS, OTHER_OPERATION

_SIGNS = {"+": "pos", "-": "neg", "±": "pm", "∓": "mp"}
_POSTFIX = frozenset(("sup", "bang", "percent", "degree", "prime", "sub"))
_RAISED_MARKS = [[sign] for sign in r"\perp \bot ⊥ \dagger † \top".split()]
_PAIRS = {"(": ")", "[": "]", "{": "}", "⌊": "⌋", "⌈": "⌉", "⟨": "⟩"}
#: Brackets that do more than group.
_ENCLOSURES = {"⌊": "an integer part", "⌈": "an integer part", "⟨": "angle brackets"}
_SIGNS_ALONE = "signs with no numbers"
_OPAQUE = {
    "dots": "an ellipsis",
    "infinity": "infinity",
    "matrix": "a matrix",
    "unit": "a ditto mark",
    "stack": "expressions set one above the other",
}
_STARTS = frozenset(
    "num exact letter open frac sqrt binom func big unit phrase words dots presup infinity det matrix".split()
    + "presub figure marked stack".split()
)


def parse(lexemes: list[Lexeme], style: Style, doubts: list[str]) -> Node:
    """The tree of `lexemes`. Reasons to doubt the reading are added to `doubts`."""
    return Parser(lexemes, style, doubts).whole()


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
        if len(lexemes) > 1 and lexemes[-1].kind in ("point", "sep"):
            lexemes = lexemes[:-1]  # The sentence's own stop, set inside the braces.
        if any(lexeme.kind == "env" for lexeme in lexemes):
            lexemes = layout.with_matrices(lexemes)
        parser = Parser(lexemes, self.style, self.doubts, self.depth)
        parser.differentials = self.differentials
        items = [parser.quotient()]
        while parser.next.kind == "sep":
            parser.take()
            items.append(parser.quotient())
        if parser.next.kind != "end":
            raise parser.unexpected()
        if len(items) == 1:
            return items[0]
        return Node("opaque", tuple(items), "a list of values", items[0].start, items[-1].end)

    def whole(self) -> Node:
        if self.lexemes and all(lexeme.text in ("+", "-") for lexeme in self.lexemes):
            return Node("opaque", (), _SIGNS_ALONE, self.next.start, self.lexemes[-1].end)
        node = self.quotient()
        if self.next.kind != "end":
            raise self.unexpected()
        return node

    def quotient(self) -> Node:
        node = self.sum()
        if self.next.text == ":":
            self.take()
            divisor = self.sum()
            node = Node("frac", (node, divisor), None, node.start, divisor.end)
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
            if sign.text == OTHER_OPERATION:
                factors.append(self.signed(False))
                reason = "an operation that is not one of arithmetic"
                factors = [
                    Node("opaque", tuple(factors), reason, factors[0].start, factors[-1].end)
                ]
                continue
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
            elif kind == "degree" and node.kind == "sym" and self.next.kind == "letter":
                node = Node("opaque", (node,), "a ring between letters", node.start, mark.end)
            elif kind == "degree":
                node = numbers.angle(self, node, mark)
            else:
                node = Node(
                    "opaque", (node,), "a prime or subscript on an expression", node.start, mark.end
                )
        if self.next.text in ("|", "]") and self._limits_follow():
            self.take()
            self.scripts()
            reason = "limits after an expression"
            node = Node("opaque", (node,), reason, node.start, self.peek(-1).end)
        self.depth -= 1
        return node

    def _limits_follow(self) -> bool:
        """A bar or a bracket with limits and no partner: how far back it reaches is not printed."""
        if self.peek(1).kind not in ("sub", "sup"):
            return False
        if self.next.text == "|":
            return not self.open_bars
        return not any(lexeme.text == "[" for lexeme in self.lexemes[: self.position])

    def power(self, base: Node, script: Lexeme) -> Node:
        if [lexeme.spelling for lexeme in script.args[0]] in _RAISED_MARKS:
            return Node("opaque", (base,), "a raised sign that is no power", base.start, script.end)
        return Node("pow", (base, self.inner(script.args[0])), None, base.start, script.end)

    def _primary(self) -> Node:
        kind = self.next.kind
        if kind == "sub" and self.peek(1).kind == "letter":
            kind = self.next.kind = "presub"
        if kind == "letter" or kind in names.PRESCRIPTS:
            return self._symbol()
        if kind not in _STARTS and kind != "bar":
            raise self.unexpected()
        lexeme = self.take()
        span = lexeme.start, lexeme.end
        if kind == "num":
            return numbers.number(self, lexeme)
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
            if lexeme.text != "|" or self.next.text != "|":
                return Node("opaque", (body,), "double bars", lexeme.start, self.take().end)
            return Node("call", (body,), "abs", lexeme.start, self.take().end)
        if kind == "exact" or (kind == "unit" and lexeme.value):
            return Node(kind, (), lexeme.value, *span)
        if kind == "figure":
            return names.figure(self, lexeme)
        if kind == "marked":
            return Node("opaque", (), lexeme.value, *span)
        return Node("opaque", (), _OPAQUE.get(kind) or f"the words {lexeme.text!r}", *span)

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
        count = 0
        while self.peek(count).text in ("+", "-"):
            count += 1
        if count and self.peek(count).kind == "close":
            end = [self.take() for _ in range(count + 1)][-1].end
            return Node("opaque", (), _SIGNS_ALONE, opener.start, end)
        items, closer = self._list(opener)
        if opener.text in _ENCLOSURES:
            return Node("opaque", tuple(items), _ENCLOSURES[opener.text], opener.start, closer.end)
        if len(items) > 1:
            return Node("opaque", tuple(items), LIST, opener.start, closer.end)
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
        style, first = self.style, self.next
        if names.differential_of_expression(self, style):
            self.take()
            self.scripts()
            self.pass_point()
            operand = self.factor()
            reason = "the differential of an expression"
            return Node("opaque", (operand,), reason, first.start, operand.end)
        name, letter, start, exponent = names.read_name(self, style)
        end = self.peek(-1).end
        is_upright_e = name == "e" and first.value == UPRIGHT and name not in style.names
        if is_upright_e or (
            name in ("pi", style.base, style.imaginary)
            and name not in style.stated.get("numbers", ())
        ):
            node = Node(
                "const",
                (),
                "pi" if name == "pi" else "i" if name == style.imaginary else "e",
                start,
                end,
            )
        else:
            node = Node(
                "sym", (), name, start, end if exponent is None else min(end, exponent.start)
            )
        if letter in style.unbracketed and self.next.kind in ("letter", "num", "frac"):
            node = self._applied_without_bracket(name, start)
            end = node.end
        elif self.next.text == "(" and self.next.spelling != FENCE and node.kind == "sym":
            is_marked = name.partition(letter)[2][:1] in ("_", "'", "^")
            is_function = {letter, name} & (style.functions | style.unbracketed) or (
                is_marked and letter in style.marked_functions
            )
            declared = bool(is_function) and (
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
        raised = self.power(node, exponent)
        return Node(raised.kind, raised.args, raised.value, start, end)

    def _applied_without_bracket(self, name: str, start: int) -> Node:
        argument = self.factor()
        ends = self.next.kind != "letter" or self.next.text in {"d", *self.style.unbracketed}
        if ends and argument.kind in ("sym", "num", "frac"):
            return Node("apply", (argument,), name, start, argument.end)
        reason = "a function whose argument has no marked end"
        return Node("opaque", (argument,), reason, start, argument.end)

    def _arguments_follow(self) -> bool:
        """Nobody brackets a lone letter, or a list, in order to multiply by it."""
        if self.peek(1).kind == "letter" and self.peek(2).text == ")":
            return True
        offset = 1
        while self.peek(offset).kind not in ("open", "close", "end", "sep"):
            offset += 1
        return self.peek(offset).kind == "sep"
