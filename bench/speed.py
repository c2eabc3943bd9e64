"""The benchmarks of one machine."""

import random
import statistics
import time
from pathlib import Path

from harness import (
    BINARY,
    DECOMPOSE,
    FILES,
    FLOOR,
    FROBBY_DECOMPOSE,
    ONE_THREAD,
    TIMING,
    Time,
    bytes_written,
    count,
    generated,
    geometric_mean,
    named,
    once,
    output,
    peak_megabytes,
    row,
    table,
    timed,
)
from ideals import DERIVED, FAMILIES, FOR_DIMENSION, OTHER_SHAPES, SEARCH_BOUND, THRESHOLDS

FROBBY_CAP = 120.0
_frobby_times: dict[Path, Time] = {}


def frobby(path: Path, cap: float = FROBBY_CAP) -> Time:
    """One run serves all tables."""
    if path not in _frobby_times:
        (_frobby_times[path],) = timed([FROBBY_DECOMPOSE], path, cap)
    return _frobby_times[path]


def _beside_frobby(ideals: dict[str, Path], cap: float) -> None:
    table("ideal", "components", "Frobby s", "monideal s", "floor s", "ratio", "ratio on one thread", "peak MB")
    on_all, on_one = [], []
    for name, path in ideals.items():
        theirs, copying = frobby(path, cap), [FLOOR, str(bytes_written(DECOMPOSE, path))]
        ours, alone, floor = timed([DECOMPOSE, DECOMPOSE + ONE_THREAD, copying], path)
        on_all.append((theirs, ours))
        on_one.append((theirs, alone))
        peak = f"{peak_megabytes(DECOMPOSE, path):.0f}"
        row(name, count(path), theirs, ours, floor, theirs.over(ours), theirs.over(alone), peak)
    row("geometric mean", "", "", "", "", geometric_mean(on_all), geometric_mean(on_one), "")


def race(files: list[Path]) -> None:
    """Writing every component, on the families and on any further files."""
    _beside_frobby(named(FAMILIES, files), FROBBY_CAP)


def shapes(_: list[Path]) -> None:
    """Other shapes of ideal. Frobby is stopped after 15 s."""
    _beside_frobby({f"`{arguments}`": generated(arguments) for arguments in OTHER_SHAPES}, 15)


def cores(files: list[Path]) -> None:
    """Threads and vector back ends, on the ideals where the search is the work."""
    table("ideal", "two threads over one", "AVX2 time over AVX-512", "portable on one thread, over Frobby")
    has_avx512 = "avx512_vbmi2" in Path("/proc/cpuinfo").read_text()
    for name, path in named(SEARCH_BOUND, files).items():
        commands = [DECOMPOSE + ["--threads", "2"], *[DECOMPOSE + ONE_THREAD] * 3]
        two, one, avx2, portable = timed(commands, path, backends=["", "", "avx2", "portable"])
        row(name, one.over(two), avx2.over(one) if has_avx512 else "no AVX-512", frobby(path).over(portable))


def growth(_: list[Path]) -> None:
    """Time against the number of generators, and memory against the number of components."""
    table("variables", "100,000 generators, s", "1,000,000 generators, s", "ratio")
    for n in (2, 3, 4):
        (small,), (large,) = (timed([DECOMPOSE], generated(f"generic -n {n} -p {p}")) for p in (100_000, 1_000_000))
        row(n, small, large, large.over(small))
    table("components written", "peak MB")
    for limit in (10**5, 10**6, 10**7, 10**8):
        row(limit, f"{peak_megabytes([*DECOMPOSE, '--limit', str(limit)], generated('generic -n 20 -p 200')):.0f}")


def paper(_: list[Path]) -> None:
    """The paper's two algorithms against each other, and the incremental one against its bound n²pℓ."""
    commands = [[BINARY, "decompose", "--count", "--algorithm", name] for name in ("recursive", "incremental")]
    table("ideal", "components", "recursive s", "incremental s", "recursive over incremental")
    for arguments in [
        "generic -n 3 -p 2000",
        "generic -n 5 -p 100",
        "power -n 5 -d 20",
        "power -n 8 -d 8",
        "squarefree -n 16 -p 2000 -d 8",
    ]:
        recursive, incremental = timed(commands, generated(arguments), 20)
        row(f"`{arguments}`", count(generated(arguments)), recursive, incremental, recursive.over(incremental))
    table("generic: n", "p", "ℓ", "incremental s", "picoseconds over n²pℓ")
    for n, p in [(4, 1000), (4, 2000), (4, 4000), (6, 400), (6, 800), (8, 100), (8, 200)]:
        path = generated(f"generic -n {n} -p {p}")
        (taken,), length = timed(commands[1:], path), count(path)
        row(n, p, length, taken, f"{taken.seconds * 1e12 / (n * n * p * length):.0f}")


