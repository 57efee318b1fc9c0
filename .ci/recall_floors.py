"""Fails if --like finds the answer less often than the manual says.

usage: recall_floors.py SCORER BINARY

The scorer and its sets are not part of the project. Each floor is the rate in docs/reference/descriptions.md,
less the 0.3 points that a change may cost one set for a gain elsewhere.
"""

import re
import subprocess
import sys
from typing import NamedTuple


class Rates(NamedTuple):
    """Percentages of a set's rows."""

    first: float
    in_first_ten: float
    # Of the rows with just one result at distance 0, those where that is the answer.
    sure: float


FLOORS = {
    "chinese": Rates(99.2, 99.7, 99.5),
    "japanese": Rates(98.9, 99.7, 99.5),
    "english": Rates(99.0, 99.7, 99.7),
    "pinyin": Rates(78.7, 99.7, 0),
    "aozora": Rates(97.9, 99.0, 99.5),
    "aozora-texts": Rates(90.2, 97.3, 0),
    "cbeta": Rates(97.0, 98.6, 99.6),
    "cbeta-near": Rates(77.9, 92.4, 0),
    "chaizi": Rates(93.0, 97.3, 0),
    "irg-new": Rates(96.4, 97.8, 99.6),
    "irg-unified": Rates(58.2, 80.2, 0),
    "learner": Rates(88.5, 97.7, 0),
}


def measure(scorer: str, binary: str) -> dict[str, Rates]:
    # The scorer's status is about its own targets, so only its figures are used.
    done = subprocess.run([sys.executable, scorer, binary, *FLOORS], stdout=subprocess.PIPE, text=True, check=False)
    lines = re.findall(r"(?m)^(\S+) .* first +([\d.]+) .* ten +([\d.]+) .* sure +([\d.]+) ", done.stdout)
    return {name: Rates(float(first), float(ten), float(sure)) for name, first, ten, sure in lines}


def main() -> int:
    measured = measure(sys.argv[1], sys.argv[2])
    failures = 0
    for name, floors in FLOORS.items():
        rates = measured.get(name)
        passes = rates is not None and all(rate >= floor for rate, floor in zip(rates, floors, strict=True))
        print(f"{'ok  ' if passes else 'FAIL'} {name}: {rates}")
        if not passes:
            print(f"     the floors are {floors}")
            failures += 1
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
