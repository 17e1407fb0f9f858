"""`derive.audit.Audit` stays importable, though `derive.Audit` is its public name."""

from derive.check_files.audit import Audit

__all__ = ["Audit"]
