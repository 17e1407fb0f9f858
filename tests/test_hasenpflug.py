"""What the audit holds against Hasenpflug, found again by hanging the rope as a chain of links."""

import numpy as np
import pytest

from derive import Audit
from derive.errors import DeriveError


def hang(span, spacing, car=1000, rope=0, pull=25000):
    """The greatest sag, and the cars then on the span, as the train moves in steps of 0.5 m."""
    x = np.arange(0.5, span, 0.5)
    second_difference = 2 * np.eye(len(x)) - np.eye(len(x), k=1) - np.eye(len(x), k=-1)
    cars = x[:, None] % spacing == np.arange(0, spacing, 0.5)
    sags = np.linalg.solve(pull * second_difference / 0.5, car * cars + rope * 0.5).max(axis=0)
    return sags.max(), cars[:, sags.argmax()].sum()


def errata(bundled, table):
    """Without the cells in which the OCR has l for 1."""
    stem = f"hasenpflug-1917/{table}:"
    return {
        name.removeprefix(stem)
        for name, claim in bundled.items()
        if name.startswith(stem) and claim["verdict"] == "erratum" and "l" not in claim["printed"]
    }


def test_the_table_of_sags(bundled):
    assert errata(bundled, "sags") == {"r13c6"}
    assert hang(250, 50)[0] == pytest.approx(6.5)
    assert errata(bundled, "sag-cars") == {"r10c6", "r11c5", "r13c4", "r13c5"}
    assert [hang(*case)[1] for case in ((160, 60), (180, 50), (250, 40), (250, 50))] == [3, 3, 7, 5]


def test_the_cars_at_the_greatest_reaction(bundled):
    spacings, *rows = Audit("hasenpflug-1917").cells("reaction-cars")
    wrong = {
        f"r{r}c{c}"
        for r, (span, *counts) in enumerate(rows, 2)
        for c, (spacing, count) in enumerate(zip(spacings[1:], counts, strict=True), 2)
        if count not in (len(range(0, span, spacing)), len(range(0, span + 1, spacing)))
    }
    assert errata(bundled, "reaction-cars") == wrong != set()


def test_the_tables_are_for_cars_of_1000_kg(bundled):
    assert bundled["hasenpflug-1917/car"]["verdict"] == "erratum"
    assert hang(100, 100)[0] == pytest.approx(1.00)


def test_the_rope_does_not_scale_the_sag_from_the_cars(bundled):
    assert bundled["hasenpflug-1917/example"]["verdict"] == "erratum"
    assert hang(180, 30, 1500, 12, 32500)[0] == pytest.approx(7.81, abs=0.01)  # His sum is 9.06.


def test_a_mended_cell_says_so(bundled):
    mended, plain = (bundled[f"hasenpflug-1917/sags:r4c{column}"] for column in (9, 8))
    assert mended["verdict"] == "proved"
    assert "OCR" in mended["reading"]
    assert not plain["reading"]


def test_two_grids_must_fit_their_table():
    with pytest.raises(DeriveError, match="must fill"):
        Audit("hasenpflug-1917").table_either("reaction-cars", [[1]], [[2]], at=(2, 2))
