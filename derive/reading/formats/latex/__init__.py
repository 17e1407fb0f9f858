"""LaTeX, read by TeX's own rules as far as they decide what is printed."""
