"""Of all that a TEI file records, the one text that is to be read.

It is settled in the tree, so that it holds within a formula or a title as it does in prose.
"""

from __future__ import annotations

import re

from derive.basics.regexes import regex
from derive.reading.formats.marked_up.parsing import GAP
from derive.reading.formats.marked_up.tei_looks import Renditions
from derive.reading.formats.marked_up.tree import Characters, Element, Node, is_blank, made

_LEFT_OUT = ("del", "surplus", "metamark", "wit", "witdetail", "listapp", "certainty", "precision")
_BREAKS = ("lb", "cb", "pb", "gb", "milestone")
#: They stand beside the running text, or take no room in it.
_ASIDE = (*_BREAKS, "fw", "note", "anchor", "figure")
_OF_NOTES = regex(r"note|^fn", re.I)
_HYPHEN = regex(r"(?:(?<=[^\W\d_]{2})[-‐⸗]|[¬\xad]|(?<=\d)(?P<or_minus>-))\Z")


def _reading(apparatus: Element) -> list[Node]:
    """The lemma, or else the first reading. An entry that points to its text does not hold it."""
    groups = [apparatus, *(each for each in apparatus.elements if each.tag == "rdggrp")]
    options = [each for group in groups for each in group.elements]
    lemmas = [each for each in options if each.tag == "lem"]
    readings = [each for each in options if each.tag == "rdg" and not apparatus.get("loc")]
    chosen = [] if apparatus.get("from") else (lemmas or readings)[:1]
    return [*chosen, *(each for each in options if each.tag == "note")]


def _is_joint(node: Node) -> bool:
    """Whether it is a break within a word or a number, or begins with one."""
    while isinstance(node, Element) and node.tag not in _ASIDE and node.children:
        node = node.children[0]
    return isinstance(node, Element) and node.tag in _BREAKS and node.get("break") == "no"


def _cut(part: Characters, low: int, high: int) -> Characters:
    if len(part.text) != part.end - part.start:
        return part._replace(text=part.text[low:high])
    return Characters(part.text[low:high], part.start + low, part.start + high)


def _close_up(nodes: list[Node], indices: range, in_formula: bool) -> bool:
    """Take out white space and a hyphen, from a break up to the text. Whether text was met."""
    is_before = indices.step < 0
    for index in indices:
        node = nodes[index]
        if isinstance(node, Element):
            inner = range(len(node.children))[:: indices.step]
            if node.tag == "pc" and is_before and node.words() in ("-", "‐", "⸗", "¬"):
                node.children = []
            elif node.tag not in _ASIDE and _close_up(node.children, inner, in_formula):
                return True
            continue
        text = node.text.rstrip() if is_before else node.text.lstrip()
        low = 0 if is_before else len(node.text) - len(text)
        hyphen = _HYPHEN.search(text, len(text) - 1) if is_before and not in_formula else None
        nodes[index] = _cut(node, low, low + len(text) - bool(hyphen))
        if hyphen and hyphen["or_minus"]:
            # Nothing tells whether it parts one number or subtracts a second.
            sign = made(GAP, _cut(node, len(text) - 1, len(text)))
            nodes[index] = made("", node, [nodes[index], sign])
        if text:
            return True
    return False


class _Editor:
    def __init__(self, root: Element, renditions: Renditions) -> None:
        self.renditions = renditions
        self._notes = {note.get("xml:id") for note in root.find("note")} - {""}

    def _is_note_mark(self, element: Element, before: Node | None) -> bool:
        if element.tag != "ref" or len(element.words()) >= 8:
            return False
        return bool(
            element.get("target").rpartition("#")[2] in self._notes
            or _OF_NOTES.search(element.get("type"))
            or any("raised" in self.renditions.of(e) for e in (element, *element.elements))
            or (isinstance(before, Characters) and before.text[-1:].isdigit())
        )

    def settle(self, element: Element, in_formula: bool = False) -> None:
        in_formula = in_formula or element.tag == "formula"
        if element.tag == "app":
            element.children = _reading(element)
        elif element.tag == "subst":
            element.children = [child for child in element.children if not is_blank(child)]
        elif element.tag == "restore":
            for deleted in element.find("del"):
                deleted.tag = "seg"
        kept: list[Node] = []
        joints = []
        for child in element.children:
            if isinstance(child, Element):
                if child.tag in _LEFT_OUT or self._is_note_mark(child, kept[-1] if kept else None):
                    continue
                if child.tag == "ref" and "raised" in self.renditions.of(element):
                    continue
                self.settle(child, in_formula)
                if _is_joint(child):
                    joints.append(len(kept))
            kept.append(child)
        element.children = kept
        for joint in joints:
            _close_up(kept, range(joint - 1, -1, -1), in_formula)
            _close_up(kept, range(joint + 1, len(kept)), in_formula)


def settle(root: Element, renditions: Renditions) -> None:
    """Drop variants, deletions and the marks of notes, and join what a break parts."""
    _Editor(root, renditions).settle(root)
