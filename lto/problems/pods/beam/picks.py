"""What a visit gives: first what the open orders lack, and then what begins further orders."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import add, put
from lto.annealing.random_numbers import happens
from lto.annealing.sets import clear, include
from lto.arrays import NONE
from lto.problems.pods.beam.state import PER_UNIT, Beam, Visits
from lto.problems.pods.beam.trips import slot_of
from lto.problems.pods.indexed.demand import NEVER_DUE
from lto.problems.pods.indexed.ticks import UNLIMITED

# These scatter a line's number over all bits of a fingerprint.
_SCATTER = 0x2545F4914F6CDD1D
_HALF_A_WORD = 32
# The time that open orders are owed counts in such parts of a period.
_PER_PERIOD = 10_000
_EFFORT_OF_PICK = 10


@kernel
def note_needed_pods(beam: Beam, station: int) -> None:
    """Make `Scratch.pods` those that hold what a station's open orders lack, with their needs."""
    scratch = beam.scratch
    demand = beam.demand
    clear(scratch.pods)

    needs = 0
    first_open = station * _open_row_length(beam)
    for at in range(first_open, first_open + beam.draft.open_count[station]):
        order = beam.draft.open_orders[at]
        for line in range(demand.order_lines[order], demand.order_lines[order + 1]):
            if not beam.draft.line_missing[line]:
                continue
            sku = demand.line_sku[line]
            for source in range(demand.sku_bins[sku], demand.sku_bins[sku + 1]):
                if beam.draft.bin_left[source] and needs < len(scratch.need_line):
                    pod = demand.bin_pod[source]
                    note_pod(beam, pod)
                    scratch.need_line[needs] = line
                    scratch.need_bin[needs] = source
                    scratch.need_next[needs] = scratch.pod_first_need[pod]
                    scratch.pod_first_need[pod] = needs
                    needs += 1
    scratch.effort[0] += needs


@inlined
def note_pod(beam: Beam, pod: int) -> None:
    """Add a pod to `Scratch.pods`. If it is not there yet, no open order needs it."""
    if not beam.scratch.pods.holds[pod]:
        include(beam.scratch.pods, pod)
        beam.scratch.pod_first_need[pod] = NONE


@kernel
def try_visit(beam: Beam, pod: int, station: int, period: int) -> bool:
    """Add a noted pod's visit to the draft, without its trip, and write it to `Scratch.trial`.

    False if it gives nothing. Either way, the caller has to undo it.
    """
    scratch = beam.scratch
    trial = scratch.trial
    trial.pod[0] = pod
    trial.station[0] = station
    trial.period[0] = period
    trial.pick_count[0] = 0
    _begin_visit(beam, pod, station, period)

    need = scratch.pod_first_need[pod]
    while need != NONE:
        _pick_what_fits(beam, scratch.need_line[need], scratch.need_bin[need])
        need = scratch.need_next[need]

    matches = beam.matches
    for at in range(matches.pod_matches[pod], matches.pod_matches[pod + 1]):
        if not _units_that_fit(beam):
            break
        scratch.effort[0] += 1
        match = beam.constants.best_matches_first[at]
        if _should_begin(beam, match):
            for entry in range(matches.match_entries[match], matches.match_entries[match + 1]):
                _pick_what_fits(beam, matches.line[entry], matches.bin[entry])
    return bool(trial.pick_count[0])


@kernel
def repeat_picks(beam: Beam, visits: Visits, visit: int) -> None:
    """Add a visit that was tried before to the draft, without its trip."""
    station = visits.station[visit]
    period = visits.period[visit]
    _begin_visit(beam, visits.pod[visit], station, period)
    for pick in picks_of(visits, visit):
        _pick(beam, visits.line[pick], visits.bin[pick], visits.units[pick], station, period)


@kernel
def worth_of_open_orders(beam: Beam, station: int) -> int:
    """That of the units which a station has picked for orders that are not complete."""
    worth = 0
    first_open = station * _open_row_length(beam)
    for at in range(first_open, first_open + beam.draft.open_count[station]):
        order = beam.draft.open_orders[at]
        picked = beam.demand.order_units[order] - beam.draft.order_missing[order]
        worth += picked * beam.constants.unit_worth[order]
    return worth


