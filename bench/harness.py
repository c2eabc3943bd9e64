"""Making ideals, timing commands and printing tables."""

import os
import resource
import statistics
import subprocess
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ideals import FAMILIES

ROOT = Path(__file__).resolve().parent.parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
BINARY = str(TARGET / "release" / "monideal")
TIMING = str(TARGET / "release" / "examples" / "timing")
FLOOR = str(TARGET / "release" / "examples" / "floor")
FILES = TARGET / "bench"
DECOMPOSE = [BINARY, "decompose", "--encode", "--to", "m2"]
FROBBY_DECOMPOSE = ["frobby", "irrdecom", "-encode", "-oformat", "m2"]
ONE_THREAD = ["--threads", "1"]


def generated(arguments: str) -> Path:
    """The file of `monideal generate ARGUMENTS`, as a 4ti2 matrix unless it would be mostly zeros."""
    path = FILES / (arguments.replace(" ", "") + ".txt")
    if not path.exists():
        FILES.mkdir(parents=True, exist_ok=True)
        words = arguments.split()
        sizes = [int(words[words.index(flag) + 1]) if flag in words else 1 for flag in ("-n", "--copies")]
        to = "4ti2" if sizes[0] * sizes[1] < 500 else "m2"
        subprocess.run([BINARY, "generate", *words, "--to", to, "-o", path], check=True)
    return path


def named(families: Iterable[str], files: Iterable[Path]) -> dict[str, Path]:
    """The files of some families, and then further ones, by name."""
    return {name: generated(FAMILIES[name]) for name in families} | {path.stem: path for path in files}


@dataclass(frozen=True)
class Time:
    """Seconds, which are only a lower bound if the command was stopped."""

    seconds: float
    was_stopped: bool = False

    def __str__(self) -> str:
        return f"> {self.seconds:.0f}" if self.was_stopped else f"{self.seconds:.3f}"

    def over(self, other: "Time") -> str:
        if other.was_stopped:
            return "?" if self.was_stopped else f"< {self.seconds / other.seconds:.2f}"
        ratio = self.seconds / other.seconds
        return f"{'> ' * self.was_stopped}{ratio:.{0 if ratio >= 10 else 1 if ratio >= 3 else 2}f}"


def once(command: Sequence[str | Path], path: Path, cap: float, backend: str = "") -> Time:
    """The wall time of the whole process, with the file as its input and the null device as its output."""
    with path.open("rb") as source:
        quiet, start = subprocess.DEVNULL, time.perf_counter()
        limited = ["timeout", str(cap), *command] if cap < float("inf") else command
        code = subprocess.call(
            limited, stdin=source, stdout=quiet, stderr=quiet, env={**os.environ, "MONIDEAL_SIMD": backend}
        )
        seconds = time.perf_counter() - start
    if code not in (0, 124):
        raise RuntimeError(f"{command} on {path} exited with {code}")
    return Time(seconds, code == 124)


def timed(
    commands: Sequence[Sequence[str | Path]], path: Path, cap: float = float("inf"), backends: Sequence[str] = ()
) -> list[Time]:
    """The median of five runs of each command, taken in turns; one run of a command that takes over 2 s."""
    runs: list[list[Time]] = [[] for _ in commands]
    for _ in range(5):
        for index, command in enumerate(commands):
            if not runs[index] or runs[index][0].seconds < 2:
                runs[index].append(once(command, path, cap, backends[index] if backends else ""))
    return [sorted(times, key=lambda run: run.seconds)[len(times) // 2] for times in runs]


def output(command: Sequence[str | Path], path: Path | None = None) -> str:
    return (
        subprocess.run(command, input=path.read_bytes() if path else b"", capture_output=True, check=True)
        .stdout.decode()
        .strip()
    )


def count(path: Path, *flags: str) -> int:
    return int(output([BINARY, "decompose", "--count", *flags], path))


def bytes_written(command: Sequence[str | Path], path: Path) -> int:
    pipe, quiet = subprocess.PIPE, subprocess.DEVNULL
    with path.open("rb") as source, subprocess.Popen(command, stdin=source, stdout=pipe, stderr=quiet) as program:
        return int(subprocess.run(["wc", "-c"], stdin=program.stdout, capture_output=True, check=True).stdout)


def peak_megabytes(command: Sequence[str | Path], path: Path) -> float:
    """By GNU time: the peak of a direct child would include that of this process."""
    with path.open("rb") as source:
        timing = ["/usr/bin/time", "-f", "%M", *command]
        ran = subprocess.run(timing, stdin=source, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
    return int(ran.stderr.split()[-1]) / 1024


def cpu_seconds(command: Sequence[str | Path], path: Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    once(command, path, float("inf"))
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def geometric_mean(pairs: Iterable[tuple[Time, Time]]) -> str:
    return f"{statistics.geometric_mean(theirs.seconds / ours.seconds for theirs, ours in pairs):.1f}"


def row(*cells: object) -> None:
    print("| " + " | ".join(f"{cell:,}" if type(cell) is int else str(cell) for cell in cells) + " |", flush=True)


def table(*headings: str) -> None:
    print()
    row(*headings)
    row("---", *["---:"] * (len(headings) - 1))
