"""Beyer 1956: bridge decks of three and of four main girders, joined by five cross girders.

Every result is computed from the structure. His redundants are hogging moments and his unit states
are -X = 1, hence the minus signs.
"""

from sympy import Matrix, oo, symbols

from derive import Audit
from derive.mechanics import Grillage

audit = Audit("beyer-1956")
l, s, kappa, nu_1, nu_2, P, p = audit.symbols("l s kappa nu_1 nu_2 P p")
J_1, J_2, J_s, J_c = audit.symbols("J_1 J_2 J_s J_c")

# Of the earlier example only the system is printed, so it is solved as it stands.
as_rounded = Matrix(2, 3, lambda i, k: audit.working("system", (i + 2, k + 1)))
solved, worked = (
    audit.named(
        "Phi_A W_1", system[:, :2].adjugate() * system[:, 2], times=-p / system[:, :2].det()
    )
    for system in (audit.matrix("system", at=(2, 1)), as_rounded)
)
audit.follows("earlier", given=solved | {l: audit.printed("earlier-data", l)}, worked=worked)
audit.unchecked("earlier-moment:1", why="the structure that it belongs to is not in the text")
audit.unchecked("superposition", why="its sum names no index, and the h of X_h has come out as A")
audit.given("stiff-assumption", "stiffer", "unit-load", "unit-states", why="the case in hand")
audit.given("earlier-data", "joints", "girders", "groups", "influence", why="a definition or datum")

# (909): four like girders at any distances from their centroid, under a rigid cross girder.
n, e, a_J, P_J, a_1, a_2, a_4 = audit.symbols("n e a_J P_J a_1 a_2 a_4")
left, right, *gaps = symbols("P_left P_right gap_1:4", positive=True)
places = [sum(gaps[:count]) for count in range(4)]
offsets = [place - sum(places) / 4 for place in places]
deck = Grillage(2 * l, [(offset, 1) for offset in offsets], [(l, oo)])
share = deck.solve({(0, 0): left, (3, 0): right}).share(1, 0)
resultant = {P: left + right, e: (left * a_1 + right * a_4) / P}
audit.follows("909", given=audit.named("a_#", offsets) | resultant | {n: 4, a_J: a_2, P_J: share})

spacing, width = audit.data("spacings", l, s)
THREE = {l: spacing, kappa: width / spacing, P: 1} | audit.stated("ratios", nu_1, nu_2)
FOUR = THREE | audit.stated("four-ratios", nu_1)
RIGID = {nu_1: 0, nu_2: 1}  # As (909) has it, with like main girders.
GEOMETRY = {s: kappa * l, J_2: J_1 / nu_2, J_s: J_1 / nu_1, J_c: J_1}
audit.follows("spacings", "ratios", "reference", given=GEOMETRY, at=THREE)
audit.follows("four-spacings", "four-ratios", "four-reference", given=GEOMETRY, at=FOUR)

MIDDLE, HOGGING, PAIRED = 2, [(-1,)], [(-1, -1), (-1, 1)]
crosses = [(k * l, 1 / nu_1) for k in range(1, 6)]
three, four = (
    Grillage(6 * l, [(i * kappa * l, each) for i, each in enumerate(stiffnesses)], crosses)
    for stiffnesses in ([1 / nu_2, 1, 1 / nu_2], [1 / nu_2, 1, 1, 1 / nu_2])
)

