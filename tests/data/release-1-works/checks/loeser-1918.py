"""Löser 1918: the reactions of a span that is loaded with its own moment diagram.

Each reaction is taken here as EJ times an end rotation, from compatibility, while areas and
centroids come from integration. So his formulas hold only if the two are the same thing.
"""

from derive import Audit
from derive.mechanics import MomentDiagram

audit = Audit("loeser-1918")
l, l_1, E, J, X, X_I, X_II, X_III = audit.symbols("l l_1 E J X X_I X_II X_III")


def reactions(diagram):
    return [E * J * rotation for rotation in diagram.end_rotations(E * J)]


def named(names, diagram):
    """Moment, area, centroid distances and both reactions, under the names given; _ skips one."""
    values = (diagram.ordinate, diagram.area, *diagram.centroid, *reactions(diagram))
    return {
        key: value
        for key, value in zip(audit.symbols(names), values, strict=True)
        if key.name != "_"
    }


primary, added = (MomentDiagram.arbitrary(l_1, name) for name in ("M0", "Mx"))
far_primary, far_added = (
    MomentDiagram.arbitrary(l, name) for name in ("M0 of span 3", "Mx of span 3")
)
audit.follows(
    "notation",
    given=named("M^0 omega^0 _ _ A^0 B^0", primary)
    | named("M^x omega^x _ _ A^x B^x", added)
    | named("M omega _ _ A B", primary + added)
    | named("_ _ _ _ C^0 D^0", far_primary)
    | named("_ _ _ _ C^x D^x", far_added)
    | named("_ _ _ _ C D", far_primary + far_added),
    integrals={l: primary},
)
audit.given("unloaded-span", why="the second span carries no load")

x_1, y_1, left, right, dl, dM_1 = audit.symbols("x_1 y_1 A' B' dl dM_1")
audit.follows(
    "any-diagram",
    given=named("M_1^0 omega_1^0 s_1^0 t_1^0 Afrak_1^0 Bfrak_1^0", primary)
    | named("M_1^x omega_1^x s_1^x t_1^x Afrak_1^x Bfrak_1^x", added)
    | named("M_1 _ _ _ Afrak_1 Bfrak_1", primary + added)
    | {
        x_1: MomentDiagram.X,
        y_1: l_1 - x_1,
        left: 0,
        right: l_1,
        dM_1: (primary + added).ordinate * dl,
    },
    integrals={l: primary},
)

trapezium = MomentDiagram.linear(l, X_I, X_II)
diagrams = {
    "rising": MomentDiagram.linear(l, 0, X),
    "falling": MomentDiagram.linear(l, X, 0),
    "rectangle": MomentDiagram.linear(l, X, X),
    "trapezium": trapezium,
    "stacked": trapezium + MomentDiagram.linear(l, X_III, X_III),
}
for heading, diagram in diagrams.items():
    audit.follows(heading, given=named("_ omega^x s^x t^x Afrak^x Bfrak^x", diagram))

# Mohr's theorem.
tau, reaction = audit.symbols("tau [A]")
audit.follows(
    "reviews", given={tau: primary.end_rotations(E * J)[0], reaction: primary.reactions[0]}
)
