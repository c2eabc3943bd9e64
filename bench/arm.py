#!/usr/bin/env python3
"""Count the instructions that the NEON and the portable kernels execute, under qemu. An emulator's time means nothing.

Run it as `(source checks/cross.sh && python3 bench/arm.py)`.
"""

import json
import os
import re
import statistics
import subprocess
from collections import Counter

from harness import ROOT, row, table

TARGET = "aarch64-unknown-linux-gnu"
WIDTHS = {"h": " u8", "t": " u16", "m": " u32", "": ""}


def test_binary() -> str:
    """Its symbols have the types of generic functions."""
    build = ["cargo", "rustc", "--locked", "--profile", "bench", "--target", TARGET, "-p", "monideal", "--lib"]
    flags = ["--message-format", "json", "--", "-C", "symbol-mangling-version=v0"]
    lines = subprocess.run([*build, *flags], cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout.splitlines()
    return str(next(filter(None, (json.loads(line).get("executable") for line in lines))))


def addresses(emulator: list[str], binary: str) -> str:
    """Those of the kernels, once the program is loaded. Logging all the rest would take minutes."""
    layout = subprocess.run([*emulator, "-d", "page", binary, "--list"], capture_output=True, text=True, check=True)
    base = int(re.findall(r"start_code +(\w+)", layout.stderr)[0], 16)
    symbols = subprocess.run(["aarch64-linux-gnu-nm", "-S", binary], capture_output=True, text=True, check=True)
    kernels = re.findall(r"^(\w+) (\w+) [tT] \S*\dkernel_[elnp]", symbols.stdout, re.MULTILINE)
    return ",".join(f"{base + int(start, 16):#x}+{int(size, 16):#x}" for start, size in kernels)


def executed(binary: str) -> Counter[str]:
    """The instructions in each function. The log has a line for each, which ends in the function's symbol."""
    emulator = os.environ[f"CARGO_TARGET_{TARGET.upper().replace('-', '_')}_RUNNER"].split()
    single = "-one-insn-per-tb" if "-one-insn" in subprocess.getoutput(f"{emulator[0]} -h") else "-singlestep"
    command = [
        *emulator,
        single,
        "-d",
        "exec,nochain",
        "-dfilter",
        addresses(emulator, binary),
        binary,
        "every_kernel_agrees",
    ]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as running:
        return Counter(line.rpartition(" ")[2] for line in running.stderr or () if "kernel_" in line)


def main() -> None:
    counts: dict[str, dict[str, int]] = {}
    for symbol, count in executed(test_binary()).items():
        if found := re.search(r"\dkernel_([a-z_]+).*(Neon|Portable)([htm]?)E", symbol):
            counts.setdefault(found[1] + WIDTHS[found[3]], {})[found[2]] = count
    table("kernel", "portable", "NEON", "NEON over portable")
    for name, own in sorted(counts.items()):
        row(name, own["Portable"], own["Neon"], f"{own['Neon'] / own['Portable']:.2f}")
    mean = statistics.geometric_mean(own["Neon"] / own["Portable"] for own in counts.values())
    row("geometric mean", "", "", f"{mean:.2f}")


if __name__ == "__main__":
    main()
