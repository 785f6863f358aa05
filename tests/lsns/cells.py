"""A toy space that can be repaired on several threads. A solution has a number for each cell."""

import numpy as np

from lto.lsns.space import Anchors, Feature, Menu, Neighbourhood, Repair

CELLS = 6
ELEMENTS = 4


class Cells:
    """An anchor is a cell. A repair adds 0, 1 or 2 to it, by its seed and by the whole solution."""

    shapes = 1
    key_count = ELEMENTS + CELLS

    def __init__(self):
        self.repaired = []

    def start(self, name, monitor):
        return (0,) * CELLS

    def objective(self, solution):
        return sum(solution)

    def anchors(self, solution, size):
        cells = np.arange(CELLS)
        return Anchors(
            describe=lambda: [Feature("cell", cells.astype(float), cells)],
            places=range(CELLS),
            parts=ELEMENTS + cells[:, None],
            values=np.zeros(CELLS),
        )

    def menu(self, solution, anchor, size):
        return Menu.of_kinds(list, (np.arange(ELEMENTS), 2))

    def repair(self, solution, anchor, keys, effort):
        self.repaired.append(anchor)
        gain = self.gain(solution, anchor, effort)
        if gain:
            solution = (*solution[:anchor], solution[anchor] + gain, *solution[anchor + 1 :])
        return Repair(solution=solution, gain=gain, proven=False)

    def gain(self, solution, anchor, effort):
        return (effort.seed + sum(solution)) % 3

    def merge(self, current, base, repaired):
        return tuple((np.add(current, repaired) - base).tolist())


def neighbourhood_of(cell, elements=(0, 1)):
    space = Cells()
    menu = space.menu(None, cell, None)
    return Neighbourhood(space.anchors(None, None), cell, menu, np.isin(menu.keys, elements))
