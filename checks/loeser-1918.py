"""Löser 1918: the reactions of a span that is loaded with its own moment diagram.

Each reaction is taken here as EJ times an end rotation, from compatibility, while areas and
centroids come from integration. So his formulas hold only if the two are the same thing.
"""

from derive import Audit
from derive.mechanics import MomentDiagram

audit = Audit("loeser-1918")
l, l_1, E, J, X, X_I, X_II, X_III = audit.symbols("l l_1 E J X X_I X_II X_III")

primary, added = (MomentDiagram.arbitrary(l_1, name) for name in ("M0", "Mx"))
far_primary, far_added = (
    MomentDiagram.arbitrary(l, name) for name in ("M0 of span 3", "Mx of span 3")
)
x_1, y_1, left, right, dl, dM_1 = audit.symbols("x_1 y_1 A' B' dl dM_1")
values = {x_1: MomentDiagram.X, y_1: l_1 - x_1, left: 0, right: l_1}
values[dM_1] = (primary + added).ordinate * dl
for mark, first, third in (
    ("^0", primary, far_primary),
    ("^x", added, far_added),
    ("", primary + added, far_primary + far_added),
):
    near, far = first.end_rotations(E * J), third.end_rotations(E * J)
    values |= audit.named(f"#{mark}", [*near, *far], "ABCD", times=E * J)
    values |= audit.named(f"#frak_1{mark}", near, "AB", times=E * J)
    values |= audit.named(f"#_1{mark}", first.centroid, "st")
    for span in ("", "_1"):
        values |= audit.named(f"#{span}{mark}", [first.ordinate, first.area], ["M", "omega"])
audit.follows("notation", "any-diagram", given=values, integrals={l: primary})
audit.given("unloaded-span", why="the second span carries no load")

trapezium = MomentDiagram.linear(l, X_I, X_II)
diagrams = {
    "rising": MomentDiagram.linear(l, 0, X),
    "falling": MomentDiagram.linear(l, X, 0),
    "rectangle": MomentDiagram.linear(l, X, X),
    "trapezium": trapezium,
    "stacked": trapezium + MomentDiagram.linear(l, X_III, X_III),
}
for heading, diagram in diagrams.items():
    shape = audit.named("omega^x s^x t^x", [diagram.area, *diagram.centroid])
    reactions = audit.named("Afrak^x Bfrak^x", diagram.end_rotations(E * J), times=E * J)
    audit.follows(heading, given=shape | reactions)

# Mohr's theorem.
tau, reaction = audit.symbols("tau [A]")
audit.follows(
    "reviews", given={tau: primary.end_rotations(E * J)[0], reaction: primary.reactions[0]}
)
