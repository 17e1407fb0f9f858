"""Derive audits the mathematics of historical technical texts. docs/api.md describes these names."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from derive.check_files.audit import Audit
    from derive.claims import Claim, Query, Repair, Verdict
    from derive.errors import DeriveError
    from derive.running.api import check

__version__ = "0.1.0"
__all__ = ["Audit", "Claim", "DeriveError", "Query", "Repair", "Verdict", "check"]
_HOMES = {"Audit": "check_files.audit", "DeriveError": "errors", "check": "running.api"}


def __getattr__(name: str) -> Any:
    # Imported on first use, so that the command line starts without sympy.
    if name not in __all__:
        raise AttributeError(f"module 'derive' has no attribute {name!r}")
    return getattr(import_module(f"derive.{_HOMES.get(name, 'claims')}"), name)
