"""The annealer's steps, and its temperature and prices over a run."""

from math import inf, log
from typing import NamedTuple

from lto.annealing.compiler.kernels import entry_point, inlined, kernel
from lto.annealing.compiler.references import by_reference
from lto.annealing.cooling import geometric_between
from lto.annealing.journal import commit, undo
from lto.annealing.random_numbers import happens, random_below, uniform
from lto.arrays import NONE, Ints
from lto.problems.pickers.annealer import moves as changes
from lto.problems.pickers.annealer.simulation import rack_of, robot_of, simulate
from lto.problems.pickers.annealer.state import Chain


class Climate(NamedTuple):
    temperature: float
    target: float
    overtime_squared: float
    makespan: float
    picker_finish: float
    overload: float
    second_change_chance: float


class Tuning(NamedTuple):
    """Tuned on instances that no benchmark uses. Pairs are passed through geometrically."""

    hot: float = 0.3  # In the mean time that a pick takes a picker, as is the price of overload.
    cold: float = 0.04
    first_margin: float = 0.2  # The target lies this share below the best makespan.
    last_margin: float = 0.05
    makespan: float = 0.5
    picker_finish: float = 0.15
    overload: float = 1.0
    second_change_chance: float = 0.2

    def climate(self, progress: float, pick: float, best: int, strictness: float) -> Climate:
        margin = best * geometric_between(self.first_margin, self.last_margin, progress)
        return Climate(
            temperature=pick * geometric_between(self.hot, self.cold, progress),
            target=best - margin,
            overtime_squared=1 / (2 * margin),
            makespan=self.makespan,
            picker_finish=self.picker_finish,
            overload=strictness * self.overload * pick,
            second_change_chance=self.second_change_chance,
        )


@entry_point
def anneal_steps(state: Chain, steps: int, climate: Climate, halt: Ints) -> int:
    chain = by_reference(state)
    now = _cost(chain, climate, inf)
    _accept(chain)
    for taken in range(steps):
        if halt[0]:
            return taken
        most = now - climate.temperature * log(1 - uniform(chain.random_state))
        part = changes.late_part(chain)
        _change(chain, part)
        while happens(chain.random_state, climate.second_change_chance):
            _change(chain, changes.part_near(chain, part))
        found = _cost(chain, climate, most)
        if found <= most:
            now = found
            _accept(chain)
        undo(chain.journal, 0)
    return steps


@kernel
def _cost(chain: Chain, climate: Climate, most: float) -> float:
    """The makespan is mostly flat, so everyone who finishes late counts too."""
    total, latest = climate.overload * _overload(chain), 0
    if total > most or not simulate(chain):
        return inf
    for finish in chain.times.robot_free:
        latest = max(latest, finish)
        total += climate.overtime_squared * max(0.0, finish - climate.target) ** 2
    for finish in chain.times.picker_free:
        total += climate.picker_finish * finish
    return total + climate.makespan * latest


@kernel
def _overload(chain: Chain) -> float:
    """Each limit that is passed counts a half, and its excess in orders of a mean size."""
    total, capacity, loads = 0.0, chain.facts.capacity, chain.state.robot_load
    for robot in range(len(chain.finishes)):
        for kind in range(3):
            if loads[3 * robot + kind] > capacity[kind]:
                total += 0.5 + loads[3 * robot] * (1 - capacity[kind] / loads[3 * robot + kind])
    return total


@kernel
def _accept(chain: Chain) -> None:
    commit(chain.journal)
    latest = 0
    for part in range(len(chain.state.part_key)):
        chain.state.part_key[part] = chain.times.part_start[part]
    for robot in range(len(chain.finishes)):
        chain.finishes[robot] = chain.times.robot_free[robot]
        latest = max(latest, chain.finishes[robot])
    if latest < chain.best_makespan[0] and not _overload(chain):
        chain.best_makespan[0] = latest
        for at in range(len(chain.best)):
            chain.best[at] = chain.journal.memory[at]


@kernel
def _change(chain: Chain, part: int) -> None:
    kind = random_below(chain.random_state, 100)
    if kind < 40:
        _change_robots(chain, part)
    elif kind < 55:
        changes.take_elsewhere(chain, part, happens(chain.random_state, 0.7))
    elif kind < 58:
        changes.leave_rack(chain, rack_of(chain, part))
    elif kind < 72:
        changes.shift(
            chain, rack_of(chain, part), robot_of(chain, part), changes.jitter(chain, 4.0)
        )
    elif kind < 78:
        changes.shift(chain, rack_of(chain, part), NONE, changes.jitter(chain, 8.0))
    else:
        _change_pickers(chain, part)


@inlined
def _change_robots(chain: Chain, part: int) -> None:
    kind, robot = random_below(chain.random_state, 100), robot_of(chain, part)
    other = changes.part_alike(chain, part) if kind % 3 == 0 else changes.part_near(chain, part)
    to, whole_stop = robot_of(chain, other), happens(chain.random_state, 0.7)
    if kind < 5:
        changes.give_to_any_robot(chain, part)
    elif kind < 9:
        changes.exchange_robots(
            chain, robot, random_below(chain.random_state, len(chain.finishes)), -(2**60)
        )
    elif kind < 20:
        changes.exchange_robots(
            chain, robot, to, chain.state.part_key[part] + changes.jitter(chain, 1.0)
        )
    elif kind < 50:
        changes.hand_over(chain, part, other, whole_stop)
    else:
        back, home = changes.part_of(chain, to, part), changes.part_of(chain, robot, part)
        changes.hand_over(chain, part, other, whole_stop)
        if back != NONE and home != NONE:
            changes.hand_over(chain, back, home, whole_stop)


@inlined
def _change_pickers(chain: Chain, part: int) -> None:
    state, kind, other = (
        chain.state,
        random_below(chain.random_state, 100),
        changes.part_near(chain, part),
    )
    rack, their_rack = rack_of(chain, part), rack_of(chain, other)
    picker, theirs = state.rack_picker[rack], state.rack_picker[their_rack]
    if happens(chain.random_state, 0.1):
        theirs = random_below(chain.random_state, len(chain.times.picker_at))
    delay = state.part_key[other] - state.part_key[part] if happens(chain.random_state, 0.5) else 0
    if kind < 40:
        changes.post(chain, rack, theirs)
        changes.shift(chain, rack, NONE, delay + changes.jitter(chain, 1.0))
    elif kind < 75:
        changes.post(chain, rack, theirs)
        changes.post(chain, their_rack, picker)
        changes.shift(chain, rack, NONE, delay)
        changes.shift(chain, their_rack, NONE, -delay)
    else:
        after = min(state.part_key[part], state.part_key[other]) if kind < 95 else -(2**60)
        changes.exchange_pickers(chain, picker, theirs, after)
