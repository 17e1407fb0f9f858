"""Close up what OCR spells out sign by sign, and take off the escapes that Markdown adds."""

from __future__ import annotations

from derive.basics.regexes import regex
from derive.reading.document import Document, Formula
from derive.reading.ocr.digits import Habit, close_numbers, may_be_spaced
from derive.reading.tokens import SPACE, SPACE_IN_NUMBER, Token, is_digits, spell
from derive.reading.typography import SMALL_SPACES, TEXT
from derive.reading.vocabulary import FRACTIONS, FUNCTIONS, SIGNS

_PADDED = regex(r"[_^] \{ | [_^] |\\[A-Za-z]+\*? \{ \S+ |\{ \S \}|\} \{ ")
_SPELLED = regex(r"\{[ ~{]{0,8}(?:\\\w\w |\\[ ,;] ?)?[A-Za-z] [A-Za-z](?![A-Za-z])")
_NAMES = sorted((name for name in FUNCTIONS if len(name) > 2), key=len, reverse=True)
_SPELLED_NAME = regex("|".join(" ".join(name) for name in _NAMES))
_ESCAPED = regex(r"\\[_*]|\\\\[A-Za-z]{2}|\\sqrt ?(?:\(|\\left)|\\mathrm ?\{ ?(?:\W|\\[a-z]+) ?\}")
_NUMBER_AT_END = regex(r"(?:& ?&|[~&]|\\[ ;]) ?\( ?\d[\d .]*[a-z]? ?\) ?(?:$|\\\\|\\end)")
_HINT = regex(
    "|".join(each.pattern for each in (_PADDED, _SPELLED, _SPELLED_NAME, _ESCAPED, _NUMBER_AT_END))
)
#: A half-open interval.
_MIXED = regex(r"\[[^\]]*\)$|\([^)]*\]$")
_CLOSE_AFTER = frozenset("{ ^ _ ( [ \\!".split())
_CLOSE_BEFORE = frozenset("{ } ^ _ ( ) [ ] * \\! \\right".split())
_COMMON = FRACTIONS | {"\\times", "\\cdot", "\\sqrt", "\\left", "\\pi", "\\div", "\\text"}


def _joined(tokens: list[Token], text: str) -> Token:
    return Token(text, tokens[0].start, tokens[-1].end, False)


def _is_letter(text: str) -> bool:
    return len(text) == 1 and text.isalpha()


def _unescaped(tokens: list[Token]) -> list[Token]:
    texts = [token.text for token in tokens] + [""]
    commands = {text for text in texts if text[:1] == "\\" and text[1:].isalpha()}
    is_doubled = not commands and any(
        text == "\\\\" and f"\\{texts[at + 1]}" in _COMMON for at, text in enumerate(texts[:-1])
    )
    out: list[Token] = []
    for at, token in enumerate(tokens):
        text, following = token.text, texts[at + 1]
        if is_doubled and out and out[-1].text == "\\\\" and text.isalpha():
            out[-1] = _joined([out[-1], token], f"\\{text}")
        elif text == "\\*":
            out.append(_joined([token], "*"))
        elif text == "\\_" and _is_subscript(texts[at - 1], following):
            out.append(_joined([token], "_"))
        elif text == "\\sqrt" and "".join(texts[at + 1 : at + 4]).lstrip().startswith("("):
            # The bare radical sign covers the bracket after it.
            out.append(_joined([token], "\\surd"))
        elif text == "}" and (sign := _upright_sign(out)):
            del out[next(k for k in range(-1, -9, -1) if out[k].text == "\\mathrm") :]
            out.append(sign)
        else:
            out.append(token)
    return out


def _upright_sign(tokens: list[Token]) -> Token | None:
    """The sign in \\mathrm{=}, if the tokens end just before its closing brace."""
    last = [token for token in tokens[-8:] if token.text != SPACE][-3:]
    if [token.text for token in last[:2]] != ["\\mathrm", "{"] or len(last) < 3:
        return None
    return last[2] if SIGNS.get(last[2].text, ("",))[0] in ("rel", "op") else None


def _is_subscript(before: str, after: str) -> bool:
    """x\\_2 has a subscript. In dead\\_load, and in a blank to fill in, the stroke is printed."""
    has_base = before not in ("", SPACE, "\\_", "{") and not (before.isalpha() and len(before) > 2)
    return has_base and (after == "{" or after.isalnum() or after[1:].isalpha())


def _group_end(tokens: list[Token], opener: int) -> int:
    depth = 0
    for at in range(opener, min(opener + 600, len(tokens))):
        depth += (tokens[at].text == "{") - (tokens[at].text == "}")
        if not depth:
            return at
    return opener


def _close_words(body: list[Token], command: str) -> list[Token] | None:
    """The argument of \\mathrm { k g } or the like, if it is spelled out."""
    words = [token.text for token in body if token.text.isalpha()]
    if any(len(word) > 1 for word in words) or any(token.text == "$" for token in body):
        return None
    is_prose = not command.startswith(("\\math", "\\operatorname"))
    if is_prose and len(words) < (2 if body and body[0].text == SPACE else 3):
        return None
    out: list[Token] = []
    for token in (token for token in body if token.text != SPACE):
        if (out and token.text.isalpha() and out[-1].text.isalpha()) or (
            out and is_digits(token.text) and is_digits(out[-1].text)
        ):
            out[-1] = _joined([out[-1], token], out[-1].text + token.text)
        else:
            out.append(token)
    return out


