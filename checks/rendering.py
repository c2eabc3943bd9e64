"""Load the pictures in Chromium, and the LaTeX in pdflatex: rendering.py BINARY."""

import json
import os
import re
import sys
import tempfile
from pathlib import Path

from common import Tally, run

PAPER = "x^4, y^4, x^3*y^2*z^2, x*y^3*z^2, x^2*y*z^3"
HOSTILE = json.dumps({"variables": ["</text><script>", "a&b\\input", "x_1"], "generators": [[2, 1, 0], [0, 3, 10**20]]})
# Parses each picture as XML, lays it out, and counts what is wrong with it.
SCRIPT = """
for (const source of pictures) {
  const parsed = new DOMParser().parseFromString(source, "image/svg+xml");
  const svg = document.body.appendChild(document.importNode(parsed.documentElement, true));
  const frame = svg.getBoundingClientRect();
  const boxes = [...svg.querySelectorAll("text")].map(text => text.getBoundingClientRect());
  const middle = box => (box.top + box.bottom) / 2;
  const touch = (a, b) => a.left < b.right && b.left < a.right && Math.abs(middle(a) - middle(b)) < 10;
  const outside = box => box.left < frame.left || box.right > frame.right || middle(box) > frame.bottom;
  const faults = parsed.querySelectorAll("parsererror, script").length + boxes.filter(outside).length
    + boxes.filter((a, i) => boxes.slice(0, i).some(b => touch(a, b))).length;
  svg.replaceWith(`[${svg.querySelectorAll("circle.component").length} components, ${faults} faults]`);
}
"""
QUIET = (
    "--headless --disable-gpu --disable-quic --no-first-run "
    "--disable-background-networking --disable-component-update --disable-sync"
)


def check_pictures(binary: str, folder: Path, tally: Tally) -> None:
    families = [run([binary, "generate", "generic", "-n", n, "-p", "300"]).stdout for n in "23"]
    ideals = [PAPER, HOSTILE, "x^3", "x^1000000*y, y^7", *families]
    pictures = json.dumps([run([binary, "plot"], ideal).stdout for ideal in ideals]).replace("<", "\\u003c")
    page = folder / "page.html"
    page.write_text(f"<meta charset=utf-8><body><script>const pictures = {pictures};{SCRIPT}</script>")
    sandbox = ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    shown = run(
        ["chromium", *QUIET.split(), *sandbox, f"--user-data-dir={folder / 'profile'}", "--dump-dom", page.as_uri()]
    )
    found = re.findall(r"\[(\d+) components, (\d+) faults\]", shown.stdout)
    expected = [(run([binary, "decompose", "--count"], ideal).stdout.strip(), "0") for ideal in ideals]
    tally.check(found == expected, f"Chromium found {found}, not {expected}")


def check_latex(binary: str, folder: Path, tally: Tally) -> None:
    for ideal in (PAPER, HOSTILE, "a*b^2*c, c*d^2, a^2*d"):
        documents = [
            run([binary, "explain", "--to", "latex", "--algorithm", name], ideal).stdout
            for name in ("recursive", "incremental")
        ]
        formula = run([binary, "decompose", "--to", "latex"], ideal).stdout
        for document in [*documents, f"\\documentclass{{article}}\\begin{{document}}${formula}$\\end{{document}}"]:
            (folder / "steps.tex").write_text(document)
            ran = run(
                [
                    "pdflatex",
                    "-halt-on-error",
                    "-interaction=nonstopmode",
                    f"-output-directory={folder}",
                    str(folder / "steps.tex"),
                ]
            )
            tally.check(ran.returncode == 0, ran.stdout[-600:])


def main(binary: str) -> bool:
    tally = Tally("rendering")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        check_pictures(binary, Path(folder), tally)
        check_latex(binary, Path(folder), tally)
    return tally.report()


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1]))
