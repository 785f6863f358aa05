"""The beam search of one stretch.

There is only one draft. To work on a node, the search takes back the visits that the node doesn't
share, and adds its own. Kin stand together in a layer, so that is seldom far.
"""

from lto.annealing import heaps
from lto.annealing.compiler.kernels import entry_point, inlined, kernel
from lto.annealing.compiler.references import by_reference
from lto.annealing.journal import checkpoint, commit, undo
from lto.annealing.random_numbers import uniform
from lto.arrays import NONE
from lto.problems.pods.beam.picks import (
    copy_visit,
    note_debts,
    note_needed_pods,
    note_pod,
    repeat_picks,
    try_visit,
    worth_of_open_orders,
)
from lto.problems.pods.beam.state import PER_UNIT, WIDEST, Beam
from lto.problems.pods.beam.trips import book, book_any_way, could_come, slot_of

# The parent of the first layer's nodes: the settled draft.
ROOT = NONE
_EFFORT_OF_POD = 20
_EFFORT_OF_ASKING = 100
# On a floor with more pods, a stretch looks for promising ones among so many.
_MOST_PODS_ASKED = 1000
_ABOVE_ANY_ROOM = 1_000_003


@entry_point
def plan_stretch(whole_beam: Beam, station: int, first: int, width: int) -> int:
    """Settle a station's visits from the period `first` on. Returns the effort that it took."""
    beam = by_reference(whole_beam)
    tuning = beam.tuning
    last_settled = first + tuning.settled_periods - 1
    last = min(beam.warehouse.periods, last_settled + tuning.further_periods)
    layers_per_period = len(beam.tree.applied) // (tuning.settled_periods + tuning.further_periods)

    beam.scratch.effort[0] = 0
    beam.tree.depth[0] = 0
    beam.tree.size[0] = 0
    _find_promising_pods(beam, station, min(last, first + 1), min(last, last_settled + 1))
    beam.tree.in_turn[0] = ROOT
    parents = 1
    layer = 0
    for period in range(first, last + 1):
        for visit_number in range(layers_per_period):
            for at in range(parents):
                parent = beam.tree.in_turn[at]
                is_done = visit_number > 0 and beam.tree.is_done[parent]
                _branch(beam, parent, is_done, layer, station, period, width)
            parents = _line_up(beam, layer)
            layer += 1
            if _all_are_done(beam, parents):
                break

    _settle(beam, _best_leaf(beam, parents, layer, station, last), layer, last_settled)
    return int(beam.scratch.effort[0])


@kernel
def _find_promising_pods(beam: Beam, station: int, first: int, period: int) -> None:
    """Note the pods whose visit would be worth most, for the settled draft."""
    scratch = beam.scratch
    pods = len(beam.warehouse.pod_intersection)
    scratch.promising_count[0] = 0
    note_debts(beam, station, period)
    note_needed_pods(beam, station)
    worth_before = beam.draft.worth[0]
    asked = min(pods, _MOST_PODS_ASKED)
    scratch.effort[0] += _EFFORT_OF_ASKING * asked

    for at in range(asked):
        # One is drawn from each of so many equal runs of pods.
        pod = int((at + (asked < pods) * uniform(beam.random_state)) * pods) // asked
        if not (could_come(beam, pod, station, period) or could_come(beam, pod, station, first)):
            continue
        note_pod(beam, pod)
        if try_visit(beam, pod, station, period):
            entry = (beam.draft.worth[0] - worth_before) * pods + pod
            if scratch.promising_count[0] < len(scratch.promising):
                heaps.push(scratch.promising, scratch.promising_count, entry)
            elif entry > scratch.promising[0]:
                heaps.replace_least(scratch.promising, len(scratch.promising), entry)
        undo(beam.journal, 0)


@kernel
def _branch(
    beam: Beam, parent: int, is_done: bool, layer: int, station: int, period: int, width: int
) -> None:
    """Offer the layer a parent as it is, and unless it is done, with each visit that may follow."""
    scratch = beam.scratch
    _go_to(beam, parent, layer)
    scratch.trial.pod[0] = NONE
    scratch.trial.pick_count[0] = 0
    if _could_join(beam, beam.draft.worth[0], layer, 0, width):
        _join(beam, parent, beam.draft.worth[0], layer, 0, width)
    if is_done or not _usable_room(beam, station, period):
        return

    note_needed_pods(beam, station)
    for at in range(scratch.promising_count[0]):
        note_pod(beam, scratch.promising[at] % len(beam.warehouse.pod_intersection))

    before = checkpoint(beam.journal)
    for at in range(scratch.pods.size[0]):
        pod = scratch.pods.items[at]
        if could_come(beam, pod, station, period) and try_visit(beam, pod, station, period):
            room = _usable_room(beam, station, period)
            # The trip is the dearest part of a visit, so it is only booked for one that is good.
            if _could_join(beam, beam.draft.worth[0] + room, layer, room, width):
                scratch.trial.departure[0] = book_any_way(beam, pod, station, period)
                score = beam.draft.worth[0] + room
                has_come = scratch.trial.departure[0] != NONE
                if has_come and _could_join(beam, score, layer, room, width):
                    _join(beam, parent, score, layer, room, width)
        undo(beam.journal, before)
    scratch.effort[0] += _EFFORT_OF_POD * (1 + scratch.pods.size[0])


