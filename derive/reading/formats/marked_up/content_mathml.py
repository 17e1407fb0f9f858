"""The common part of content MathML, as the presentation MathML that would print it."""

from __future__ import annotations

from collections.abc import Iterable

from derive.reading import vocabulary
from derive.reading.formats.marked_up.tree import Element, made

#: An element whose attribute "tex" is set down as it is.
TEX = "#tex"

_RELATION, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_INFIXES = {
    name: (sign, _RELATION)
    for name, sign in zip("eq neq lt gt leq geq approx equivalent".split(), "=≠<>≤≥≈≡", strict=True)
} | {"plus": ("+", _SUM), "minus": ("-", _SUM), "times": ("\\cdot ", _PRODUCT)}
_CONSTANTS = {
    "pi": "π",
    "exponentiale": "\\mathrm{e}",
    "imaginaryi": "\\mathrm{i}",
    "infinity": "∞",
}
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceiling": "⌈⌉"}
_QUALIFIERS = ("bvar", "degree", "logbase", "lowlimit", "uplimit", "interval", "condition")
_BIG = {"int": "∫", "sum": "∑", "product": "∏"}
CONTENT = frozenset(["apply", "reln", "cn", "ci", "csymbol", *_CONSTANTS])


def presented(element: Element) -> Element:
    """What is not known becomes an element that no reader knows."""
    return _present(element)[0]


def _row(at: Element, parts: Iterable[Element | str]) -> Element:
    place = Element("", {}, at.start, at.start)
    return made("mrow", at, (made(TEX, place, tex=p) if isinstance(p, str) else p for p in parts))


def _operand(element: Element, least: int) -> Element:
    shown, binding = _present(element)
    return shown if binding >= least else _row(element, ["(", shown, ")"])


def _number(element: Element) -> tuple[Element, int]:
    binding = _SUM if element.words().startswith(("-", "−")) else _ATOM
    separator = element.child("sep")
    if element.get("base") not in ("", "10"):
        return made("merror", element), _ATOM
    if separator is None:
        return made("mn", element, element.children), binding
    cut = element.children.index(separator)
    first = made("mn", element, element.children[:cut])
    second = made("mn", element, element.children[cut + 1 :])
    if element.get("type") == "rational":
        return made("mfrac", element, [first, second]), _POWER
    if element.get("type") == "e-notation":
        return _row(element, [first, "\\times 10^{", second, "}"]), min(binding, _PRODUCT)
    return made("merror", element), _ATOM


def _present(element: Element) -> tuple[Element, int]:
    """With how tightly it binds."""
    if element.tag == "cn":
        return _number(element)
    if element.tag in ("ci", "csymbol"):
        return made("mrow" if element.elements else "mi", element, element.children), _ATOM
    if element.tag in _CONSTANTS:
        return _row(element, [_CONSTANTS[element.tag]]), _ATOM
    if element.tag == "semantics" and element.elements:
        return _present(element.elements[0])
    if element.tag in ("apply", "reln") and len(element.elements) > 1:
        parts, binding = _applied(element)
        if parts:
            return _row(element, parts), binding
    return made("merror", element), _ATOM


def _applied(element: Element) -> tuple[list[Element | str], int]:
    head, *rest = element.elements
    name = head.words() if head.tag == "csymbol" else head.tag
    operands = [each for each in rest if each.tag not in _QUALIFIERS]
    given = {each.tag: each for each in rest if each.tag in _QUALIFIERS and each.elements}
    if name in _INFIXES and operands:
        sign, binding = _INFIXES[name]
        if name == "minus" and len(operands) == 1:
            return ["-", _operand(operands[0], _PRODUCT)], _SUM
        parts: list[Element | str] = [_operand(operands[0], max(binding, _SUM))]
        for operand in operands[1:]:
            parts += [sign, _operand(operand, min(binding + 1, _PRODUCT))]
        return parts, binding
    if name == "divide" and len(operands) == 2:
        return [made("mfrac", element, map(presented, operands))], _POWER
    if name == "power" and len(operands) == 2:
        return [_operand(operands[0], _ATOM), "^{", presented(operands[1]), "}"], _POWER
    if head.tag == "ci":
        listed = [part for each in operands for part in (",", presented(each))]
        return [presented(head), "(", *listed[1:], ")"], _POWER
    return _unary(name, operands[0], given) if len(operands) == 1 else ([], _ATOM)


def _unary(
    name: str, operand: Element, given: dict[str, Element]
) -> tuple[list[Element | str], int]:
    inner = {tag: presented(each.elements[0]) for tag, each in given.items()}
    if name == "root":
        index: list[Element | str] = ["[", inner["degree"], "]"] if "degree" in inner else []
        return ["\\sqrt", *index, "{", presented(operand), "}"], _POWER
    if name in _FENCES:
        return [_FENCES[name][0], presented(operand), _FENCES[name][1]], _ATOM
    if name == "factorial":
        return [_operand(operand, _ATOM), "!"], _POWER
    if name == "log":
        return ["\\log_{", inner.get("logbase", "10"), "}(", presented(operand), ")"], _POWER
    if name in vocabulary.FUNCTIONS:
        return [f"\\{name}(", presented(operand), ")"], _POWER
    if "bvar" not in given or given.keys() & {"interval", "condition"}:
        return [], _ATOM
    variable = inner["bvar"]
    if name == "diff" and len(given["bvar"].elements) == len(given) == 1:
        return ["\\frac{d}{d", variable, "}(", presented(operand), ")"], _SUM
    if name in _BIG:
        parts: list[Element | str] = [_BIG[name]]
        if "lowlimit" in inner and "uplimit" in inner:
            start: list[Element | str] = [] if name == "int" else [variable, "="]
            parts += ["_{", *start, inner["lowlimit"], "}^{", inner["uplimit"], "}"]
        parts.append(_operand(operand, _PRODUCT))
        return [*parts, "\\,d", variable] if name == "int" else parts, _SUM
    return [], _ATOM
