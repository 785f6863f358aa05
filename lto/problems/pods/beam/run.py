"""``start=beam``: a narrow trial of each tuning, and then a wide search with the best ones.

The widths follow a count of the search's *effort*, and not the clock, so that runs repeat. Only a
pass that falls behind a time limit is narrowed by the clock.
"""

import math
import time
from functools import cache, partial
from itertools import chain, repeat
from threading import Event
from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import compile_ahead
from lto.annealing.journal import JournalFull
from lto.lsns.crew import crew_of
from lto.problems.pods.beam.search import plan_stretch
from lto.problems.pods.beam.state import WIDEST, Beam, empty_beam
from lto.problems.pods.beam.tidying import complete_part
from lto.problems.pods.beam.tuning import TUNINGS, Tuning
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.matches import Matches
from lto.problems.pods.indexed.sample import sample_instance
from lto.problems.pods.indexed.schedule import IndexedPick, Schedule
from lto.runtime.monitor import Limits, Monitor

# The most that the start takes of a search's time.
TIME_SHARE = 1 / 20
# The effort that a core is asked for in a second. It leaves a third to spare on our test machine.
EFFORT_PER_SECOND = 100_000_000
# For a search that has a limit on its iterations, or none on its time: what those are taken to be.
SECONDS_PER_ITERATION = 0.01
USUAL_SECONDS = 10.0
# The trials' share of the effort.
TRIAL_SHARE = 0.4
# Past this share of the start's time, a pass makes haste.
_HURRY_SHARE = 0.9
# What is left of a stretch's say in the next width, after each later one.
_FADING = 0.7
# A stretch is at most so many times as wide as the one before.
_WIDENING = 32


class _Pass(NamedTuple):
    """One search of the whole horizon, the `effort` that it took, and the sum of its `widths`."""

    tuning: Tuning
    schedule: Schedule
    effort: int
    widths: int


class _Clock(NamedTuple):
    """From `hurry_from` on, the width is 1. At the `deadline`, or on `halt`, a pass ends."""

    hurry_from: float
    deadline: float
    halt: Event


