"""Each method of Audit, with each of its arguments."""

import sympy

from derive import Audit
from derive.mechanics import Frame, LineLoad, Member, MomentDiagram

audit = Audit(work="beam")
l, p, q, B, M_A, f, s, u, x = audit.symbols(names="l p q B M_A f s u x")
beam = Frame({"A": (0, 0), "B": (l, 0)}, [Member("A", "B")], {"A": "fixed", "B": "roller"})
loaded = beam.solve(LineLoad("A-B", y=-p))
results = audit.named("B _", [loaded.reaction("B", "y"), 0])
results |= audit.named(names="M_#", values=loaded.moment, over="A", times=1)

audit.reads("3", symbols={q: p}, why="q is printed for p", role="factor")
audit.mends(name="4", signs={"5": "3", "7": "8"}, why="the digits are worn")
audit.assembles("head", "tail", shape="#1 #2", why="the line is torn")
audit.follows("1", "2", "3", "4", "head", given=results)
audit.follows("5", given={s: p * l}, integrals={x: MomentDiagram(l, 0)})
audit.given("6", why="a factor of safety")
audit.unchecked("7", why="only the figure shows it")
audit.follows("8", given={f: l}, units={f: "cm"})

data = audit.stated("span", l) | {p: audit.data("load", p)}
prop = results[B].subs(data)
audit.follows(
    "prop",
    given=results,
    at=data,
    worked={B: 3 * audit.printed("load", p) * audit.printed("span") / 8},
    after=["load"],
    exact={B: prop},
    rounded=("by slide rule", 0.002),
)
audit.follows("chosen", given={u: prop}, bound=">")
audit.equals(name="whole", value=p * l, worked=8, given=data)

audit.tabulates(
    name="props", results={2: results[B].subs({p: 2})}, inputs={l: 1}, across=False, rounded=""
)
walls = [[results[M_A].subs({p: 2, l: span})] for span in (2, 4, 6)]
audit.table(
    name="props",
    rows=walls,
    at=(2, 3),
    rounded="from a chart",
    worked=[[audit.working(name="props", cell=(2, 3))], [None], [None]],
    after=["2"],
    exact=walls,
    times=-1,
)
audit.table_either(name="pair", rows=[[7, 4], [None, 11]], others=[[6, 5], [None, 12]], at=(2, 1))

assert audit.formula(name="1") == audit.links(name="1")[0] == sympy.Eq(B, 3 * p * l / 8)
assert audit.number(name="2", position=1) == 6
assert audit.cells(name="pair")[1] == [7, 5]
assert audit.matrix(name="pair", at=(2, 1), symmetric=True) == sympy.Matrix([[7, 5], [5, 11]])
