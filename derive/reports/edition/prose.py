"""Words for pdflatex: they may break anywhere a line ends, and need no font that it lacks."""

from __future__ import annotations

import re
import unicodedata

from derive.reading import vocabulary
from derive.reports.safe import tex_text

_SYMBOLS = {
    "≤": "leq", "≥": "geq", "≦": "leqq", "≧": "geqq", "≠": "neq", "≈": "approx", "∼": "sim",
    "∾": "sim", "∽": "backsim", "≅": "cong", "≡": "equiv", "∞": "infty", "√": "surd", "∑": "sum",
    "∏": "prod", "→": "to", "←": "leftarrow", "÷": "div", "∓": "mp", "∠": "angle", "∢": "sphericalangle",
    "△": "triangle", "⊥": "perp", "∥": "parallel", "∴": "therefore", "⋅": "cdot", "∙": "cdot",
    "∇": "nabla", "∈": "in", "∅": "varnothing", "⌀": "varnothing", "○": "circ", "ς": "varsigma",
}  # fmt: skip
_SPELLINGS = {"′": "'", "‘": "`", "‚": ",", "⁄": "/", "‒": "--", "―": "---", "‐": "-", "ſ": "s"}
#: LaTeX's own UTF-8 support sets these in T1 and TS1 fonts.
_KNOWN = frozenset("¡¢£¥©«¬®¶»¿†‡•‰‹›€ŒœŁłĐđı")
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328",
        "`'^~=u.\"rHvck",
        strict=True,
    )
)
#: Greek capitals that TeX takes from the Latin alphabet.
_LOOKALIKES = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
_GREEK = "|".join(name[1:] for name in vocabulary.GREEK if name.startswith("\\") and len(name) > 2)
_STEM = rf"(?:{_GREEK}|[A-Za-z])"
#: A name as messages spell it, such as sigma_b, or a power such as length^-1.
_IN_MESSAGES = re.compile(
    rf"(?<![\w/\\-])({_STEM})((?:_[A-Za-z0-9]+)+)\b|(?<=\w)\^(-?\d+)|\\({_GREEK})\b"
)


def _sign(sign: str) -> str:
    if "(U+" not in (tex := tex_text(sign)):
        return tex
    if sign in _KNOWN:
        return sign
    if name := _SYMBOLS.get(sign) or vocabulary.GREEK.get(sign):
        return f"\\ensuremath{{\\{name}}}"
    if spelled := _SPELLINGS.get(sign) or _LOOKALIKES.get(sign):
        return spelled
    if unicodedata.combining(sign):
        return ""
    parts = unicodedata.normalize("NFKD", sign)
    if parts == sign:
        return "\\ensuremath{\\square}"
    if len(parts) == 2 and parts[0].isascii() and parts[0].isalpha() and parts[1] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1]]}{{{parts[0]}}}"
    plain, kind = "".join(map(_sign, parts)), unicodedata.decomposition(sign).split()[0]
    scripts = {"<sub>": "\\textsubscript", "<super>": "\\textsuperscript"}
    return (
        f"{scripts[kind]}{{{plain}}}" if kind in scripts else "\\," * (kind == "<fraction>") + plain
    )


def settable(tex: str) -> str:
    """With the nearest sign that pdflatex has for each that tex_text gave by its code."""
    return re.sub(r"\(U\+([0-9A-F]{4,5})\)", lambda code: _sign(chr(int(code[1], 16))), tex)


def words(text: str) -> str:
    """A long word, such as a path, may break after a stroke or after twenty signs."""
    return " ".join(
        "\\allowbreak{}".join(map(tex_text, re.findall(r"[^/]{1,20}/?|/", word)))
        if len(word) > 30
        else tex_text(word)
        for word in text.split(" ")
    )


def message(text: str) -> str:
    """One of Derive's own, with the author's letters set as letters."""

    def letter(name: str) -> str:
        return f"\\{name} " if f"\\{name}" in vocabulary.GREEK else name

    parts, at = [], 0
    for found in _IN_MESSAGES.finditer(text):
        stem, scripts, power, greek = found.groups()
        below = ",".join(map(letter, (scripts or "").split("_")[1:]))
        tex = f"^{{{power}}}" if power else f"{letter(stem)}_{{{below}}}"
        tex = letter(greek) if greek else tex
        parts += [words(text[at : found.start()]), f"\\ensuremath{{{tex}}}"]
        at = found.end()
    return "".join(parts) + words(text[at:])