def beam_start(
    indexed: IndexedInstance, monitor: Monitor, rng: np.random.Generator, workers: int = 1
) -> Schedule:
    """The best schedule of a few beam searches, in a twentieth of the `monitor`'s time."""
    with monitor.paused():
        compile_ahead(_touch_kernels, monitor.listener.note)
    if monitor.interrupted or monitor.out_of_time or not indexed.orders:
        return Schedule()

    started = time.monotonic()
    seconds = TIME_SHARE * monitor.seconds_left
    effort = EFFORT_PER_SECOND * TIME_SHARE * _seconds_of(monitor.limits)
    matches = Matches.of(indexed)
    passes: list[_Pass] = []

    with monitor.interruptible(), crew_of(workers) as crew:
        clock = _Clock(started + _HURRY_SHARE * seconds, started + seconds, crew.halt)
        # The first pass goes on if need be, as no repair would fill the floor more quickly.
        clocks = chain([clock._replace(deadline=monitor.deadline)], repeat(clock))

        def side_by_side(tunings: list[Tuning], each: float) -> int:
            """Make a pass with each tuning. Returns the effort of the longest."""
            search = partial(_search, indexed, matches, _effort_per_width(passes))
            tasks = [
                crew.begin(partial(search, tuning, each, next(clocks), own_rng))
                for tuning, own_rng in zip(tunings, rng.spawn(len(tunings)), strict=True)
            ]
            for result in tasks:
                passes.append(result())
            return max(done.effort for done in passes[-len(tunings) :])

        for_trial = TRIAL_SHARE * effort / math.ceil(len(TUNINGS) / workers)
        latest = 0
        for first in range(0, len(TUNINGS), workers):
            if not passes or (effort > latest and time.monotonic() < clock.hurry_from):
                latest = side_by_side(list(TUNINGS[first : first + workers]), for_trial)
                effort -= latest

        if effort > latest and time.monotonic() < clock.hurry_from:
            best_first = sorted(passes, key=partial(_rank, indexed), reverse=True)
            finalists = [best_first[number // 2 % len(passes)].tuning for number in range(workers)]
            side_by_side(finalists, effort)

    monitor.count("start_s", time.monotonic() - started)
    return max(passes, key=partial(_rank, indexed)).schedule if passes else Schedule()


def _seconds_of(limits: Limits) -> float:
    """How long the whole search is expected to take."""
    by_iterations = None if limits.iterations is None else SECONDS_PER_ITERATION * limits.iterations
    seconds = [limit for limit in (limits.seconds, by_iterations) if limit is not None]
    return min(seconds, default=USUAL_SECONDS)


def _effort_per_width(passes: list[_Pass]) -> float:
    """What their stretches took for each 1 of their widths. It is 0 if nothing is known."""
    return sum(done.effort for done in passes) / max(1, sum(done.widths for done in passes))


def _search(
    indexed: IndexedInstance,
    matches: Matches,
    effort_per_width: float,
    tuning: Tuning,
    effort: float,
    clock: _Clock,
    rng: np.random.Generator,
) -> _Pass:
    """Plan every stretch, each as wide as an even share of the `effort` that is left allows.

    The first goes by the `effort_per_width` of earlier passes, and the others by those before them.
    """
    beam = empty_beam(indexed, matches, tuning, rng)
    empty_memory = beam.journal.memory.copy()
    stretches = _stretches(indexed, tuning)

    spent = 0
    widths = 0
    widest = WIDEST
    # Fading sums over the stretches so far.
    recent_effort = effort_per_width
    recent_widths = 1.0 if effort_per_width else 0.0
    for number, (station, first) in enumerate(stretches):
        now = time.monotonic()
        if now >= clock.deadline or clock.halt.is_set() or not beam.draft.order_missing.any():
            break
        if recent_effort and now < clock.hurry_from:
            share = (effort - spent) / (len(stretches) - number)
            width = int(np.clip(share * recent_widths / recent_effort, 1, widest))
        else:
            width = 1

        beam, taken = _plan(beam, station, first, width)
        spent += taken
        widths += width
        widest = min(WIDEST, _WIDENING * width)
        recent_effort = _FADING * recent_effort + taken
        recent_widths = _FADING * recent_widths + width
    schedule = complete_part(beam, empty_memory)
    return _Pass(tuning=tuning, schedule=schedule, effort=spent, widths=widths)


def _stretches(indexed: IndexedInstance, tuning: Tuning) -> list[tuple[int, int]]:
    """Each one's station and first period. The station that had the last choice gets the first."""
    stations = list(range(len(indexed.stations)))
    stretches = []
    for first in range(1, indexed.warehouse.periods + 1, tuning.settled_periods):
        stretches += [(station, first) for station in stations]
        stations.reverse()
    return stretches


def _plan(beam: Beam, station: int, first: int, width: int) -> tuple[Beam, int]:
    """Plan a stretch. If that overflows the journal, begin it again with a longer one."""
    while True:
        try:
            return beam, plan_stretch(beam, station, first, width)
        except JournalFull:
            beam = beam._replace(journal=beam.journal.enlarged())


def _rank(indexed: IndexedInstance, done: _Pass) -> tuple[int, int, int, int]:
    """As `preferences.rank`, but it counts the units that are on time, and legs for visits."""
    demand = indexed.demand
    picks = np.array(done.schedule.picks, np.int64).reshape(-1, len(IndexedPick._fields))
    line, _, _, period, units = picks.T
    order = demand.line_order[line]
    return (
        int(units @ demand.order_weight[order]),
        int(units @ (period <= demand.order_due[order])),
        -int(period.max(initial=0)),
        -len(done.schedule.legs),
    )


@cache
def _touch_kernels() -> None:
    indexed = sample_instance()
    clock = _Clock(hurry_from=0.0, deadline=math.inf, halt=Event())
    _search(
        indexed,
        Matches.of(indexed),
        effort_per_width=0,
        tuning=TUNINGS[0],
        effort=0,
        clock=clock,
        rng=np.random.default_rng(0),
    )
