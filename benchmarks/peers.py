"""Judge equalities with another tool: python peers.py math-verify|sympy FILE. Prints the verdicts."""

import json
import sys
from pathlib import Path


def main() -> None:
    cases = json.loads(Path(sys.argv[2]).read_text())
    if sys.argv[1] == "math-verify":
        from math_verify import parse, verify

        verdicts = [verify(parse(f"${left}$"), parse(f"${right}$")) for left, right, _ in cases]
    else:
        from sympy import simplify
        from sympy.parsing.latex import parse_latex

        verdicts = [
            simplify(parse_latex(left) - parse_latex(right)) == 0 for left, right, _ in cases
        ]
    print(json.dumps(verdicts))


if __name__ == "__main__":
    main()
