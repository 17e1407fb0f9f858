"""The audit of the seven works. `pytest --derive` also makes each of their claims a test."""

import re
import shutil
from collections import Counter

import pytest
import sympy

from benchmarks.planted import LINES_APART, subject
from benchmarks.planting import plant
from derive import Audit
from derive.running.config import Options
from derive.running.project import select
from tests.conftest import ROOT


@pytest.mark.parametrize(
    ("name", "repair"),
    [
        ("landsberg-1899-composite/bar-diameter", "0,92"),
        ("landsberg-1899-composite/static-moment", "b h^2}{2}"),
        ("landsberg-1899-bending/profile-24:unit", "cm}^3"),
        ("slab-tables/21", "{l^2}"),
        ("slab-tables/20", r"\frac{l}"),
        ("loeser-1918/18", r"\frac{1}{3}"),
        ("ritter-1918/fixed-moment", "X y - Y x"),
        ("beyer-1956/four-spacings", "3,5"),
        ("beyer-1956/four-ratios", "J_s"),
        ("beyer-1956/antisymmetric-matrix:r4c1", "0,3627"),
        ("wohlers-1918/5", r"\right) - \alpha"),
    ],
)
def test_erratum_and_its_repair(bundled, name, repair):
    assert bundled[name]["verdict"] == "erratum"
    assert repair in bundled[name]["repairs"][0]["latex"]


def test_nearly_everything_is_decided(bundled):
    counts = Counter(claim["verdict"] for claim in bundled.values())
    assert counts["unread"] == 0
    assert counts["unchecked"] <= 0.05 * (counts.total() - counts["given"])


def test_claims_quote_their_lines(bundled):
    lines = {
        path.name: path.read_text().split("\n") for path in (ROOT / "transcriptions").iterdir()
    }
    for claim in bundled.values():
        assert claim["printed"] in "\n".join(
            lines[claim["file"].rpartition("/")[2]][claim["line"] - 1 : claim["end_line"]]
        )


def test_inherited_claims_name_an_erratum(bundled):
    origins = {claim["inherits"] for claim in bundled.values() if claim["verdict"] == "inherited"}
    assert {bundled[origin]["verdict"] for origin in origins} == {"erratum"}


def test_drift_is_shown_and_is_no_erratum(bundled):
    (claim,) = [
        c
        for c in bundled.values()
        if c["printed"].endswith("+ 61,95 \\text{ mt}") and c["basis"] == "arithmetic"
    ]
    assert (claim["verdict"], round(float(claim["true_value"]), 2), round(claim["drift"], 3)) == (
        "confirmed",
        63.17,
        -0.019,
    )


def test_exact_equilibrium_stands_beside_the_newton_step(bundled):
    claim = bundled["wohlers-1918/corrected-depths:2"]
    assert 0.001 < abs(float(claim["exact_value"]) / float(claim["true_value"]) - 1) < 0.02


def test_formula_by_number():
    audit = Audit("slab-tables")
    z, h_1, v = audit.symbols("z h_1 v")
    assert audit.formula("6") == sympy.Eq(z, h_1 * (v + 10) / (v + 15))
    assert len(audit.links("13")) == 3


def test_no_general_equation_is_held_where_its_terms_vanish(bundled):
    """Landsberg's 0 = β ∫y² df is the very line from which he concludes that β is zero."""
    seven = ("beyer", "landsberg", "loeser", "ritter", "slab", "wohlers")
    untested = [
        name
        for name, claim in bundled.items()
        if name.startswith(seven)
        and re.search(r"[A-Za-z]", re.sub(r"\\(cdot|frac)", "", "".join(claim["untested"])))
    ]
    assert untested == ["landsberg-1899-bending/stress-17"]


def test_wrong_signs_in_terms_that_vanish_later_are_errata():
    (job,) = [job for job in select([], True, Options()).jobs if job.work.endswith("-bending")]
    work = subject(job)
    content = work.content
    for term in (r"\beta y", r"\beta \int_{-b_2}^{+b_1} y df", r"\beta \int_{-a_2}^{+a_1} y z"):
        content = content.replace(f"+ {term}", f"- {term}")
    content = content.replace(r"\, df + \gamma", r"\, df - \gamma")
    found = {c["id"].partition("/")[2]: c["verdict"] for c in work.audit(content).claims}
    assert [found[f"stress-{n}"] for n in (1, 2, 8, 14)] == ["erratum"] * 4


def test_the_check_files_of_the_first_release_still_pass(folder):
    shutil.copytree(ROOT / "tests" / "data" / "release-1-works", folder.path, dirs_exist_ok=True)
    done = folder.run("check")
    assert (done.returncode, done.stderr) == (0, "")
    assert "62 of the errata accepted" in done.stdout


def test_a_corrected_work_has_no_errata(folder, in_process):
    for name in (
        "transcriptions/landsberg-1899-composite.md",
        "checks/landsberg-1899-composite.py",
    ):
        shutil.copy(ROOT / name, folder.write(name, ""))
    assert folder.run("check").returncode == 1
    folder.run("fix", "--write")
    assert folder.run("check").returncode == 0


@pytest.mark.parametrize("work", ["landsberg-1899-composite", "beyer-1956"])
def test_planted_misprints_are_flagged_and_repaired(work):
    (job,) = [job for job in select([], True, Options()).jobs if job.work == work]
    planted = plant(subject(job), 25, seed=7, apart=LINES_APART)
    misses = [each for each in planted if not each.restored]
    assert sum(each.flagged for each in planted) >= 24, misses
    assert sum(each.restored for each in planted) >= 18, misses
