"""TeX tokens to the signs of a formula: numbers, letters, operators, fractions, units, words."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

from derive.basics import limits
from derive.errors import Unreadable
from derive.reading import vocabulary as words
from derive.reading.formulas import marks, operators, raised
from derive.reading.formulas.digits import lex_barred_logarithm, lex_decimals_after_mark, lex_number
from derive.reading.formulas.lexemes import OPERAND_ENDS, RAISED_UNIT, Lexeme, name_of
from derive.reading.formulas.money import with_money
from derive.reading.formulas.phrases import add_phrase, add_unit, settle_ohms
from derive.reading.notation import Style
from derive.reading.numerals import RAISED
from derive.reading.tokens import (
    BOUNDARY,
    FAULT,
    JOINT,
    Token,
    TokenStream,
    is_digits,
    pinned,
    spell,
)
from derive.reading.typography import LAYOUT, SMALL_SPACES, SPELLINGS, TEXT, spelled_letter
from derive.reading.units import parse_unit

_ENVIRONMENT_ARGUMENTS = {
    "array": "om",
    "alignedat": "om",
    "alignat": "m",
    "alignat*": "m",
    "tabular": "om",
}
_PLAIN_FUNCTIONS = frozenset(words.FUNCTIONS) - {"tg", "ln", "lg", "sec"} | {
    "sech",
    "csch",
    "cosech",
}
_INFIXES = {"\\over": "frac", "\\choose": "binom", "\\atop": "stack"}
#: Signs that are the same whatever stands beside them.
_SIMPLE = frozenset("+-()[]/&")
_DOTS = frozenset(["\\cdot", "·"])


def lex(tokens: Sequence[Token], style: Style) -> list[Lexeme]:
    if len(tokens) > limits.FORMULA_TOKENS:
        raise Unreadable(f"the formula has more than {limits.FORMULA_TOKENS} signs")
    return with_money(_Lexer(tokens, style, 0).sequence(""), tokens)


class _Lexer:
    def __init__(self, tokens: Sequence[Token], style: Style, depth: int) -> None:
        self.stream = TokenStream(())
        self.stream.push(tokens)
        self.style = style
        self.depth = depth
        #: The delimiters after each open \left; None where it is invisible.
        self.lefts: list[Lexeme | None] = []

    def sequence(self, closer: str, out: list[Lexeme] | None = None) -> list[Lexeme]:
        """Lex up to `closer`. Braces that are no argument print nothing, so they group nothing."""
        self.depth += 1
        if self.depth > limits.NESTING:
            raise Unreadable(f"nested more than {limits.NESTING} deep")
        out = [] if out is None else out
        pending, first, spaced = self.stream.pending, len(out), False
        while pending:
            token = pending.pop()
            text = token.text
            if text in SMALL_SPACES:
                spaced = True
                continue
            if text == closer:
                self.stream.last_end = token.end
                break
            count = len(out)
            self._token(token, out)
            if len(out) > count:
                out[count].spaced, spaced = spaced, False
        else:
            if closer:
                raise Unreadable("a brace is never closed" if closer == "}" else "\\end is missing")
        self.depth -= 1
        for index in range(first, len(out)):
            if out[index].text == "stack" and any(x.kind == "rel" for x in out[first:index]):
                out[index].kind = "row"  # Two equations, one above the other.
            elif out[index].kind == "infix":
                whole = Lexeme(out[index].text, "", out[first].start, out[-1].end)
                whole.args = (out[first:index], out[index + 1 :])
                out[first:] = [whole]
                break
        return out

    def _token(self, token: Token, out: list[Lexeme]) -> None:
        text, start, end, _ = token
        first = text[0]
        if "0" <= first <= "9":
            lex_number(token, self.stream, self.style, out)
        elif text in words.SIGNS:
            self._sign(token, out)
        elif first.isascii() and first.isalpha():
            self._letters(token, out)
        elif text == "{":
            self._group(token, out)
        elif text in ("^", "_"):
            self._script(token, out)
        elif text in words.GREEK:
            out.append(Lexeme("letter", words.GREEK[text], start, end, text))
            if self.style.si and out[-1].text == "Omega":
                settle_ohms(out)
        elif first == "\\":
            self._command(token, out)
        elif text == "}":
            raise Unreadable("a closing brace has no opening one")
        elif text != "$":
            self._unicode(token, out)

    def _sign(self, token: Token, out: list[Lexeme]) -> None:
        text, start, end, _ = token
        kind, meaning = words.SIGNS[text]
        if text in _SIMPLE:
            out.append(Lexeme(kind, meaning, start, end, text))
            return
        following = self.stream.pending[-1].text if self.stream.pending else ""
        previous = out[-1] if out else None
        after_operand = previous is not None and previous.kind in OPERAND_ENDS
        if previous and (previous.kind in ("degree", "prime") or previous.spelling == RAISED_UNIT):
            if lex_decimals_after_mark(token, self.stream, self.style, out):
                return
        if previous and previous.kind == "op" and previous.text == meaning == ":":
            out[-1] = Lexeme("rel", "=", previous.start, end, "∷")
            return
        if following == "_" and text in words.LINES:
            kind, meaning = "figure", "line"  # The plural, as in "the ⊥s".
        is_mark = text == "." or (text in _DOTS and self.style.decimal == RAISED)
        if is_mark and not after_operand and (is_digits(following) or following == "\\dot"):
            if not (previous and previous.kind in ("point", "dots")):
                self.stream.push([token])
                lex_number(Token("", start, start), self.stream, self.style, out)
                return
        if previous and kind == "point" and previous.kind in ("point", "dots"):
            if previous.kind == "point" or previous.spelling == ".":
                previous.kind, previous.text, previous.end = "dots", "…", end
                previous.value = (previous.value or 1) + 1
                return
        if previous and kind == "rel" and previous.kind == "unknown" and previous.text == "\\not":
            sign, spelling = ("≠", "\\neq") if meaning == "=" else ("?", f"\\not{text}")
            out[-1] = Lexeme("rel", sign, previous.start, end, spelling)
        elif (
            previous
            and meaning == "="
            and previous.text in ("<", ">", "!")
            and previous.end == start
        ):
            if previous.text == "!":
                previous.doubt = "!= may mean a factorial or 'not equal'"
                out.append(Lexeme(kind, meaning, start, end))
            else:
                out[-1] = Lexeme("rel", "≤" if previous.text == "<" else "≥", previous.start, end)
        else:
            out.append(Lexeme(kind, meaning, start, end, text))

    def _letters(self, token: Token, out: list[Lexeme]) -> None:
        text, start, end, literal = token
        after_number = bool(out) and out[-1].kind == "num"
        if after_number and text in self.style.bare_units and (unit := parse_unit(text)):
            add_unit(out, text, unit, start, end)
        elif len(text) == 1 or text in self.style.names:
            out.append(Lexeme("letter", text, start, end))
        elif text in _PLAIN_FUNCTIONS:
            operators.add_operator(out, text, start, end)
        else:
            for offset, letter in enumerate(text):
                span = (start + offset, start + offset + 1) if literal else (start, end)
                out.append(Lexeme("letter", letter, *span))
            if len(text) > 1 and parse_unit(text) and len(out) > len(text):
                if out[-len(text) - 1].kind == "num":
                    out[-1].value = "unit?"

    def _group(self, token: Token, out: list[Lexeme]) -> None:
        if name := operators.take_name(self.stream, "\\rm"):
            self._words(token._replace(text="\\mathrm"), name, out)
            return
        count = len(out)
        self.sequence("}", out)
        follows = self.stream.pending[-1].text if self.stream.pending else ""
        if len(out) == count and follows in ("^", "_"):
            self._script(self.stream.pending.pop(), out)
            if out[-1].kind in ("sup", "sub"):
                out[-1].start = token.start
                if not marks.belongs_to_the_left(out, self.stream.pending):
                    out[-1].kind = "pre" + out[-1].kind
        elif len(out) > count + 1 and any(lexeme.kind == "func" for lexeme in out[count:]):
            if follows == "^" or operators.argument_ahead(self.stream.pending)[0]:
                out[count:] = marks.fenced(out[count:])

    def argument(self, command: Token) -> list[Lexeme]:
        if self.stream.accept("{"):
            return self.sequence("}")
        tokens = self.stream.argument()
        if not tokens:
            raise Unreadable(f"{command.text} lacks an argument")
        out: list[Lexeme] = []
        if tokens[0].text[0] == "\\":
            self.depth += 1
            if self.depth > limits.NESTING:
                raise Unreadable(f"nested more than {limits.NESTING} deep")
            self._token(tokens[0], out)
            self.depth -= 1
            return out
        return _Lexer(tokens, self.style, self.depth).sequence("")

    def _compound(self, kind: str, token: Token, count: int, out: list[Lexeme]) -> Lexeme:
        args = tuple([self.argument(token) for _ in range(count)])
        lexeme = Lexeme(kind, "", token.start, max(self.stream.last_end, token.end), token.text)
        lexeme.args = args
        out.append(lexeme)
        return lexeme

    def _script(self, token: Token, out: list[Lexeme]) -> None:
        script = self._compound("sup" if token.text == "^" else "sub", token, 1, out)
        inner, pending = script.args[0], self.stream.pending
        if inner and inner[-1].kind == "num" and inner[-1].end == script.end:
            if pending and is_digits(pending[-1].text):
                script.doubt = "a digit follows a script of one digit; braces may be missing"
        if script.kind == "sub":
            raised.settle_shilling_fraction(out)
        elif not raised.settle_raised_unit(out, self.style):
            marks.settle_superscript(out)

    def _command(self, token: Token, out: list[Lexeme]) -> None:
        text, start, end, _ = token
        stream = self.stream
        if text in words.FRACTIONS or text in words.BINOMIALS:
            self._compound("frac" if text in words.FRACTIONS else "binom", token, 2, out)
        elif text in words.SIZERS:
            self._sized(token, out)
        elif text == "\\genfrac":
            self._general_fraction(token, out)
        elif text == "\\underline" and stream.accept("{"):
            self._underlined(token, out)
        elif text in words.STRIKES:
            self._struck(token, out)
        elif text == "\\mathop" and (name := operators.take_name(stream, "{")):
            self._words(token._replace(text="\\operatorname"), name, out)
        elif text in LAYOUT:
            stream.skip(LAYOUT[text])
        elif text in TEXT or text.endswith("intertext"):
            stream.skip("s" + TEXT.get(text, ""))
            self._text(token, out)
        elif text in ("\\sqrt", "\\surd"):
            index = stream.optional() if text == "\\sqrt" else None
            self._root(token, _Lexer(index or [], self.style, self.depth).sequence(""), out)
        elif text[1:] in words.FUNCTIONS:
            operators.add_operator(out, text[1:], start, end)
        elif text == "\\nabla":
            operators.add_operator(out, "∇", start, end)
        elif text in words.DECORATIONS:
            self._decorated(token, out)
        elif text in ("\\\\", "\\cr", JOINT):
            if text == "\\\\" and stream.pending and stream.pending[-1].text in ("[", "*"):
                stream.skip("so")
            out.append(Lexeme("row", text, start, end))
        elif text == "\\begin":
            self._environment(token, out)
        elif text in ("\\tag", "\\eqno", "\\leqno"):
            is_bare = bool(stream.accept("*")) or text != "\\tag"
            label = stream.argument() if text == "\\tag" else [*reversed(stream.pending)]
            if text != "\\tag":
                stream.pending.clear()
            printed = spell(label or [])
            number = re.sub(r"\\[A-Za-z]+|\W", "", printed)
            out.append(Lexeme("tag", number, start, end, printed if is_bare else f"({printed})"))
        elif text in _INFIXES:
            out.append(Lexeme("infix", _INFIXES[text], start, end))
        elif text in ("\\pmod", "\\mod", "\\bmod"):
            word = self._compound("words", token, text == "\\pmod", out)
            word.text, word.value = "mod", "operand"
        elif text in operators.COMMANDS:
            if operators.argument_ahead(stream.pending)[0]:
                operators.add_operator(out, text[1:], start, end)
            else:
                out.append(Lexeme("letter", text[1:], start, end))
        elif text in ("\\ce", "\\chem"):
            out.append(
                Lexeme("letter", spell(stream.argument() or [token]), start, stream.last_end)
            )
        elif text == "\\hdotsfor":
            stream.skip("om")
            out.append(Lexeme("dots", "…", start, stream.last_end))
        elif text == "\\S":
            # A reference to a section runs to the end of its column.
            while stream.pending and stream.pending[-1].text not in (
                "&",
                "\\\\",
                "\\end",
                "}",
                ")",
            ):
                stream.take()
            out.append(Lexeme("aside", "§", start, max(stream.last_end, end)))
        elif text == "\\substack":
            out += self.argument(token)
        elif text in ("\\underbrace", "\\overbrace"):
            out += self.argument(token)
            if stream.accept("_") or stream.accept("^"):
                stream.argument()
        elif text in ("\\stackrel", "\\overset", "\\underset"):
            remark = spell(stream.argument() or [])
            if remark.startswith(words.SIC):
                stream.push(stream.argument() or [])
            else:
                inner = self.argument(token)
                out += marks.stacked(remark, inner, start, max(stream.last_end, end))
        elif text == "\\&" and stream.accept("c"):
            stream.accept(".")
            out.append(Lexeme("dots", "…", start, stream.last_end))
        elif text in SPELLINGS and (letter := spelled_letter(token, stream)):
            out.append(Lexeme("letter", letter, start, max(stream.last_end, end)))
        elif text.startswith(FAULT):
            raise Unreadable(text[len(FAULT) :])
        elif text not in (BOUNDARY, "\\$", "\\pounds", "\\(", "\\)"):
            out.append(Lexeme("unknown", text, start, end))

    def _root(self, token: Token, index: list[Lexeme], out: list[Lexeme]) -> None:
        stream, body = self.stream, None
        if token.text != "\\sqrt":
            # A bare radical sign covers the bracket or the whole number after it.
            stream.accept(" ")
            if (bracketed := stream.bracketed()) is not None:
                body = _Lexer(bracketed, self.style, self.depth).sequence("")
            elif stream.pending and is_digits(stream.pending[-1].text):
                body = []
                lex_number(stream.pending.pop(), stream, self.style, body)
        body = self.argument(token) if body is None else body
        out.append(Lexeme("sqrt", "", token.start, max(stream.last_end, token.end)))
        out[-1].args = (body, index)

    def _sized(self, token: Token, out: list[Lexeme]) -> None:
        sign = (self.stream.argument() or [token])[0]
        kind, meaning = words.SIGNS.get(sign.text, ("unknown", sign.text))
        lexeme = (
            None if sign.text == "." else Lexeme(kind, meaning, token.start, sign.end, sign.text)
        )
        if token.text == "\\left":
            self.lefts.append(lexeme)
        elif token.text == "\\right" and self.lefts:
            left = self.lefts.pop()
            # A brace on one side only gathers rows; it is no bracket.
            if left is None and meaning == "}":
                return
            if lexeme is None and left is not None and left.text == "{":
                left.kind = "gather"
        if lexeme:
            out.append(lexeme)

    def _general_fraction(self, token: Token, out: list[Lexeme]) -> None:
        left, right, rule, _ = (spell(self.stream.argument() or []).strip() for _ in range(4))
        is_ruled = not re.fullmatch(r"0[.0]* ?[a-z]*", rule)
        if is_ruled and (left or right):
            raise Unreadable("a fraction with brackets of its own may be some other symbol")
        kind = "frac" if is_ruled else "binom" if left + right == "()" else "stack"
        self._compound(kind, token, 2, out)

    def _underlined(self, token: Token, out: list[Lexeme]) -> None:
        count = len(out)
        self.sequence("}", out)
        out[count:] = marks.underlined(out[count:], token.start, self.stream.last_end)

    def _struck(self, token: Token, out: list[Lexeme]) -> None:
        """What is cancelled still counts. Not so a struck sign or digit, or one with a replacement."""
        inner, pending = self.argument(token), self.stream.pending
        is_digit = bool(out and inner) and out[-1].kind == inner[0].kind == "num"
        is_replaced = bool(pending) and (
            pending[-1].text in ("^", "_") or is_digits(pending[-1].text)
        )
        if is_digit or is_replaced or not any(each.kind in OPERAND_ENDS for each in inner):
            inner = [Lexeme("unknown", token.text, token.start, self.stream.last_end)]
        out += inner

    def _decorated(self, token: Token, out: list[Lexeme]) -> None:
        inner = self.argument(token)
        start, end = token.start, max(self.stream.last_end, token.end)
        suffix, name = words.DECORATIONS[token.text], name_of(inner).rstrip(".")
        if suffix == "frak" and (known := operators.fraktur_function(name)):
            operators.add_operator(out, known, start, end)
        elif suffix == "bar" and (
            logarithm := lex_barred_logarithm(inner, start, self.stream, self.style)
        ):
            out += logarithm
        else:
            out += marks.decorated(token.text, inner, start, end)

    def _environment(self, token: Token, out: list[Lexeme]) -> None:
        name = spell(self.stream.argument() or [])
        if name in ("aligned", "gathered") and len(option := self.stream.optional() or []) > 1:
            raise Unreadable(f"[{spell(option)}] is not an option of {name}")
        self.stream.skip(_ENVIRONMENT_ARGUMENTS.get(name, ""))
        body = self.sequence("\\end")
        self.stream.argument()
        out.append(Lexeme("env", name, token.start, self.stream.last_end))
        out[-1].args = (body,)

    def _text(self, command: Token, out: list[Lexeme]) -> None:
        tokens = self.stream.argument()
        if tokens is None:
            raise Unreadable(f"{command.text} lacks an argument, or its brace is never closed")
        self._words(command, tokens, out)

    def _words(self, command: Token, tokens: list[Token], out: list[Lexeme]) -> None:
        count, end = len(out), max(self.stream.last_end, command.end)
        if operators.names_operator(command.text, tokens, self.stream.pending):
            name = operators.bare_name(tokens)
            follows = ("num", "unit") if operators.known_function(name) else OPERAND_ENDS
            is_unit = out and out[-1].kind in follows and parse_unit(name, self.style.si)
            if name not in self.style.names and not (is_unit and "operator" not in command.text):
                operators.add_operator(out, name, command.start, end)
                return
        inner, phrase = TokenStream(tokens), list[Token]()
        while (token := inner.take()) is not None:
            text = token.text
            if text == "$":
                add_phrase(out, phrase, command.text, self.style)
                phrase = []
                _Lexer(inner.until("$") or [], self.style, self.depth).sequence("", out)
            elif text in SMALL_SPACES or text in ("\\quad", "\\qquad"):
                phrase.append(token._replace(text=" "))
            elif text in SPELLINGS:
                phrase += pinned(spelled_letter(token, inner), token.start, inner.last_end)
            elif text.startswith(FAULT):
                raise Unreadable(text[len(FAULT) :])
            elif text[0] == "\\":
                inner.skip(LAYOUT.get(text) or TEXT.get(text, ""))
                phrase += pinned({"\\%": "%", "\\cdot": "·"}.get(text, ""), token.start, token.end)
            elif text not in "{}":
                phrase.append(token)
        add_phrase(out, phrase, command.text, self.style)
        if "intertext" in command.text:
            aside = " ".join(lexeme.text for lexeme in out[count:] if lexeme.kind == "words")
            out[count:] = [Lexeme("aside", aside, command.start, end)]
        elif len(out) > count:
            out[count].start, out[-1].end = command.start, end

    def _unicode(self, token: Token, out: list[Lexeme]) -> None:
        text, start, end, _ = token
        pending = self.stream.pending
        for table, kind in ((words.SUPERSCRIPTS, "sup"), (words.SUBSCRIPTS, "sub")):
            if text in table:
                script = table[text]
                while pending and pending[-1].text in table:
                    end = pending[-1].end
                    script += table[pending.pop().text]
                self.stream.push(pinned(f"{'^' if kind == 'sup' else '_'}{{{script}}}", start, end))
                return
        plain = unicodedata.normalize("NFKC", text)
        if text in words.VULGAR_FRACTIONS:
            self.stream.push(pinned("\\frac{{{}}}{{{}}}".format(*plain.split("⁄")), start, end))
        elif text in "√∛":
            self._root(token, lex(pinned("3" if text == "∛" else "", start, end), self.style), out)
        elif text == "∇":
            operators.add_operator(out, text, start, end)
        elif text == "„":
            add_phrase(out, [token], "\\text", self.style)
        elif text.isalpha() and len(plain) == 1:
            face = unicodedata.name(text, "")
            suffix = (
                "cal" if "SCRIPT" in face else "frak" if re.search("FRAKTUR|BLACK-L", face) else ""
            )
            out.append(Lexeme("letter", words.GREEK.get(plain, plain) + suffix, start, end))
        elif text not in "£\xad":
            out.append(Lexeme("unknown", text, start, end))