def methods(_: list[Path]) -> None:
    """Each method on either side of each threshold: seconds to count, up to a limit, on one thread."""
    names = ["auto", "walk", "indexed", "transversal", "sparse"]
    table("threshold", "ideal", *names)
    for threshold, sides in THRESHOLDS.items():
        for side, arguments in enumerate(sides):
            words = arguments.split()
            applies = {"indexed": int(words[2]) <= 8, "transversal": words[0] == "squarefree"}
            limit = "3000000" if int(words[2]) <= 70 else "100000"
            command = [BINARY, "decompose", "--count", "--limit", limit, *ONE_THREAD, "--algorithm"]
            times = [
                once([*command, name], generated(arguments), 3) if applies.get(name, True) else "" for name in names
            ]
            row("" if side else threshold, f"`{arguments}`", *times)


def derived(_: list[Path]) -> None:
    """Ratios of what follows from a decomposition. Frobby is stopped after 5 s; under 0.1 s it is marked with °."""
    operations = {
        "dual": ("alexdual -oformat m2", "dual --to m2"),
        "primes": ("assoprimes -oformat m2", "primes --encode --to m2"),
        "dimension": ("dimension", "dimension"),
        "optimize": ("optimize", "optimize --value"),
        "hilbert": ("hilbert -univariate -oformat m2", "hilbert --to m2"),
    }
    table("ideal", *operations)
    pairs: dict[str, list[tuple[Time, Time]]] = {name: [] for name in operations}
    for arguments in DERIVED + FOR_DIMENSION:
        cells = []
        for name, (theirs, ours) in operations.items():
            if arguments in FOR_DIMENSION and name != "dimension":
                cells.append("")
                continue
            path = generated(arguments)
            pair = once(["frobby", *theirs.split()], path, 5), timed([[BINARY, *ours.split()]], path)[0]
            pairs[name].append(pair)
            cells.append(pair[0].over(pair[1]) + "°" * (pair[0].seconds < 0.1))
        row(f"`{arguments}`", *cells)
    row("geometric mean", *map(geometric_mean, pairs.values()))
    row(
        "the same without °",
        *(geometric_mean(pair for pair in each if pair[0].seconds >= 0.1) for each in pairs.values()),
    )
    table("Frobenius number of random 30-digit numbers", "s")
    for size in (4, 6, 8):
        rng = random.Random(size)
        numbers = [str(rng.randrange(10**29, 10**30)) for _ in range(size)]
        row(f"{size} numbers", *timed([[BINARY, "frobenius", *numbers]], Path("/dev/null")))


def online(_: list[Path]) -> None:
    """Adding shuffled generators one by one, beside Frobby on all at once; and checking a decomposition."""
    table("ideal", "online s", "share of Frobby's time", "peak MB")
    for name in ("generic3", "generic4", "generic6"):
        path = generated(FAMILIES[name])
        command: list[str | Path] = [TIMING, "online", path]
        assert int(output(command)) == count(path)
        (taken,) = timed([command], path)
        row(name, taken, taken.over(frobby(path)), f"{peak_megabytes(command, path):.0f}")
    table("verify", "components", "s")
    for name in ("generic3", "generic4", "ties10", "power8", "tree9", "dense26"):
        path, listed = generated(FAMILIES[name]), FILES / "components.txt"
        output([BINARY, "decompose", path, "--to", "rows", "-o", listed])
        row(name, count(path), once([BINARY, "verify", "-", listed], path, 120))


def python(_: list[Path]) -> None:
    """The components of generic6 as a NumPy array, beside the Rust call that collects them."""
    import numpy

    import monideal

    path = generated(FAMILIES["generic6"])
    ideal, in_rust, in_python = monideal.Ideal.read(path), list[float](), []
    for _round in range(3):
        in_rust += map(float, output([TIMING, "collect", path]).split())
        for _run in range(9):
            start = time.perf_counter()
            array = numpy.asarray(ideal.irreducible_decomposition())
            in_python.append(time.perf_counter() - start)
            del array
    table("Rust s", "Python array s", "ratio")
    rust, array_time = (Time(statistics.median(times)) for times in (in_rust, in_python))
    row(rust, array_time, array_time.over(rust))
