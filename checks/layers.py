"""Checks that every import and call in the crates points down: a room uses only itself and earlier layers."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

CRATES = Path(__file__).resolve().parent.parent / "crates"
LAYERS = {
    "monideal": [
        ["runtime"],
        ["storage"],
        ["simd"],
        ["index"],
        ["formula", "ideal"],
        ["betti", "engine", "hitting", "paper", "separators", "verify"],
        ["diagram", "online"],
        ["search"],
        ["algebra", "pareto"],
    ],
    "monideal-io": [["machine", "notation"], ["read"], ["write"], ["folder", "frobenius", "volume"]],
    "monideal-cli": [["process"], ["flags"], ["commands"], ["frobby", "overview", "packages"], ["command"]],
}
# Methods of `Ideal` that a call cannot be told from by its name.
ALSO_IN_LIBRARIES = {"contains", "join", "product"}


def code_of(file: Path) -> str:
    """Without comments and tests."""
    return re.sub(r"//.*", "", file.read_text().split("#[cfg(test)]\nmod tests {")[0])


def rooms_of_exports(source: Path) -> dict[str, str]:
    """The room of each name that the root of a library passes on."""
    root = source / "lib.rs"
    exports = re.findall(r"pub use (\w+)::([^;]*);", code_of(root)) if root.exists() else []
    return {name: room for room, path in exports for name in re.findall(r"(\w+)\b(?!::)", path)}


def names_from_root(code: str) -> Iterator[str]:
    """The first name of each path that starts with `crate::`."""
    for group, name in re.findall(r"\bcrate::(?:\{([^;]*)\};|(\w+))", code):
        yield from [name] if name else re.findall(r"(?:^|,)\s*(\w+)", re.sub(r"\{[^{}]*\}", "", group))


def lent_methods(source: Path, exports: dict[str, str]) -> dict[str, str]:
    """The room of each method that it adds to another room's type, unless some other method has that name too."""
    rooms: dict[str, set[str]] = {}
    lent = set()
    for file in source.rglob("*.rs"):
        room, code = room_of(file, source), code_of(file)
        for name in re.findall(r"\bfn (\w+)", code):
            rooms.setdefault(name, set()).add(room)
        for owner, body in re.findall(r"^impl (\w+) \{(.*?)^\}", code, re.DOTALL | re.MULTILINE):
            if exports.get(owner, room) != room:
                lent.update(re.findall(r"\bfn (\w+)", body))
    return {name: min(rooms[name]) for name in lent - ALSO_IN_LIBRARIES if len(rooms[name]) == 1}


def room_of(file: Path, source: Path) -> str:
    return file.relative_to(source).parts[0].removesuffix(".rs")


def faults(crate: str, layers: list[list[str]]) -> Iterator[str]:
    source = CRATES / crate / "src"
    height = {room: number for number, layer in enumerate(layers) for room in layer}
    exports = rooms_of_exports(source)
    methods = lent_methods(source, exports)
    for file in sorted(source.rglob("*.rs")):
        room, code = room_of(file, source), code_of(file)
        if room in ("lib", "main") or file.name == "tests.rs":
            continue
        if room not in height:
            yield f"{crate}: the room {room} is in no layer"
            continue
        imported = {exports.get(name, name) for name in names_from_root(code)}
        called = {methods[name] for name in re.findall(r"[.:](\w+)\(", code) if name in methods}
        for used in (imported | called) - {room}:
            if height.get(used, -1) >= height[room]:
                yield f"{file.relative_to(CRATES)} uses {used}, which is not below {room}"


if __name__ == "__main__":
    sys.exit("\n".join(fault for crate, layers in LAYERS.items() for fault in faults(crate, layers)) or None)
