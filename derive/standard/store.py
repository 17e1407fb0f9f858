"""The standard results as they were derived and stored. Reading them needs no sympy."""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from derive.errors import DeriveError

FORMAT = 1
PATH = Path(__file__).with_name("results.json")
#: Among the letters of a result, the quantity that it gives.
ITSELF = "="


@dataclass(frozen=True, eq=False)
class Result:
    english: str
    german: str
    quantity: str
    #: The concepts that a text must name. Those that end in "?" it may name; "|" parts equals.
    tags: list[str]
    model: list[str]
    formula: str
    conditions: list[str]
    #: The value of each letter at a few points, at which a print is compared with it.
    samples: dict[str, list[float]]
    #: Each as its title, its result as text and its result as LaTeX.
    steps: list[list[str]]

    @property
    def structure(self) -> str:
        """The name of its model."""
        return self.english.partition(":")[0]

    @cached_property
    def required(self) -> list[frozenset[str]]:
        return [frozenset(tag.split("|")) for tag in self.tags if not tag.endswith("?")]

    @cached_property
    def concepts(self) -> frozenset[str]:
        return frozenset(each for tag in self.tags for each in tag.rstrip("?").split("|"))


@cache
def results() -> tuple[Result, ...]:
    try:
        data = json.loads(PATH.read_text("utf-8"))
        if data["format"] != FORMAT:
            raise ValueError(f"its format is {data['format']}, not {FORMAT}")
        steps = data["steps"]
        return tuple(
            Result(**each | {"steps": [steps[at] for at in each["steps"]]})
            for each in data["results"]
        )
    except (OSError, ValueError, LookupError, TypeError) as error:
        raise DeriveError(f"{PATH}: cannot be read ({error}); reinstall Derive") from error
