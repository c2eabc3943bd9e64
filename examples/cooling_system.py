"""The fault tree of a cooling system: how it can fail, how likely that is, and which part matters most.

It fails if two of its three pumps do, or its tank. All pumps need power, from the grid or else from a diesel.
"""

import monideal

TREE = monideal.Formula("""
    no_cooling = tank | atleast(2, train_1, train_2, train_3)
    train_1 = pump_1 | valve_1 | no_power
    train_2 = pump_2 | valve_2 | no_power
    train_3 = pump_3 | valve_3 | no_power
    no_power = grid & diesel
""")
BY_KIND = {"tank": 1e-6, "pump": 3e-3, "valve": 5e-4, "grid": 1e-2, "diesel": 2e-2}
CHANCES = {name: BY_KIND[name.split("_")[0]] for name in TREE.elements}

cuts = monideal.Transversals(TREE)
print(f"{cuts.count()} minimal cut sets, by size: {cuts.count_by_size()}")
print("single points of failure:", [name for (name,) in cuts.of_size(1, 1)])
print(f"probability of no cooling: {TREE.probability(CHANCES):.3g}")
for name, importance in sorted(TREE.importances(CHANCES).items(), key=lambda pair: -pair[1] * CHANCES[pair[0]])[:3]:
    print(f"a perfect {name} would lower that by {importance * CHANCES[name]:.3g}")
