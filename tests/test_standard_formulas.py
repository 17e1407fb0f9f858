"""Standard formulas are derived, stored, and known by their words. Labels are model-labelled."""

import json
import subprocess
import sys
import tomllib
from collections import Counter

import pytest

from derive.cli import main
from derive.languages import mechanical_words
from derive.reports.stored_results import rederived
from derive.standard.letters import QUANTITIES, ROLES
from derive.standard.store import PATH, results
from tests.conftest import ROOT
from tests.helpers import claims

SIMPLE = "A simply supported beam carries a uniformly distributed load. "
FIXED = "A beam built in at both ends carries a uniform load $w$. "
CONFIRMED = [
    (SIMPLE + "The greatest deflection is", r"\delta = \frac{5}{384} \frac{W L^3}{E I}"),
    (SIMPLE + "The greatest deflection is", r"y = -0.013 \frac{q s^4}{E I}"),
    (SIMPLE + "If $a$ is the half span, the deflection is", r"f = \frac{5 w a^4}{24 E I}"),
    (SIMPLE + "The bending moment at the centre is", r"M = \frac{w l^2}{8} = \frac{W l}{8}"),
    (SIMPLE + "With the span $u$ and the load $v$ the moment is", r"N = v u^2 / 8"),
    (SIMPLE + "The slope at the supports is", r"\theta = \frac{w l^3}{24 E I}"),
    (SIMPLE + "The moment at any point is", r"M = \frac{w l x}{2} - \frac{w x^2}{2}"),
    (FIXED + "The moment at mid-span is", r"M_c = \frac{w l^2}{24}"),
    ("A girder resting on two supports, with a weight W at its centre, deflects", "d = Wl^3/48EI"),
    ("A propped cantilever is uniformly loaded. The reaction at the prop is", r"R = \frac38 w l"),
    ("The tip deflection of a uniformly loaded cantilever is", r"\delta = \frac{wL^4}{8EI}"),
    ("A simple beam has a point load. The moment under the load is", r"M = \frac{P a b}{l}"),
    (
        "A continuous beam of two equal spans is uniformly loaded. Over the middle support the "
        "moment is",
        r"M = -\frac{q l^2}{8}",
    ),
    (
        "Ein Träger auf zwei Stützen trägt die Einzellast $P$ in der Mitte. Das größte Moment ist",
        r"M_{max} = \frac{P \cdot l}{4}",
    ),
    (
        "Für den beiderseits eingespannten Balken mit gleichmäßig verteilter Last ist die "
        "Durchbiegung",
        r"f = \frac{Q l^3}{384 E J}",
    ),
    ("Das Widerstandsmoment des Kreisquerschnitts ist", r"W = 0{,}1 d^3"),
    ("Das Widerstandsmoment des Rechtecks ist", r"W = \frac{b h^2}{6}"),
    ("Das polare Trägheitsmoment des Kreises ist", r"J_p = \frac{\pi r^4}{2}"),
    ("The moment of inertia of a hollow circular section is", r"I = \frac{\pi}{64} (D^4 - d^4)"),
    ("The second moment of area of a triangle about its base is", r"I = \frac{b h^3}{12}"),
    ("A round shaft in torsion, at the stress $f$, carries", r"T = \frac{\pi}{16} f d^3"),
    ("The angle of twist of a shaft under a torque is", r"\theta = \frac{32 T l}{\pi G d^4}"),
    (
        "A column fixed at the base and free at the top buckles under",
        r"P = \frac{\pi^2 E I}{4 L^2}",
    ),
    ("The critical load of a strut with both ends fixed is", r"P_{cr} = 4 \pi^2 E I / L^2"),
    ("Der Horizontalzug eines Seiles vom Durchhang $f$ ist", r"H = \frac{g l^2}{8 f}"),
    ("The hoop stress in a thin cylinder under internal pressure is", r"f = \frac{p d}{2 t}"),
    (
        "Der aktive Erddruck auf eine Stützmauer ist",
        r"E = \frac12 \gamma h^2 \tan^2(45^\circ - \frac{\varphi}{2})",
    ),
    (
        "Une poutre sur deux appuis porte une charge uniformément répartie. La flèche est",
        r"f = \frac{5 p l^4}{384 E I}",
    ),
]
QUERIED = [
    ("The angle of twist of a shaft is", r"\theta = \frac{32 l}{\pi d^4} \frac{M d}{G}", "M_{d}"),
    ("The horizontal pull of a cable under a uniform load is", r"H = \frac{w l^2}{2 f}", "8 f"),
    (FIXED + "The greatest moment at the middle is", r"M = \frac{w l^2}{12}", "{24}"),
    ("The polar moment of inertia of a circle through its centre is", r"J = \pi d^4/64", "/32"),
    (SIMPLE + "It deflects by", r"f = \frac{5 p l^4}{385 E J}", "{384 E J}"),
    (SIMPLE + "It deflects by", r"f = \frac{5 p l^4}{348 E J}", "{384 E J}"),
    (SIMPLE + "It deflects by", r"f = \frac{5 p l^3}{384 E J}", "l^4"),
    (SIMPLE + "It deflects by", r"f = \frac{p l^4}{384 E J}", "5 p"),
    (SIMPLE + "It deflects by", r"f = 0.031 \frac{p l^4}{E J}", "0.013"),
    (SIMPLE + "With the total load $W$ it deflects by", r"f = \frac{5 W l^4}{384 E J}", "l^3"),
    (SIMPLE + "The greatest moment is", r"M = \frac{w l}{8}", "l^2"),
    (FIXED + "The moment at the middle is", r"M = \frac{w l^2}{42}", "{24}"),
    ("The moment of inertia of a circle of radius $r$ is", r"I = \frac{\pi r^4}{64}", "{4}"),
    ("The section modulus of a rectangle is", r"Z = \frac{b h^3}{6}", "h^2"),
    ("The moment of inertia of a hollow circle is", r"I = \frac{\pi}{64} (D^4 + d^4)", "- d"),
]
SILENT = [
    ("A beam on two supports has the deflection", r"f = \frac{5 p l^4}{348 E J}"),
    (
        "A beam, simply supported or fixed at both ends, has a uniform load. The moment",
        "M = wl^2/9",
    ),
    (SIMPLE + "The cost is", r"C = \frac{w l^2}{8}"),
    (SIMPLE + "In practice the moment is taken as", r"M = \frac{w l^2}{10}"),
    (SIMPLE + "The moment at a distance $x$ is", r"M = \frac{w l^2}{10}"),
    (SIMPLE + "With a uniform load and a load $P$ at the middle the moment is", "M = P l / 5"),
    ("The moment of inertia of a circle is", r"J = \frac{\pi d^4}{32}"),
    ("The moment of inertia of a rectangle of mass $M$ is", r"I = \frac{M a^2}{3}"),
]


