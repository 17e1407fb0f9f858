"""Results to the terminal, JSON, SARIF, JUnit, GitHub, LaTeX and HTML."""
