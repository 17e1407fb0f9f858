"""How a text spells its symbols, so that a repair can spell them the same way."""

from __future__ import annotations

from collections import Counter

from derive.basics.regexes import regex
from derive.computing.slips.edits import Print
from derive.computing.trees import of_kind
from derive.reading.text import Text

_PLAIN_NAME = regex(r"\[[A-Za-z]\]|[A-Za-z](?:_[A-Za-z0-9])?")


def source_of(text: Text) -> Print:
    sources = text.document.sources
    seen: dict[str, Counter[str]] = {}
    trees = (side.node for each in text.statements for side in each.sides if side.node)
    for node in of_kind("sym", *(tree for tree in trees if tree.symbols)):
        if node.end - node.start < 60 and seen.setdefault(node.value, Counter()).total() < 5:
            spelling = sources.text(node.start, node.end)
            is_balanced = spelling.count("{") == spelling.count("}")
            if is_balanced and (len(spelling) == 1 or len(node.value) > 1):
                seen[node.value][spelling] += 1
    spellings = {name: counts.most_common(1)[0][0] for name, counts in seen.items() if counts}
    # A misprint may have taken the only place where a declared symbol stood.
    plain = filter(_PLAIN_NAME.fullmatch, text.document.notation.symbols)
    spellings = {name: name for name in plain} | spellings
    return Print(sources.text, spellings, text.style.decimal)