def _closed_up(tokens: list[Token], is_padded: bool) -> list[Token]:
    """Join spelled words and names, and drop the padding, which TeX does not print."""
    out: list[Token] = []
    at, count = 0, len(tokens)
    while at < count:
        token = tokens[at]
        if token.text in TEXT:
            opener = at + 1
            while opener < count and tokens[opener].text in (SPACE, "*"):
                opener += 1
            if (end := _group_end(tokens, opener)) > opener:
                body = tokens[opener + 1 : end]
                out += [token, tokens[opener], *(_close_words(body, token.text) or body)]
                at = end
                token = tokens[end]
        elif _is_letter(token.text) and (name := _name_at(tokens, at)):
            last = at + 2 * len(name) - 2
            token, at = _joined(tokens[at : last + 1], f"\\{name}"), last
        elif is_padded and token.text == SPACE and out and at + 1 < count:
            if out[-1].text in _CLOSE_AFTER or tokens[at + 1].text in _CLOSE_BEFORE:
                at += 1
                continue
        out.append(token)
        at += 1
    return out


def _name_at(tokens: list[Token], at: int) -> str:
    """The function that is spelled out from here, if an argument follows it."""
    ahead = [token.text for token in tokens[at : at + 18]]
    match = _SPELLED_NAME.match("".join(ahead))
    if not match or "".join(ahead[: match.end()]) != match[0]:
        return ""
    following = next((text for text in ahead[match.end() :] if text not in (SPACE, "}")), "=")
    is_script = spell(tokens[max(at - 3, 0) : at]).strip(" {").endswith("_")
    has_argument = SIGNS.get(following, ("open",))[0] in ("open", "bar")
    return match[0].replace(" ", "") if has_argument and not is_script else ""


def _with_numbers_apart(tokens: list[Token]) -> list[Token]:
    """A number in brackets that is set off at the end of an equation is its number."""
    out, has_relation = list(tokens), False
    for at, token in enumerate(tokens):
        has_relation = token.text == "=" or (has_relation and token.text != "\\\\")
        if has_relation and token.text in ("&", "~", "\\ ", "\\;"):
            match = _NUMBER_AT_END.match(spell(tokens[at : at + 20]))
            before = [t.text for t in tokens[max(at - 6, 0) : at] if t.text not in SMALL_SPACES]
            if match and before and SIGNS.get(before[-1], ("",))[0] not in ("op", "rel"):
                out[at] = _joined([token], "\\quad")
    return out


def _tidied(tokens: list[Token], printed: str, habit: Habit, unclear: list[int]) -> list[Token]:
    is_padded = False
    if _HINT.search(printed):
        is_padded = bool(_PADDED.search(printed))
        if _ESCAPED.search(printed):
            tokens = _unescaped(tokens)
        tokens = _closed_up(tokens, is_padded)
        if _NUMBER_AT_END.search(printed):
            tokens = _with_numbers_apart(tokens)
    if may_be_spaced(printed):
        tokens = close_numbers(tokens, habit, is_padded, unclear)
    return tokens


def _closes_prose(formula: Formula, printed: str) -> bool:
    """Whether the formula's last sign closes a bracket that the prose before it opened."""
    opener = {")": "(", "]": "["}.get(printed[-1:])
    if not opener or formula.display or printed.count(opener) >= printed.count(printed[-1]):
        return False
    prose = formula.run_up.rpartition("\n\n")[2]
    is_plain = formula.tokens[-1].literal and "\\right" not in printed[-8:]
    return (
        is_plain and prose.count(opener) > prose.count(printed[-1]) and not _MIXED.search(printed)
    )


def _count_spaces(printed: str) -> int:
    return len(SPACE_IN_NUMBER.findall(printed))


def close_up(document: Document, language: str, decimal: str) -> None:
    """Give each formula and cell the tokens that a typist would have written.

    `language` and `decimal` are what the user states, or empty.
    """
    printed = [spell(formula.tokens) for formula in document.formulas]
    habit = Habit(printed, [each.before for each in document.formulas[:2000]], language, decimal)
    for formula, text in zip(document.formulas, printed, strict=True):
        unclear: list[int] = []
        tokens = _tidied(formula.tokens, text, habit, unclear)
        if tokens is not formula.tokens:
            formula.spells_numbers = _count_spaces(spell(tokens)) < _count_spaces(text)
            formula.tokens = tokens
        if _closes_prose(formula, text):
            formula.tokens = tokens[:-1]
        for place in unclear:
            formula.unclear[place] = "the spacing does not show whether its digits are one number"
    for cell in (cell for table in document.tables for row in table.rows for cell in row):
        # Outside a formula, digits that stand apart in a cell are several numbers.
        if len(cell.tokens) > 4 and cell.tokens[0].text in ("$", "\\("):
            cell.tokens = _tidied(cell.tokens, spell(cell.tokens), habit, [])
