"""Derive's own LaTeX as MathML, which a browser sets without a script."""

from __future__ import annotations

import re
from functools import lru_cache
from html import escape, unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup

from derive.reports.safe import from_tex_text

_TEXT = re.compile(r"\\text\{((?:\\.|[^{}\\]|\{(?:\\.|[^{}\\])*\})*)\}")


def _markup(element: Element, texts: list[str]) -> str:
    """Written out here, so that everything but the elements themselves is escaped."""
    text = unescape(element.text or "")
    tag = element.tag
    if tag == "mtext" and (slot := re.fullmatch(r"T(\d+)", text)):
        text = texts[int(slot[1])].replace(" ", "\xa0")
        # A sign that has only text beside it loses its spacing.
        tag = "mn" if re.fullmatch(r"[\d,]+", text) else tag
    attributes = {
        name: value for name, value in element.attrib.items() if name not in ("xmlns", "style")
    }
    if attributes.pop("mathcolor", None):
        attributes["class"] = "corrected"
    listed = "".join(f' {name}="{escape(value)}"' for name, value in attributes.items())
    children = [_markup(child, texts) for child in element]
    if tag in ("msup", "msub", "msubsup") and element[0].get("minsize"):
        # Chromium leaves a large bracket small if it alone carries the script.
        children[0] = f"<mrow>{children[0]}<mi></mi></mrow>"
    return f"<{tag}{listed}>{escape(text)}{''.join(children)}</{tag}>"


@lru_cache(maxsize=4096)
def mathml(tex: str, display: str = "block") -> Markup:
    """`display` is "block", "inline", or "part" for one that is set large but stays in its line."""
    texts: list[str] = []

    def set_aside(text: str) -> str:
        texts.append(text)
        return f"\\text{{T{len(texts) - 1}}}"

    plain = _TEXT.sub(lambda match: set_aside(from_tex_text(match[1])), tex).replace(
        "\\corrected{", "\\textcolor{red}{"
    )
    plain = re.sub(r"\\Big[lr](?=\\[{}])", "", plain)
    # A decimal comma must not be spaced like the comma of a list.
    plain = re.sub(
        r"\d+(?:\{,\}\d+)+", lambda match: set_aside(match[0].replace("{,}", ",")), plain
    )
    try:
        element = convert_to_element(plain, display="inline" if display == "inline" else "block")
    except Exception:  # The converter has an exception class for each thing that it lacks.
        return Markup("<code>{}</code>").format(tex)
    if display == "part":
        element.attrib |= {"display": "inline", "displaystyle": "true"}
    return Markup(_markup(element, texts))
