"""Gather digits, marks and spaces into printed numbers."""

from __future__ import annotations

import re

from derive.basics.exact import Fraction
from derive.errors import Unreadable
from derive.reading.formulas.lexemes import BAR, Lexeme
from derive.reading.notation import Style
from derive.reading.numerals import RAISED, numeral, read_numeral
from derive.reading.tokens import SPACE, Token, TokenStream, is_digits, spell
from derive.reading.typography import SMALL_SPACES
from derive.reading.vocabulary import SIGNS

_MARKS = {",": ",", ".": ".", "\\cdot": RAISED, "·": RAISED}
_PERIOD_MARKS = ("\\dot", "\\overline", "\\bar")
_GOES_ON = frozenset([*_MARKS, *SMALL_SPACES, *_PERIOD_MARKS, "{"])
_ENDS = frozenset(SIGNS)


def _joint(ahead: list[str], so_far: str, style: Style) -> tuple[str, int] | None:
    """What joins the next digits to `so_far`, and how many tokens it takes."""
    mark, count = ahead[0], 1
    if mark == "{" and ahead[2] == "}":
        mark, count = ahead[1], 3
    if mark in _MARKS:
        if _MARKS[mark] == RAISED and (style.decimal != RAISED or RAISED in so_far):
            return None
        if mark == "." and style.variant == "point multiplies" and so_far:
            return None
        count += ahead[count] == "\\!" or (
            ahead[count] == SPACE
            and (count == 3 or mark == "\\cdot" or ahead[count + 1] in _PERIOD_MARKS)
        )
        joins = is_digits(ahead[count]) or ahead[count] in _PERIOD_MARKS
        return (_MARKS[mark], count) if joins else None
    if mark == SPACE and ahead[1] in _PERIOD_MARKS and style.decimal in so_far:
        return "", 1
    count = 0
    while count < 3 and ahead[count] in SMALL_SPACES:
        count += 1
    group = ahead[count]
    if not count or not is_digits(group):
        return None
    if style.decimal in so_far:
        grouped = len(re.split(r"\D", so_far)[-1]) >= 3 and (ahead[0] != SPACE or len(group) >= 3)
    else:
        grouped = len(group) == 3 and bool(re.fullmatch(r"[1-9]\d{0,2}(?: \d{3})*", so_far))
    return (" ", count) if grouped else None


def _starts_decimals(ahead: list[str], style: Style) -> bool:
    """Whether these tokens begin with the document's decimal mark and digits."""
    joint = _joint(ahead + [""] * 6, "", style)
    return joint is not None and joint[0] == style.decimal and is_digits([*ahead, ""][joint[1]])


def _recurring(head: str, stream: TokenStream) -> Fraction:
    """A decimal whose period carries a bar, or a dot on its first and last digit."""
    period = ""
    while stream.pending and stream.pending[-1].text in _PERIOD_MARKS:
        stream.take()
        period += spell(stream.argument() or [])
        while stream.pending and is_digits(stream.pending[-1].text):
            period += stream.pending.pop().text
    parts = re.split(f"[,.{RAISED}]", head)
    if len(parts) != 2 or not is_digits(period):
        raise Unreadable("a mark over digits that is not a recurring decimal")
    start = numeral(f"{parts[0] or 0}.{parts[1]}".replace(" ", ""))
    return start.value + start.step * numeral(period).value / numeral("9" * len(period)).value


def lex_number(token: Token, stream: TokenStream, style: Style, out: list[Lexeme]) -> None:
    """Read the number that starts with `token`. Digits that form a list become several."""
    pending, text, end = stream.pending, token.text, token.end
    parts = [token]
    if text and (
        not pending
        or pending[-1].text not in _GOES_ON
        or (pending[-1].text == SPACE and len(pending) > 1 and pending[-2].text in _ENDS)
    ):
        stream.last_end = end
        out.append(Lexeme("num", text, token.start, end))
        out[-1].value = numeral(text)
        return
    while pending and pending[-1].text in _GOES_ON:
        joint = _joint([t.text for t in pending[:-7:-1]] + [""] * 5, text, style)
        if joint is None:
            break
        parts.append(pending[-1]._replace(text=joint[0]))
        del pending[-joint[1] :]
        text += joint[0]
        if is_digits(pending[-1].text):
            parts.append(pending.pop())
            text, end = text + parts[-1].text, parts[-1].end
        else:
            break
    stream.last_end = end
    if pending and pending[-1].text in _PERIOD_MARKS and not text.isdigit():
        if len(pending) > 2 and (
            is_digits(pending[-2].text) or any(is_digits(t.text) for t in pending[-4:-2])
        ):
            value = _recurring(text, stream)
            out.append(Lexeme("exact", text, token.start, stream.last_end))
            out[-1].value = value
            return
    found = read_numeral(text, style.decimal) if text[-1:].isdigit() else None
    if found:
        out.append(Lexeme("num", text, token.start, end))
        out[-1].value = found[0]
        if found[1]:
            out[-1].doubt = f"{text} does not use the document's decimal mark; --decimal settles it"
        return
    for part in parts:
        if part.text.isdigit():
            out.append(Lexeme("num", part.text, part.start, part.end))
            out[-1].value = numeral(part.text)
            out[-1].doubt = f"{text} may be one number or several"
        elif part.text.strip():
            out.append(
                Lexeme("sep" if part.text == "," else "point", part.text, part.start, part.end)
            )


def lex_barred_logarithm(
    characteristic: list[Lexeme], start: int, stream: TokenStream, style: Style
) -> list[Lexeme]:
    """A bar makes the characteristic of a logarithm negative, and leaves its mantissa positive."""
    ahead = [token.text for token in stream.pending[:-5:-1]]
    is_whole = [lexeme.kind == "num" and lexeme.value.whole for lexeme in characteristic]
    if is_whole != [True] or not _starts_decimals(ahead, style):
        return []
    end, mark = stream.last_end, stream.pending[-1].start
    out = [Lexeme("open", "(", start, start, BAR), Lexeme("op", "-", start, start, BAR)]
    out += [*characteristic, Lexeme("op", "+", end, end, BAR)]
    lex_number(Token("", mark, mark), stream, style, out)
    return [*out, Lexeme("close", ")", out[-1].end, out[-1].end, BAR)]


def lex_decimals_after_mark(
    token: Token, stream: TokenStream, style: Style, out: list[Lexeme]
) -> bool:
    """Take the decimals of 23°.5, 55''.3 or 0ᵐ,23 into the number before the mark, if such follow."""
    mark = _MARKS.get(token.text)
    if mark != style.decimal and not (mark == "." and style.decimal == RAISED):
        return False
    at = len(out) - 1
    while at and out[at].kind in ("degree", "prime", "unit"):
        at -= 1
    ahead = [each.text for each in stream.pending[:-5:-1]] + [""] * 4
    count = (ahead[0] == "}") + 1
    digits, after = ahead[count - 1 : count + 1]
    # With a mark of their own, the digits are the next angle of a list.
    is_angle = after == "^" or SIGNS.get(after, ("",))[0] in ("degree", "prime")
    number = out[at]
    if number.kind != "num" or not number.value.whole or not is_digits(digits) or is_angle:
        return False
    end = stream.pending.pop(-count).end
    number.value = numeral(f"{number.value.plain}.{digits}")
    if out[-1].kind == "degree":
        # The sign stays in the printed form, so that no repair sets plain digits in its place.
        number.value = number.value._replace(plain=number.value.plain.replace(".", "°."))
    number.text += mark + digits
    number.end = out[-1].end = stream.last_end = end
    return True
