"""A finding carries the record of its class, and a class with a poor record only asks."""

import tomllib

from tests.conftest import ROOT
from tests.helpers import claims, outcomes

RECORDS = tomllib.loads((ROOT / "derive/judging/confidence.toml").read_text("utf-8"))
SOUND = "<p>Die Last ist 3,5 × 120 = 420 kg.</p>"


def share(name, verdict):
    real, read = RECORDS[name][verdict]
    return round(real / read, 2)


def test_only_a_finding_has_a_confidence():
    right, wrong = claims("$$12 \\cdot 31 = 372$$\n\n$$317 \\cdot 26 = 8342$$")
    assert (right.confidence, wrong.confidence) == (None, share("arithmetic", "erratum"))


def test_a_sum_in_running_text_is_accused_only_where_a_slip_explains_it():
    assert outcomes(f"{SOUND}<p>Also 4,25 × 316 = 1843 kg.</p>", "a.html") == ["proved", "erratum"]
    unexplained = f"{SOUND}<p>Also 4,25 × 316 = 1597 kg.</p>"
    assert outcomes(unexplained, "a.html") == ["proved", "query"]
    assert claims(unexplained, "a.html")[1].confidence == share("prose-sum", "erratum")
    assert outcomes(unexplained, "a.html", trust="arithmetic") == ["proved", "erratum"]
    assert outcomes("$$4{,}25 \\times 316 = 1597$$") == ["erratum"]


def test_a_range_with_its_width():
    assert outcomes("<p>Es siedet bei 47 – 54 = 7,0.</p>", "a.html") == ["unchecked"]


def test_the_report_puts_the_surest_erratum_first(folder):
    folder.write("a.md", "$$(a+b)^2 = a^2 + 2ab + b^3$$\n\n$$317 \\cdot 26 = 8342$$\n")
    page = folder.run("report", "a.md").stdout
    assert share("arithmetic", "erratum") > share("algebra", "erratum")
    assert page.index('id="a/formula-2"') < page.index('id="a/formula-1"')
