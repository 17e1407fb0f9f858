r"""Where its neighbours set a letter against a marked one, x - x or w/w has lost a mark.

Fails:
    $$(x - x)^2 + (y - y_0)^2 = R^2$$

Passes:
    $$(x - x_0)^2 + (y - y_0)^2 = R^2$$
    $$b (a - a) = c$$
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from derive.context.patterns.formulas import Formulas, Irregularity, Printed
from derive.context.patterns.trees import Tree

#: In a shape: two letters that make a whole sum or equation, and a fraction of like halves.
_PAIRS = r"(?<![^(,;=…\[F^_])(a)[+=](?=(a)[),;=\]])", r"F([^,]+),(\1)\]"


def _against_itself(found: Formulas, tree: Tree, pair: str) -> Iterator[int]:
    same, is_marked = [], False
    for match in re.finditer(pair, tree.shape):
        first, second = (tree.names[slice(*match.span(half))] for half in (1, 2))
        after = "".join(map(str, tree.names[max(match.end(), match.end(2)) :][:2]))
        if not first[-1].text.isalpha() or tree.names[match.end(1)].text in tuple("<>≤≥"):
            continue
        if first != second:
            bare = [[name.text.lower() + name.power for name in half] for half in (first, second)]
            is_marked |= bare[0] == bare[1]
        elif after != "=1":
            # A letter is not differentiated by itself, and (x - x)² may stand elsewhere as (x - x₀).
            phrases = (f"({first[0]}-{first[0]}{mark}" for mark in "_'" if after[:2] == ")^")
            is_marked |= match[1] == "da" or any(each in found.spelled for each in phrases)
            same.append(match.end(2) - 1)
    yield from same if is_marked else ()


def _doubled(printed: Printed) -> Iterator[int]:
    """A square is not written dv dv, nor h₂h₂, and a list does not name one thing twice."""
    names, shape = printed.tree.names, printed.tree.shape
    indexed = [at for at, (a, b) in enumerate(pairwise(names), 1) if a.subscript and a == b]
    # Several belong to a sum over all pairs.
    yield from indexed if len(indexed) == 1 else ()
    for at in (match.start() for match in re.finditer("(?=dada)", shape)):
        if names[at : at + 2] == [names[at + 2], names[at + 3]._replace(power="")]:
            yield at + 3
    if not printed.formula.display and shape in ("a,a", "(a),(a)"):
        first, second = shape.index("a"), shape.rindex("a")
        yield from [second] * (names[first] == names[second] and names[first].text.isalpha())


def decide(found: Formulas) -> Iterator[Irregularity]:
    for printed in found.aligned:
        tree = printed.tree
        for at in _doubled(printed):
            yield Irregularity(printed, tree.glyphs[at], f"{tree.names[at]} stands twice in a row")
        for at in (at for pair in _PAIRS for at in _against_itself(found, tree, pair)):
            yield Irregularity(printed, tree.glyphs[at], f"{tree.names[at]} is set against itself")
