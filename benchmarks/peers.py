"""Judge equalities with Math-Verify: python peers.py FILE. Prints the verdicts."""

import json
import sys
from pathlib import Path


def main() -> None:
    from math_verify import parse, verify

    cases = json.loads(Path(sys.argv[1]).read_text())
    print(json.dumps([verify(parse(f"${left}$"), parse(f"${right}$")) for left, right, _ in cases]))


if __name__ == "__main__":
    main()