@inlined
def _usable_room(beam: Beam, station: int, period: int) -> int:
    """What a slot's spare time is hoped to be worth. It is 0 just if no further visit fits."""
    warehouse = beam.warehouse
    for_picks = beam.draft.room[slot_of(beam, station, period)] - warehouse.visit_work
    if for_picks < warehouse.pick_work:
        return 0
    units = for_picks / max(1, warehouse.pick_work + warehouse.visit_work // 2)
    return 1 + int(PER_UNIT * beam.tuning.room_share * min(units, beam.scratch.trial.picks_each))


@inlined
def _could_join(beam: Beam, score: int, layer: int, room: int, width: int) -> bool:
    """Whether the draft is among the layer's best so far, and has no better twin there."""
    tree = beam.tree
    if not tree.size[0]:
        return True
    if tree.size[0] == width and score * WIDEST <= tree.best[0]:
        return False
    fingerprint = _fingerprint(beam, layer, room)
    at = fingerprint % len(tree.seen_score)
    return bool(tree.seen_fingerprint[at] != fingerprint or tree.seen_score[at] < score)


@inlined
def _fingerprint(beam: Beam, layer: int, room: int) -> int:
    """The same for drafts of one layer that have picked the same units, and have the same room."""
    layer_of_all = beam.tree.stretch[0] * len(beam.tree.applied) + layer
    return int(beam.draft.fingerprint[0] + room + layer_of_all * _ABOVE_ANY_ROOM)


@kernel
def _join(beam: Beam, parent: int, score: int, layer: int, room: int, width: int) -> None:
    """Make the trial visit a node of the layer, if need be in the place of the worst."""
    tree = beam.tree
    if tree.size[0] < width:
        place = tree.size[0]
        heaps.push(tree.best, tree.size, score * WIDEST + place)
    else:
        place = tree.best[0] % WIDEST
        heaps.replace_least(tree.best, width, score * WIDEST + place)

    node = layer * WIDEST + place
    tree.parent[node] = parent
    tree.is_done[node] = room == 0
    copy_visit(beam.scratch.trial, 0, tree.visits, node)

    fingerprint = _fingerprint(beam, layer, room)
    tree.seen_fingerprint[fingerprint % len(tree.seen_score)] = fingerprint
    tree.seen_score[fingerprint % len(tree.seen_score)] = score


@kernel
def _line_up(beam: Beam, layer: int) -> int:
    """Put a finished layer's nodes in turn, by their parents' turns. Returns how many there are."""
    tree = beam.tree
    count = tree.size[0]
    tree.size[0] = 0
    for place in range(count):
        parent = tree.parent[layer * WIDEST + place]
        turn = 0 if parent == ROOT else tree.turn[parent]
        heaps.push(tree.best, tree.size, turn * WIDEST + place)

    for turn in range(count):
        node = layer * WIDEST + heaps.pop(tree.best, tree.size) % WIDEST
        tree.in_turn[turn] = node
        tree.turn[node] = turn
    return int(count)


@inlined
def _all_are_done(beam: Beam, nodes: int) -> bool:
    done = 0
    for at in range(nodes):
        done += beam.tree.is_done[beam.tree.in_turn[at]]
    return done == nodes


@kernel
def _go_to(beam: Beam, node: int, depth: int) -> None:
    """Make the draft that of a node, which has so many layers up to and including its own."""
    tree = beam.tree
    shared = depth
    while shared and (shared > tree.depth[0] or tree.applied[shared - 1] != node):
        shared -= 1
        tree.wanted[shared] = node
        node = tree.parent[node]

    if shared < tree.depth[0]:
        undo(beam.journal, tree.checkpoints[shared])
    for layer in range(shared, depth):
        tree.applied[layer] = tree.wanted[layer]
        tree.checkpoints[layer] = checkpoint(beam.journal)
        _repeat(beam, tree.wanted[layer])
    tree.depth[0] = depth


@kernel
def _repeat(beam: Beam, node: int) -> None:
    """Add a node's visit to its parent's draft."""
    visits = beam.tree.visits
    pod = visits.pod[node]
    if pod != NONE:
        repeat_picks(beam, visits, node)
        book(beam, pod, visits.station[node], visits.period[node], visits.departure[node])


@kernel
def _best_leaf(beam: Beam, leaves: int, depth: int, station: int, last: int) -> int:
    """The node of the last layer that is worth most. At the horizon, open orders count nothing."""
    best = NONE
    best_worth = 0
    for at in range(leaves):
        leaf = beam.tree.in_turn[at]
        _go_to(beam, leaf, depth)
        worth = beam.draft.worth[0]
        if last == beam.warehouse.periods:
            worth -= worth_of_open_orders(beam, station)
        if best == NONE or worth > best_worth:
            best = leaf
            best_worth = worth
    return best


@kernel
def _settle(beam: Beam, leaf: int, depth: int, last_settled: int) -> None:
    """Keep a leaf's visits up to a period for good."""
    tree = beam.tree
    _go_to(beam, leaf, depth)
    for layer in range(depth):
        node = tree.applied[layer]
        if tree.visits.pod[node] == NONE:
            continue
        if tree.visits.period[node] > last_settled:
            undo(beam.journal, tree.checkpoints[layer])
            break
        copy_visit(tree.visits, node, beam.settled, beam.settled_count[0])
        beam.settled_count[0] += 1

    commit(beam.journal)
    tree.stretch[0] += 1
