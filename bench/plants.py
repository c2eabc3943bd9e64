"""Generated fault trees, in Open-PSA's XML."""

import random


def plant(gates: int, sharing: float, seed: int) -> str:
    """A tree of about so many gates. `sharing` of the inputs are a recent event or gate, as a support system is."""
    rng = random.Random(seed)
    definitions: list[str] = []
    events: list[str] = []
    finished: list[str] = []

    def event() -> str:
        events.append(f"e{len(events)}")
        finished.append(f'<basic-event name="{events[-1]}"/>')
        return finished[-1]

    def gate(size: int, is_and: bool) -> str:
        cuts = sorted(rng.randrange(size) for _ in range(rng.randint(1, 2)))
        sizes = [end - start for start, end in zip([0, *cuts], [*cuts, size - 1], strict=True)]
        inputs = [gate(own, not is_and) if own else event() for own in sizes]
        inputs += [event() for _ in range(rng.randint(0, 2) * (not is_and))]
        inputs += [finished[-1 - int(len(finished) * rng.random() ** 3)] for _ in inputs if rng.random() < sharing]
        inputs = list(dict.fromkeys(inputs))
        tag = 'atleast min="2"' if is_and and len(inputs) > 2 else "and" if is_and else "or"
        name = f"g{len(definitions)}"
        definitions.append(f'<define-gate name="{name}"><{tag}>{"".join(inputs)}</{tag.split()[0]}></define-gate>')
        finished.append(f'<gate name="{name}"/>')
        return finished[-1]

    gate(gates, seed % 2 == 0)
    data = (
        f'<define-basic-event name="{name}"><float value="{10 ** rng.uniform(-4, -1):.3g}"/></define-basic-event>'
        for name in events
    )
    tree = ['<define-fault-tree name="plant">', *definitions, "</define-fault-tree>"]
    return "\n".join(["<opsa-mef>", *tree, "<model-data>", *data, "</model-data>", "</opsa-mef>"])
