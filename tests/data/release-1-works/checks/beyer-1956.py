"""Beyer 1956: bridge decks of three and of four main girders, joined by five cross girders.

Every result is computed from the structure. His redundants are hogging moments, hence the minus
signs.
"""

from sympy import Matrix, Rational, Symbol

from derive import Audit
from derive.mechanics import Grillage

audit = Audit("beyer-1956")
l, s, kappa, nu_1, nu_2, P = audit.symbols("l s kappa nu_1 nu_2 P")
J_1, J_2, J_s, J_c = audit.symbols("J_1 J_2 J_s J_c")

# Of the earlier example only the system is printed, so it is solved as it stands.
p, Phi_A, W_1 = audit.symbols("p Phi_A W_1")


def solution_of(system):
    return dict(
        zip(
            (Phi_A, W_1),
            -system[:, :2].adjugate() / system[:, :2].det() * system[:, 2] * p,
            strict=True,
        )
    )


as_rounded = Matrix(2, 3, lambda i, k: audit.working("system", (i + 2, k + 1)))
given = solution_of(Matrix(audit.cells("system")[1:])) | {l: audit.printed("earlier-data", l)}
audit.follows("earlier", given=given, worked=solution_of(as_rounded))
audit.given("earlier-data", why="a datum")
audit.unchecked("earlier-moment:1", why="the structure that it belongs to is not in the text")

# (909): four like girders at any distances from their centroid, as the cross girder grows rigid.
n, e, a_J, P_J, a_1, a_2, a_3, a_4 = audit.symbols("n e a_J P_J a_1 a_2 a_3 a_4")
gaps = [Symbol(f"gap_{index}", positive=True) for index in (1, 2, 3)]
places = [sum(gaps[:count]) for count in range(4)]
offsets = [place - sum(places) / 4 for place in places]
left, right = Symbol("P_left", positive=True), Symbol("P_right", positive=True)
deck = Grillage(2 * l, [(offset, 1) for offset in offsets], [(l, 1 / nu_1)])
share = deck.solve({(0, 0): left, (3, 0): right}).share(1, 0).limit(nu_1, 0)
audit.follows(
    "909",
    given=dict(zip((a_1, a_2, a_3, a_4), offsets, strict=True))
    | {n: 4, a_J: a_2, P_J: share, P: left + right, e: (left * a_1 + right * a_4) / P},
)
audit.given(
    "stiff-assumption",
    "unit-load",
    "joints",
    "girders",
    "stiffer",
    "groups",
    "unit-states",
    why="a definition or a datum",
)

spacing, width = audit.data("spacings", l, s)
cross_ratio, outer_ratio = audit.data("ratios", nu_1, nu_2)
THREE = {l: spacing, kappa: width / spacing, nu_1: cross_ratio, nu_2: outer_ratio, P: 1}
FOUR = THREE | {nu_1: audit.data("four-ratios", nu_1)}
GEOMETRY = {s: kappa * l, J_2: J_1 / nu_2, J_s: J_1 / nu_1, J_c: J_1}
MIDDLE = 2


def solved(girders, loaded, values=None):
    """With P at the middle of one main girder; in symbols, or with `values` put in."""
    mains = [
        (i * kappa * l, 1 / nu_2 if i in (0, girders - 1) else Rational(1)) for i in range(girders)
    ]
    crosses = [(k * l, 1 / nu_1) for k in range(1, 6)]
    mains, crosses = (
        [[part.subs(values or {}) for part in girder] for girder in each]
        for each in (mains, crosses)
    )
    deck = Grillage((6 * l).subs(values or {}), mains, crosses)
    return deck.solve(
        {(loaded, MIDDLE): P.subs(values or {})}, groups=[(1, 1), (1, -1)] if girders == 4 else None
    )


def coefficients(solution, prefix="", first=0):
    """δ for five redundants from `first` on. k is the middle joint."""
    pairs = {
        "11": (0, 0),
        "kk": (2, 2),
        "k(k-1)": (2, 1),
        "k(k+1)": (2, 3),
        "k(k-2)": (2, 0),
        "k(k+2)": (2, 4),
    }
    values = {
        name: solution.method.flexibility(first + i, first + k) for name, (i, k) in pairs.items()
    }
    values |= {f"{k + 1}0": solution.method.load_term(first + k) for k in range(5)}
    return {audit.symbols(f"{prefix}delta_{name}"): value for name, value in values.items()}


def results(solution, names):
    """The redundants, the load shares a, b, c … and the moments at the middle cross girder."""
    girders = range(len(solution.grillage.main_girders))
    redundants = [f"{letter}_{k}" for letter in "XY"[: len(girders) - 2] for k in range(1, 6)]
    values = {name: -solution.method.redundant(index) for index, name in enumerate(redundants)}
    values |= {f"P_3,{'abcd'[i]}": solution.share(i, MIDDLE) for i in girders}
    for name, girder in names.items():
        values[name] = (solution.cross_moment if "II" in name else solution.main_moment)(
            girder, MIDDLE
        )
    return {audit.symbols(name): value for name, value in values.items()}