# The flexibilities, with k as the middle joint. His matrices are divided by l/3, and he inverts the
# rounded one.
PAIRS = {"11": (0, 0), "kk": (2, 2), "k(k-1)": (2, 1), "k(k+1)": (2, 3)}
PAIRS |= {"k(k-2)": (2, 0), "k(k+2)": (2, 4)}
audit.reads(
    "antisymmetric-scaling",
    symbols=audit.named("^(2)beta_ik ^(2)rho_ik", audit.symbols("^(2)beta_ik' ^(2)beta_ik")),
    why="the OCR has lost the prime, and gives the second β as ρ",
)
for deck, values, groups, formulas, systems in (
    (three, THREE, HOGGING, ("three-flexibilities", "three-loaded"), {"three": ("", "hk")}),
    (
        four,
        FOUR,
        PAIRED,
        ("four-flexibilities", "inner-loaded"),
        {"symmetric": ("^(1)", "hk"), "antisymmetric": ("^(2)", "ik")},
    ),
):
    general, deltas, scalings = deck.solve({(1, MIDDLE): P}, groups), {}, {}
    numeric = deck.subs(values).solve({(1, MIDDLE): 1}, groups)
    for group, (name, (mark, indices)) in enumerate(systems.items()):
        delta, beta = general.flexibilities(group), numeric.stiffnesses(group)
        deltas |= audit.named(f"{mark}delta_#", [delta[i][k] for i, k in PAIRS.values()], PAIRS)
        deltas |= audit.named(f"{mark}delta_#0", general.load_terms(group), times=-1)
        matrix, inverse = f"{name}-matrix", f"{name}-inverse"
        audit.table(matrix, numeric.flexibilities(group), at=(2, 1), times=3 / spacing)
        his = audit.matrix(matrix, at=(2, 1), symmetric=True).inv()
        audit.table(inverse, beta, at=(2, 2), times=spacing / 3, worked=his, after=[matrix])
        entry = audit.named(f"{mark}beta_{indices}#", [1, l / 3], ["", "'"], times=beta[0][1])
        scalings[f"{name}-scaling"] = entry | {l: spacing}
    audit.follows(*formulas, given=deltas, at=values)
    for name, entry in scalings.items():
        audit.follows(name, given=entry)

# Redundants, shares, and the moments in the main girders and in the cross girder. What he had to go
# on follows by equilibrium from the redundants that his printed inverse gives.
IN_THREE = "X_1 X_2 X_3 X_4 X_5  P_3,a P_3,b P_3,c  _ M_I,3 _  _ M_II,3 _"
loaded = three.subs(THREE).solve({(1, MIDDLE): 1}, HOGGING)
his = audit.matrix("three-inverse", at=(2, 2)) * Matrix(loaded.load_terms()) * -3 / spacing
audit.follows(
    "three-results",
    given=GEOMETRY | THREE | audit.named(IN_THREE, loaded.results(MIDDLE)),
    worked=audit.named(IN_THREE, loaded.assuming(his).results(MIDDLE)),
    after=["three-inverse"],
)
outer_share, inner_share = audit.symbols("P_3,a P_3,b")
loaded = three.subs(THREE | {nu_1: 1}).solve({(1, MIDDLE): 1}, HOGGING)
audit.follows(
    "three-stiffer",
    given=audit.named(IN_THREE, loaded.results(MIDDLE)),
    worked={inner_share: 1 - 2 * audit.printed("three-stiffer", outer_share)},
    after=["three-stiffer"],
)
loaded = three.subs(THREE | RIGID).solve({(1, MIDDLE): 1}, HOGGING)
audit.follows("three-rigid", given=THREE | audit.named(IN_THREE, loaded.results(MIDDLE)))

IN_FOUR = """X_1 X_2 X_3 X_4 X_5 Y_1 Y_2 Y_3 Y_4 Y_5  P_3,a P_3,b P_3,c P_3,d
    M_{I,3'''} M_{I,3''} _ _  _ M_{II,3''} M_{II,3'} _"""
for girder, formulas, rigid in (
    (1, ["symmetric-results", "antisymmetric-results"], "inner-rigid"),
    (0, ["outer-loaded"], "outer-rigid"),
):
    loaded = four.subs(FOUR).solve({(girder, MIDDLE): 1}, PAIRED)
    results, hogging = loaded.results(MIDDLE), -loaded.main_moment(1, MIDDLE)
    his = audit.matrix("symmetric-inverse", at=(2, 2)) * Matrix(loaded.load_terms()) * -3 / spacing
    audit.follows(
        *formulas,
        given=GEOMETRY | FOUR | audit.named(IN_FOUR + " Z_{3''}", [*results, hogging]),
        worked=audit.named(IN_FOUR, loaded.assuming([*his, *results[5:10]]).results(MIDDLE)),
        after=["symmetric-matrix"],
    )
    loaded = four.subs(FOUR | RIGID).solve({(girder, MIDDLE): 1}, PAIRED)
    audit.follows(rigid, given=FOUR | audit.named(IN_FOUR, loaded.results(MIDDLE)))
