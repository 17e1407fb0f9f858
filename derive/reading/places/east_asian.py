"""How well bytes read as Chinese, Japanese or Korean, even where only a sign or two shows it."""

from __future__ import annotations

from derive.basics.regexes import regex

#: For each family of encodings, the codes of its signs and of the characters in everyday use. The
#: smaller a script, the less likely it is that chance falls on it, and the more a code weighs.
_EVERYDAY = {
    ("gbk", "gb18030"): ((0xA1A1, 0xA3FE, 2.0), (0xA6A1, 0xA6D8, 2.0), (0xB0A1, 0xD7F9, 2.0)),
    ("cp950", "big5hkscs"): ((0xA140, 0xA373, 2.0), (0xA440, 0xC67E, 1.95)),
    ("cp932", "shift_jis"): ((0x8140, 0x829A, 2.0), (0x829F, 0x83D6, 2.2), (0x889F, 0x9872, 2.0)),
    ("euc_jp",): ((0xA1A1, 0xA3FE, 2.0), (0xA4A1, 0xA5F6, 2.2), (0xB0A1, 0xCFD3, 2.0)),
    ("cp949",): ((0xA1A1, 0xA3FE, 2.0), (0xA5C1, 0xA5F8, 2.0), (0xB0A1, 0xC8FE, 2.1)),
}
#: Their signs have different codes, so an operator between two operands tells them apart.
_OPERATOR = regex(r"(?<=[\w)])\s{0,3}[×÷＝－−＋]\s{0,3}(?=[\d(])")
#: These shift in and out of their script with escapes, and pass for ASCII.
_SHIFTING = {b"\x1b$B": "iso2022_jp", b"\x1b$@": "iso2022_jp", b"\x1b$)C": "iso2022_kr"}


def shifting_codec(data: bytes) -> str | None:
    return next((codec for shift, codec in _SHIFTING.items() if shift in data), None)


def _weight(text: str, at: int, codec: str, ranges: tuple[tuple[int, int, float], ...]) -> float:
    before, sign, after = text[at - 1], text[at], text[at + 1]
    if sign == "\ufffd":
        return -6
    code = sign.encode(codec, "replace")
    if len(code) != 2 or (codec in ("gbk", "gb18030", "cp949") and code[1] < 0xA1):
        return -1
    weight = next((w for low, high, w in ranges if low <= int.from_bytes(code) <= high), 0.0)
    # Its second byte, taken for a backslash, would hide the formula that follows.
    if code[1] > 127 or (code.endswith(b"\\") and after == "$"):
        return 2 * weight
    # A Western sign and the letter after it, as in "°C" or "a·b", may pass for one such character.
    return min(weight, 1 if before.isascii() and before.isalnum() else 1.9)


def scores(sample: bytes) -> dict[str, float]:
    """By codec. Text that suits one has about 2 for each byte beyond ASCII."""
    found = {}
    for family, ranges in _EVERYDAY.items():
        for codec in family:
            text = f" {sample.decode(codec, 'replace')} "
            weights = (
                _weight(text, i, codec, ranges) for i, c in enumerate(text) if not c.isascii()
            )
            found[codec] = sum(weights) + 3 * len(_OPERATOR.findall(text))
    return found