def rigid(girders, loaded, names):
    """As (909) has it: like main girders, and the limit of rigid cross girders."""
    solution = solved(
        girders, loaded, {key: value for key, value in THREE.items() if key != nu_1} | {nu_2: 1}
    )
    return {key: value.limit(nu_1, 0) for key, value in results(solution, names).items()} | {
        l: spacing,
        P: 1,
        nu_1: 0,
    }


def matrices(name, solution, first=0):
    """His matrices are divided by l/3. He inverts the rounded one, of which we take the upper half."""
    five, method = range(5), solution.method
    audit.table(
        f"{name}-matrix",
        [[method.flexibility(first + i, first + k) * 3 / spacing for k in five] for i in five],
        at=(2, 1),
    )
    cells = audit.cells(f"{name}-matrix")[1:]
    rounded = Matrix(5, 5, lambda i, k: [*cells[min(i, k)], None, None][max(i, k)] or 0)
    inverse = [[method.stiffness(first + i, first + k) * spacing / 3 for k in five] for i in five]
    audit.table(
        f"{name}-inverse",
        inverse,
        at=(2, 2),
        worked=rounded.inv().tolist(),
        after=[f"{name}-matrix"],
    )


def his_redundants(name, load_terms):
    """From the inverse matrix as printed, and load terms divided by l/3."""
    return [*(Matrix([row[1:] for row in audit.cells(f"{name}-inverse")[1:]]) * Matrix(load_terms))]


def load_terms(solution, first=0):
    return [solution.method.load_term(first + k).expr * 3 / spacing for k in range(5)]


def from_redundants(solution, redundants, names):
    """What follows by equilibrium from the redundants that he had."""
    return results(solution.assuming([-value for value in redundants]), names)


def scaling(name, solution, plain, scaled, first=0):
    entry = solution.method.stiffness(first, first + 1)
    audit.follows(
        name, given={audit.symbols(plain): entry, audit.symbols(scaled): entry * l / 3, l: spacing}
    )


audit.follows("spacings", "ratios", "reference", given=GEOMETRY, at=THREE)
three = solved(3, 1, THREE)
audit.follows("three-flexibilities", "three-loaded", given=coefficients(solved(3, 1)), at=THREE)
matrices("three", three)
scaling("three-scaling", three, "beta_hk", "beta_hk'")
audit.unchecked("superposition", why="its sum names no index, and the h of X_h has come out as A")
IN_THREE = {"M_I,3": 1, "M_II,3": 1}
worked = from_redundants(three, his_redundants("three", load_terms(three)), IN_THREE)
audit.follows(
    "three-results",
    given=GEOMETRY | THREE | results(three, IN_THREE),
    worked=worked,
    after=["three-inverse"],
)
outer_share, inner_share = audit.symbols("P_3,a P_3,b")
rest = {inner_share: 1 - 2 * audit.printed("three-stiffer", outer_share)}
audit.follows(
    "three-stiffer",
    given=results(solved(3, 1, THREE | {nu_1: 1}), IN_THREE),
    worked=rest,
    after=["three-stiffer"],
)
audit.follows("three-rigid", given=rigid(3, 1, IN_THREE))
audit.given("influence", why="a datum")

audit.follows("four-spacings", "four-ratios", "four-reference", given=GEOMETRY, at=FOUR)
general, four = solved(4, 1), solved(4, 1, FOUR)
both = coefficients(general, "^(1)") | coefficients(general, "^(2)", first=5)
audit.follows("four-flexibilities", "inner-loaded", given=both, at=FOUR)
matrices("symmetric", four)
matrices("antisymmetric", four, first=5)
scaling("symmetric-scaling", four, "^(1)beta_hk", "^(1)beta_hk'")
audit.reads(
    "antisymmetric-scaling",
    symbols={
        audit.symbols("^(2)beta_ik"): audit.symbols("^(2)beta_ik'"),
        audit.symbols("^(2)rho_ik"): audit.symbols("^(2)beta_ik"),
    },
    why="the OCR has lost the prime, and gives the second β as ρ",
)
scaling("antisymmetric-scaling", four, "^(2)beta_ik", "^(2)beta_ik'", first=5)

IN_FOUR = {"M_{I,3'''}": 0, "M_{I,3''}": 1, "M_{II,3''}": 1, "M_{II,3'}": 2}
inner = (
    GEOMETRY
    | FOUR
    | results(four, IN_FOUR)
    | {audit.symbols("Z_{3''}"): -four.main_moment(1, MIDDLE)}
)
his_y = [-four.method.redundant(5 + k).expr for k in range(5)]
worked = from_redundants(four, his_redundants("symmetric", load_terms(four)) + his_y, IN_FOUR)
audit.follows(
    "symmetric-results",
    "antisymmetric-results",
    given=inner,
    worked=worked,
    after=["symmetric-matrix"],
)
audit.follows("inner-rigid", given=rigid(4, 1, IN_FOUR))
outer = solved(4, 0, FOUR)
his = his_redundants("symmetric", load_terms(outer)) + [
    -outer.method.redundant(5 + k).expr for k in range(5)
]
audit.follows(
    "outer-loaded",
    given=results(outer, IN_FOUR),
    worked=from_redundants(outer, his, IN_FOUR),
    after=["symmetric-matrix"],
)
audit.follows("outer-rigid", given=rigid(4, 0, IN_FOUR))
