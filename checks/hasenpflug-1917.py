"""Hasenpflug 1917: the sag of a ropeway's cable under its own weight and a train of cars."""

import sympy

from derive import Audit
from derive.mechanics import Cable, LoadTrain

audit = Audit("hasenpflug-1917")
l, a, g, P, H, m, n, h, M, A = audit.symbols("l a g P H m n h M A")
h_g, h_gmax, h_pmax, M_max, M_1, M_2 = audit.symbols("h_g h_gmax h_pmax M_max M_1 M_2")

rope = Cable(l, g, pull=H)
cars = LoadTrain(l, P, a)
# The middle car of an odd number, and of an even number the one right of the middle.
middle_m, middle_n = (m + 1) / 2, n / 2 + 1
odd, even = cars.greatest_moment(m, middle_m), cars.greatest_moment(n, middle_n)
peak = cars.worst_place(n, middle_n)

one_car = Cable(l, g, forces=[(l / 2, P)], pull=H)
audit.follows("1", given={h: one_car.sag_at(), M: cars.greatest_moment(1) + rope.beam_moment()})
audit.follows("2", given={h_gmax: rope.sag_at()})
audit.follows("3", given={h_pmax: odd / H})
audit.follows("4", given={h_pmax: even / H})
audit.equals("offset", peak - l / 2)
after_odd, after_even = cars.span_of_change(m, middle_m), cars.span_of_change(n, middle_n)
audit.follows("5", given={audit.symbols("l_m/m+1"): after_odd})
audit.follows("6", given={audit.symbols("l_n/n+1"): after_even})

# The tables. Their heads and the figure agree on the car, which the text gives otherwise.
ROPE, PULL, CAR = (audit.data(name) for name in ("figure-rope", "figure-pull", "figure-car"))
audit.follows("rope", "pull", "car", "reaction-car", given={g: ROPE, H: PULL, P: CAR})
audit.mends("sags", {"0 70": "0,70"}, why="the OCR has lost the comma")
audit.mends("reactions", {"2 78": "2,78"}, why="the OCR has lost the comma")
spacings = audit.cells("sags")[0][2:]
spans = [row[0] for row in audit.cells("sags")[1:]]
trains = [[LoadTrain(span, CAR, spacing) for spacing in spacings] for span in spans]
audit.table("sags", [[Cable(span, ROPE, pull=PULL).sag_at()] for span in spans], at=(2, 2))
sags = [[train.greatest_moment() / PULL for train in row] for row in trains]
audit.table("sags", sags, at=(2, 3))
audit.table("sag-cars", [[train.worst_count for train in row] for row in trains], at=(2, 2))
tonnes = [[train.greatest_reaction / 1000 for train in row] for row in trains]
audit.table("reactions", tonnes, at=(2, 2))
# A car over the far support adds nothing, so it is right to count it and right not to.
counts = [[train.most_loads for train in row] for row in trains]
bearing = [[train.bearing_loads for train in row] for row in trains]
audit.table_either("reaction-cars", counts, bearing, at=(2, 2))

alpha_max, A_max = audit.symbols("alpha_max A_max")
audit.follows(
    "slope", given={alpha_max: sympy.atan(-one_car.slope(0)), A_max: one_car.reactions[0]}
)

# The rope's own sag is less under the deepest car than at mid-span.
Delta_h_g, Delta_h_gmax = audit.symbols("Delta_h_g Delta_h_gmax")
decrease = rope.sag_at() - rope.sag_at(peak)
audit.follows("decrease", given={Delta_h_g: decrease, h_g: rope.sag_at()})
shortest = {l: cars.span_of_change(1)}
audit.follows("shortest", given=shortest)
audit.mends(
    "greatest-decrease",
    {r"1\,:\,11,6": "(1 : 11,6)", r"\%": r"\% \cdot h_g"},
    why="the ratio is a factor, and the words after the percentage say of what",
)
audit.follows(
    "greatest-decrease",
    given={Delta_h_gmax: decrease, h_g: rope.sag_at()} | shortest,
    rounded="he takes the span to two figures",
)

# Each factor is the ratio of a sag to that of the table.
alpha, beta, gamma = audit.symbols("alpha beta gamma")
factors = {
    alpha: rope.sag_at() / rope.sag_at().subs({H: PULL}),
    beta: odd / odd.subs({P: CAR}),
    gamma: rope.sag_at() / rope.sag_at().subs({g: ROPE}),
}
for name in ("alpha", "alpha-again"):
    audit.equals(name, factors[alpha].subs({H: 1000 * H}))
audit.equals("beta", factors[beta])
audit.equals("gamma", factors[gamma])

data = {l: audit.data("span"), a: audit.data("spacing"), H: audit.data("tension")}
data |= {g: audit.data("weight"), P: audit.data("load")}
# The factors stay in letters there, so the formula is held for any rope, car and pull.
sag = rope.sag_at().subs({l: data[l]}) + LoadTrain(data[l], P, data[a]).greatest_moment() / H
example = factors | {h: sag}
audit.mends("example", {"_m": ""}, why="the unit is set as a subscript")
audit.reads("example-bracket", "example-sum", symbols={a: alpha}, why="the OCR has a for α")
audit.follows("example", "example-bracket", "example-sum", given=example, rounded="from table 1")
audit.follows("example:2", given=example | {each: data[each] for each in (g, P, H)})

# The appendix.
for name in ("odd-moment", "even-moment"):
    audit.mends(name, {r"\ .\ .\ .\ ": r"\ldots +"}, why="he sets no sign after the dots")
audit.mends("even-more", {r"^\right": r"\right"}, why="a stray sign of a power")
audit.mends("run-together", {r"-2\,l-": r"; -2\,l-"}, why="the OCR has run two lines together")
audit.follows("odd", given={M_max: odd})
audit.follows("even", given={M_max: even, A: cars.reaction(n, peak - (middle_n - 1) * a)})
from_odd = {M_1: odd, M_2: cars.greatest_moment(m + 1, middle_m)}
from_even = {M_1: even, M_2: cars.greatest_moment(n + 1, middle_n), m: n + 1}
audit.follows("odd-fewer", "odd-more", given=from_odd)
audit.follows("even-fewer", "even-more", given=from_even)
audit.given("next-odd", why="it names the next number")
audit.follows("odd-change", given=from_odd | {l: after_odd})
audit.follows("even-change", given=from_even | {l: after_even})
