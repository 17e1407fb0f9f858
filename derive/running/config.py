"""Options, and the [tool.derive] table of pyproject.toml."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from derive.basics.files import parse_toml
from derive.errors import DeriveError

#: These take several names each.
LISTS = (
    "functions",
    "numbers",
    "whole",
    "points",
    "operators",
    "differentials",
    "trust",
    "distrust",
)
SETTINGS = ("language", "decimal", "log", "base", "imaginary", "tolerance", "encoding", *LISTS)
PRECISIONS = range(15, 10_001)


@dataclass(frozen=True)
class Options:
    overrides: dict[str, str] = field(default_factory=dict)
    precision: int | None = None
    time_limit: float | None = None
    jobs: int | None = None
    cache: bool = True
    scheduler: str | None = None
    #: Also gather what the LaTeX and HTML documents need.
    details: bool = False


def checked_list(key: str, listed: str) -> str:
    names = listed.replace(",", " ").split()
    if key.endswith("trust"):
        from derive.context.assumptions import NAMES

        for name in (name for name in names if name not in NAMES):
            raise DeriveError(f"{key} names {name!r}; the assumptions are {', '.join(NAMES)}")
    return " ".join(names)


@lru_cache(maxsize=64)
def _table(path: Path, _modified: int) -> dict[str, str] | None:
    from derive.reading.notation import checked_setting
    from derive.reading.places.encodings import checked_encoding, read_text

    text = re.sub(r"\r\n?", "\n", read_text(path)[0]).replace("\xa0", " ")
    if "derive" not in text:
        return None
    tools = parse_toml(text, str(path)).get("tool", {})
    if not isinstance(tools, dict):
        raise DeriveError(f"{path}:1: not valid TOML: `tool` must be a table")
    table = tools.get("derive")
    if not isinstance(table, dict):
        return None
    settings = {}
    for key, value in table.items():
        try:
            if key in LISTS:
                listed = " ".join(map(str, value)) if isinstance(value, list) else str(value)
                settings[key] = checked_list(key, listed)
            elif key == "precision":
                if value not in PRECISIONS:
                    raise DeriveError(
                        f"precision is {value!r}; it must be a whole number from 15 to 10000"
                    )
                settings[key] = str(int(value))
            elif key == "encoding":
                settings[key] = checked_encoding(str(value))
            elif key in SETTINGS:
                settings[key] = checked_setting(key, value)
            else:
                raise DeriveError(
                    f"[tool.derive] has no setting {key!r}; it has {', '.join(SETTINGS)} and "
                    f"precision"
                )
        except DeriveError as error:
            at = re.search(rf"^\W*{re.escape(key)}\W*=", text, re.M)
            raise DeriveError(
                f"{path}:{text[: at.end() if at else 0].count(chr(10)) + 1}: {error}"
            ) from None
    return settings


def settings_files(folder: Path) -> list[Path]:
    """Where settings may be, nearest first: above `folder`, and then above here."""
    starts = (folder.absolute(), Path.cwd())
    return [each / "pyproject.toml" for start in starts for each in (start, *start.parents)]


def configured(folder: Path) -> dict[str, str]:
    """The settings of the nearest pyproject.toml that has any."""
    for path in settings_files(folder):
        try:
            table = _table(path, path.stat().st_mtime_ns)
        except OSError:
            continue
        if table is not None:
            return table
    return {}