def judged(words, formula):
    return [each for each in claims(f"{words}\n\n$${formula}$$\n") if "=" in each.printed]


@pytest.mark.parametrize(("words", "formula"), CONFIRMED)
def test_a_standard_result_is_confirmed(words, formula):
    found = judged(words, formula)
    assert {(each.verdict, each.basis, each.rule) for each in found} == {
        ("confirmed", "mechanics", "standard-formula")
    }


@pytest.mark.parametrize(("words", "formula", "mended"), QUERIED)
def test_a_near_miss_is_queried_and_its_repair_is_confirmed(words, formula, mended):
    (claim,) = judged(words, formula)
    assert (claim.verdict, claim.rule) == ("unchecked", "standard-formula")
    (repair,) = claim.query.repairs
    assert mended in repair.latex and not repair.unique
    assert judged(words, repair.latex)[0].verdict == "confirmed"


@pytest.mark.parametrize(("words", "formula"), SILENT)
def test_nothing_is_said_where_the_words_leave_it_open(words, formula):
    assert [each.rule for each in judged(words, formula)] == [None]


def test_each_formula_of_a_sentence_has_its_own_words():
    text = (
        "Under a uniform load the greatest moment is $M = wl^2/8$ for a simply supported beam, "
        "and $M_1 = wl^2/12$ for one with fixed ends."
    )
    first, second = claims(text)
    assert "Simple beam" in first.reason and "Fixed beam" in second.reason


def test_a_link_with_an_unknown_left_side_is_not_confirmed():
    found = judged(SIMPLE + "The greatest moment is", r"M = \frac{R l}{5} = \frac{w l^2}{8}")
    assert "confirmed" not in [each.verdict for each in found]


def test_the_stored_results_are_what_the_models_give():
    """If the mechanics or a model has changed, `make formulas` stores them anew."""
    fresh, stored = json.loads(rederived()), json.loads(PATH.read_text("utf-8"))
    assert fresh["results"] == stored["results"] and fresh == stored


def test_the_results_are_many_distinct_and_derived():
    names = Counter(name for each in results() for name in (each.english, each.german))
    assert len(results()) >= 150 and max(names.values()) == 1
    assert len({(each.quantity, each.formula.lstrip("-")) for each in results()}) >= 150
    assert all(each.steps and len(each.model) <= 4 for each in results())


def test_every_concept_has_words():
    facets = mechanical_words().concepts
    known = {concept for facet in facets.values() for concept in facet} | {"section", "law"}
    assert {concept for each in results() for concept in each.concepts} <= known
    assert QUANTITIES.keys() >= facets["quantity"].keys()
    kinds = tomllib.loads((ROOT / "derive/languages/quantities/kinds.toml").read_text("utf-8"))
    meanings = {each.meaning for each in (*ROLES.values(), *QUANTITIES.values())}
    assert meanings <= set(" ".join(kinds.values()).split())


@pytest.mark.parametrize(
    ("text", "loaded"),
    [("Hence $y = 3 a^2 b$.", "False"), (SIMPLE + "The moment is $M = wl^2/8$.", "True")],
)
def test_only_a_text_on_mechanics_loads_the_results_and_none_loads_sympy(text, loaded):
    code = (
        "import sys; from derive.pipeline import audit_text\n"
        "from derive.reading.formats import read_document; from derive.reading.text import interpret\n"
        "audit_text(interpret(read_document(sys.argv[1], 'a.md'), 'a', {}))\n"
        "print('derive.standard.store' in sys.modules, 'sympy' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code, text], cwd=ROOT, capture_output=True)
    assert done.stdout.decode().split() == [loaded, "False"], done.stderr


def test_the_command_lists_shows_and_refuses(capsys):
    assert main(["formulas"]) == 0
    assert f"{len(results())} results" in capsys.readouterr().out
    assert main(["formulas", "Knicklast", "eingespannter"]) == 0
    shown = capsys.readouterr().out
    assert "4*pi**2*E*J/l**2" in shown and "Column(" in shown and "derivation:" in shown
    assert "E: modulus, J: inertia, l: length" in shown
    assert main(["formulas", "teapot"]) == 2


def test_explain_and_the_report_show_the_derivation(tmp_path, capsys):
    path = tmp_path / "a.md"
    path.write_text(SIMPLE + r"It deflects by $$f = \frac{5 p l^4}{384 E J} \tag{1}$$")
    for command in (["explain", "a/1"], ["report"]):
        assert main([*command, str(path), "--no-cache"]) == 0
        shown = capsys.readouterr().out
        assert "The model:" in shown and "p is w" in shown
