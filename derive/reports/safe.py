"""Text from a document must stay text, in every output."""

from __future__ import annotations

import re
import unicodedata

from derive.reading.vocabulary import GREEK

_TEX = {
    "\\": r"\textbackslash{}", "{": r"\{", "}": r"\}", "$": r"\$", "&": r"\&", "#": r"\#", "_": r"\_",
    "%": r"\%", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "<": r"\textless{}",
    ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\textquotedbl{}", "[": "{[}", "]": "{]}",
    "„": r"\quotedblbase{}", "“": "``", "”": "''", "–": "--", "—": "---", "…": r"\dots{}", "’": "'",
    "−": "-", "·": r"\textperiodcentered{}", "²": r"\textsuperscript{2}", "³": r"\textsuperscript{3}",
    "°": r"\textdegree{}", "§": r"\S{}", "±": r"\textpm{}", "×": r"\texttimes{}",
    "∫": r"\ensuremath{\int}",
    **{sign: rf"\ensuremath{{\{name}}}" for sign, name in GREEK.items() if "Α" <= sign <= "ω"},
    "ᵢ": r"\textsubscript{i}", "ₖ": r"\textsubscript{k}", "₀": r"\textsubscript{0}",
}  # fmt: skip


def visible(text: str, keep: str = "") -> str:
    """On one line, with no control character, and nothing that a CI runner takes for a command."""
    if not text.isprintable():
        text = "".join(
            c
            if c.isprintable() or c in keep
            else " "
            if c in "\t\n\r" or unicodedata.category(c) == "Zs"
            else ascii(c)[1:-1]
            for c in text
        )
    return text.replace("##[", "## [")


def tex_text(text: str) -> str:
    """For pdflatex in text mode: no command survives, and no character that it cannot set."""
    parts = []
    for sign in unicodedata.normalize("NFC", visible(text)):
        plain = sign.isascii() or ("\xc0" <= sign <= "\xff" and sign.isalpha())
        parts.append(_TEX.get(sign) or (sign if plain else f"(U+{ord(sign):04X})"))
    return "".join(parts)


def from_tex_text(tex: str) -> str:
    """The text that tex_text made `tex` from."""
    signs = {escaped: sign for sign, escaped in _TEX.items() if escaped[0] in "\\{"}
    pattern = (
        "|".join(map(re.escape, sorted(signs, key=len, reverse=True))) + r"|\(U\+([0-9A-F]{4,5})\)"
    )
    return visible(
        re.sub(pattern, lambda match: chr(int(match[1], 16)) if match[1] else signs[match[0]], tex)
    )