@inlined
def picks_of(visits: Visits, visit: int) -> range:
    """The numbers of a visit's picks."""
    first = visit * visits.picks_each
    return range(first, first + visits.pick_count[visit])


@kernel
def copy_visit(source: Visits, visit: int, target: Visits, row: int) -> None:
    """Write a visit, with its picks, to a row of a table."""
    target.pod[row] = source.pod[visit]
    target.station[row] = source.station[visit]
    target.period[row] = source.period[visit]
    target.departure[row] = source.departure[visit]
    target.pick_count[row] = source.pick_count[visit]

    shift = (row - visit) * source.picks_each
    for pick in picks_of(source, visit):
        target.line[pick + shift] = source.line[pick]
        target.bin[pick + shift] = source.bin[pick]
        target.units[pick + shift] = source.units[pick]


@inlined
def _begin_visit(beam: Beam, pod: int, station: int, period: int) -> None:
    add(beam.journal, beam.draft.worth, 0, -beam.constants.trip_price[pod, station])
    add(beam.journal, beam.draft.room, slot_of(beam, station, period), -beam.warehouse.visit_work)


@inlined
def _units_that_fit(beam: Beam) -> int:
    """How many more the trial visit could give."""
    trial = beam.scratch.trial
    room = beam.draft.room[slot_of(beam, trial.station[0], trial.period[0])]
    if room < beam.warehouse.pick_work or trial.pick_count[0] == trial.picks_each:
        return 0
    if not beam.warehouse.pick_work:
        return UNLIMITED
    return int(room // beam.warehouse.pick_work)


@inlined
def _should_begin(beam: Beam, match: int) -> bool:
    """Whether the trial visit should begin the order of a match."""
    demand = beam.demand
    draft = beam.draft
    matches = beam.matches
    station = beam.scratch.trial.station[0]
    period = beam.scratch.trial.period[0]

    order = matches.order[match]
    units = demand.order_units[order]
    if draft.order_missing[order] != units or demand.order_release[order] > period:
        return False

    on_pod = 0
    for entry in range(matches.match_entries[match], matches.match_entries[match + 1]):
        on_pod += min(demand.line_units[matches.line[entry]], draft.bin_left[matches.bin[entry]])
    if not on_pod:
        return False

    trial = beam.scratch.trial
    lines = demand.order_lines[order + 1] - demand.order_lines[order]
    has_picks_left = trial.pick_count[0] + lines <= trial.picks_each
    given = min(on_pod, _units_that_fit(beam))
    if given < units or not has_picks_left:
        if draft.open_count[station] >= beam.constants.open_limit[slot_of(beam, station, period)]:
            return False
        time_left = (beam.warehouse.periods - period) * _PER_PERIOD
        if draft.owed_time[station] + (units - given) * _time_per_unit(beam, order) > time_left:
            return False
        if happens(beam.random_state, beam.tuning.passing_chance):
            return False

    for line in range(demand.order_lines[order], demand.order_lines[order + 1]):
        if draft.sku_free[demand.line_sku[line]] < demand.line_units[line]:
            return False
    return True


@inlined
def _time_per_unit(beam: Beam, order: int) -> int:
    """An estimate of what each unit takes that an open order lacks, with its share of a visit."""
    demand = beam.demand
    lines = demand.order_lines[order + 1] - demand.order_lines[order]
    visits = beam.tuning.visits_per_line * lines / demand.order_units[order]
    work = beam.warehouse.pick_work + visits * beam.warehouse.visit_work
    return int(_PER_PERIOD * work / max(1, beam.warehouse.period_work))


@inlined
def _pick_what_fits(beam: Beam, line: int, source: int) -> None:
    """Add a pick to the trial visit."""
    draft = beam.draft
    units = min(draft.line_missing[line], draft.bin_left[source], _units_that_fit(beam))
    if not units:
        return
    trial = beam.scratch.trial
    pick = trial.pick_count[0]
    trial.line[pick] = line
    trial.bin[pick] = source
    trial.units[pick] = units
    trial.pick_count[0] += 1
    _pick(beam, line, source, units, trial.station[0], trial.period[0])


@kernel
def _pick(beam: Beam, line: int, source: int, units: int, station: int, period: int) -> None:
    journal = beam.journal
    draft = beam.draft
    order = beam.demand.line_order[line]
    beam.scratch.effort[0] += _EFFORT_OF_PICK
    if draft.order_missing[order] == beam.demand.order_units[order]:
        _open(beam, order, station)

    add(journal, draft.line_missing, line, -units)
    add(journal, draft.order_missing, order, -units)
    add(journal, draft.bin_left, source, -units)
    add(journal, draft.room, slot_of(beam, station, period), -units * beam.warehouse.pick_work)
    add(journal, draft.owed_time, station, -units * _time_per_unit(beam, order))
    add(
        journal,
        draft.worth,
        0,
        units * (_unit_worth(beam, order, period) + _debt(beam, line, station)),
    )

    scattered = (line + 1) * _SCATTER
    add(journal, draft.fingerprint, 0, units * (scattered ^ (scattered >> _HALF_A_WORD)))
    if not draft.order_missing[order]:
        _close(beam, order, station)


@kernel
def note_debts(beam: Beam, station: int, period: int) -> None:
    """Raise the debts of the orders that a stretch finds open, so that none lingers."""
    demand = beam.demand
    first_open = station * _open_row_length(beam)
    for at in range(first_open, first_open + beam.draft.open_count[station]):
        order = beam.draft.open_orders[at]
        for line in range(demand.order_lines[order], demand.order_lines[order + 1]):
            interest = int(PER_UNIT * beam.tuning.interest) // demand.line_units[line]
            beam.scratch.line_debt[line] = _debt(beam, line, station) + interest


@kernel
def _debt(beam: Beam, line: int, station: int) -> int:
    """What each unit costs that an open order lacks. It is higher where few near pods hold it."""
    scratch = beam.scratch
    if scratch.debt_stretch[line] != beam.tree.stretch[0]:
        demand = beam.demand
        tuning = beam.tuning
        sku = demand.line_sku[line]
        holders = 0.0
        cheapest = UNLIMITED
        for source in range(demand.sku_bins[sku], demand.sku_bins[sku + 1]):
            price = beam.constants.trip_debt[demand.bin_pod[source], station]
            holders += min(1.0, demand.bin_units[source] / demand.line_units[line])
            cheapest = min(cheapest, price)
        debt = PER_UNIT * (tuning.base_debt + tuning.scarcity_debt / holders) + cheapest
        scratch.line_debt[line] = int(debt / demand.line_units[line])
        scratch.debt_stretch[line] = beam.tree.stretch[0]
    return int(scratch.line_debt[line])


@inlined
def _unit_worth(beam: Beam, order: int, period: int) -> int:
    tuning = beam.tuning
    besides = 0.0
    periods_early = beam.demand.order_due[order] - period
    if periods_early >= 0 and beam.demand.order_due[order] != NEVER_DUE:
        besides += tuning.urgency_reward / (1 + periods_early / tuning.urgency_periods)
    return int(beam.constants.unit_worth[order] + PER_UNIT * besides)


@inlined
def _open(beam: Beam, order: int, station: int) -> None:
    """Begin an order, and set aside the stock and the time that it needs."""
    journal = beam.journal
    draft = beam.draft
    demand = beam.demand
    for line in range(demand.order_lines[order], demand.order_lines[order + 1]):
        add(journal, draft.sku_free, demand.line_sku[line], -demand.line_units[line])
        add(journal, draft.worth, 0, -demand.line_units[line] * _debt(beam, line, station))

    units = demand.order_units[order]
    add(journal, draft.owed_time, station, units * _time_per_unit(beam, order))

    end = station * _open_row_length(beam) + draft.open_count[station]
    put(journal, draft.open_orders, end, order)
    add(journal, draft.open_count, station, 1)
    add(journal, draft.worth, 0, -int(PER_UNIT * beam.tuning.open_order_price))


@inlined
def _close(beam: Beam, order: int, station: int) -> None:
    draft = beam.draft
    add(beam.journal, draft.open_count, station, -1)
    add(beam.journal, draft.worth, 0, int(PER_UNIT * beam.tuning.open_order_price))
    last = station * _open_row_length(beam) + draft.open_count[station]
    at = last
    while draft.open_orders[at] != order:
        at -= 1
    put(beam.journal, draft.open_orders, at, draft.open_orders[last])


@inlined
def _open_row_length(beam: Beam) -> int:
    return len(beam.draft.open_orders) // len(beam.draft.open_count)
