"""What the checks against other programs share."""

import random
import subprocess

Rows = list[list[int]]


def run(command: list[str], text: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, input=text, capture_output=True, text=True, timeout=300, check=False)


def random_rows(rng: random.Random, n: int, count: int, top: int) -> Rows:
    density = rng.uniform(0.4, 1)
    return [[rng.randint(1, top) if rng.random() < density else 0 for _ in range(n)] for _ in range(count)]


def matrix(rows: Rows, n: int) -> str:
    return f"{len(rows)} {n}\n" + "".join(" ".join(map(str, row)) + "\n" for row in rows)


class Tally:
    def __init__(self, name: str) -> None:
        self.name, self.passed, self.failed = name, 0, 0

    def check(self, holds: bool, what: str) -> None:
        self.passed += holds
        self.failed += not holds
        if not holds:
            print(f"FAIL {what}")

    def report(self) -> bool:
        print(f"{self.name}: {self.passed} passed, {self.failed} failed")
        return self.passed > 0 and self.failed == 0
