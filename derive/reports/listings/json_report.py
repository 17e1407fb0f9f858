"""Results as JSON, one claim to a line, written as the works arrive."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import TextIO

from derive.claims import FORMAT, Work
from derive.reports.totals import Totals


def write(works: Iterable[Work], totals: Totals, stream: TextIO) -> None:
    stream.write(f'{{"format": {FORMAT},\n "claims": [')
    separator, documents, problems = "\n  ", [], []
    for work in works:
        for claim in work.claims:
            stream.write(separator + json.dumps(claim.to_json()))
            separator = ",\n  "
        problems += work.problems
        if work.conventions:
            conventions = {
                key: {"value": value, "source": source}
                for key, (value, source) in work.conventions.items()
            }
            fields = {"name": work.name, "file": work.file, "conventions": conventions}
            documents.append(json.dumps(fields | {"glossary": list(map(vars, work.glossary))}))
    stream.write(f'],\n "works": [{", ".join(documents)}],\n "problems": {json.dumps(problems)},\n')
    resting = {"claims": totals.on_mechanics, "alone": totals.on_mechanics_alone}
    stream.write(f' "mechanics": {json.dumps(resting)},\n')
    stream.write(f' "tables": {json.dumps(totals.of_tables())},\n')
    stream.write(
        f' "notes": {json.dumps(totals.notes)},\n "queries": {totals.queries},\n "dismissed": {totals.dismissed},\n "summary": {json.dumps(totals.summary)}}}\n'
    )
