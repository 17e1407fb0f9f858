"""LaTeX, read by TeX's own rules as far as they decide what is printed."""

from derive.reading.formats.latex.scanner import included_files, read_latex
from derive.reading.formats.latex.tables import array_tables

__all__ = ["array_tables", "included_files", "read_latex"]
