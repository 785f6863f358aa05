"""The parts of CP-SAT's models: the rules on pieces and on points, for some of the orders."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar, LinearExpr

from lto.problems.sorting.bound import spread_limits
from lto.problems.sorting.indexed import Allocation, IndexedInstance
from lto.runtime.cp_sat import Value, flag, hinted


class Sharing:
    """Some orders share their pieces out afresh: (16) to (20). All hints are the present plan."""

    def __init__(
        self, model: CpModel, indexed: IndexedInstance, present: Allocation, orders: Sequence[int]
    ) -> None:
        self._model, self._indexed, self._present = model, indexed, present
        self._chosen, self._limits = set(orders), spread_limits(indexed)
        self.takes: dict[tuple[int, int], IntVar] = {}  # By piece and order.
        self.first: dict[int, IntVar] = {}  # By order, as are the next two.
        self.last: dict[int, IntVar] = {}
        self.spread: dict[int, IntVar] = {}
        now = present.spreads()
        for order in orders:
            self._span(order, now[0].item(order), now[1].item(order))
            self._fill(order)
        self._each_piece_to_one_order()

    def read(self, value: Value) -> Allocation:
        owners = self._present.owners.copy()
        for (piece, order), takes in self.takes.items():
            if value(takes):
                owners[piece] = order
        return self._present._replace(owners=owners)

    def _span(self, order: int, first: int, last: int) -> None:
        pieces, size = len(self._indexed.sequence), self._indexed.floor.sizes.item(order)
        latest, earliest = (limit.item(order) for limit in self._limits)
        self.first[order] = hinted(self._model, 0, latest, first)
        self.last[order] = hinted(self._model, earliest, pieces - 1, last)
        self.spread[order] = hinted(self._model, size, pieces, last - first + 1)
        self._model.add(self.spread[order] == self.last[order] - self.first[order] + 1)

    def _fill(self, order: int) -> None:
        demand, owners = self._indexed.floor.demand, self._present.owners
        for line in range(*demand.order_lines[order : order + 2]):
            pieces = self._indexed.pieces_of(demand.line_sku[line]).tolist()
            pieces = [piece for piece in pieces if owners.item(piece) in self._chosen]
            for piece in pieces:
                takes = self.takes[piece, order] = flag(self._model, owners.item(piece) == order)
                self._model.add(self.first[order] <= piece).only_enforce_if(takes)
                self._model.add(self.last[order] >= piece).only_enforce_if(takes)
            taken, wanted = [self.takes[piece, order] for piece in pieces], demand.line_pieces[line]
            self._model.add(LinearExpr.sum(taken) == wanted)
            # Implied, but a linear programme sees it: a line's pieces lie within the spread.
            places = LinearExpr.weighted_sum(taken, pieces)
            self._model.add(wanted * self.first[order] <= places)
            self._model.add(wanted * self.last[order] >= places)

    def _each_piece_to_one_order(self) -> None:
        takers = defaultdict(list)
        for (piece, _), takes in self.takes.items():
            takers[piece].append(takes)
        for options in takers.values():
            self._model.add_exactly_one(options)


class Seating:
    """Those orders choose among some points, around the others: (6) and (9)."""

    def __init__(
        self,
        model: CpModel,
        present: Allocation,
        sharing: Sharing,
        options: Mapping[int, Iterable[int]],
    ) -> None:
        self._sharing = sharing
        self.sits: dict[int, dict[int, IntVar]] = {}  # By order and then point.
        held: dict[int, list[IntervalVar]] = defaultdict(list)
        for order, points in options.items():
            self.sits[order] = {p: flag(model, p == present.points.item(order)) for p in points}
            model.add_exactly_one(self.sits[order].values())
            span = sharing.first[order], sharing.spread[order], sharing.last[order] + 1
            for point, sits in self.sits[order].items():
                held[point].append(model.new_optional_interval_var(*span, sits, ""))
        rows = zip(
            present.points.tolist(), *(end.tolist() for end in present.spreads()), strict=True
        )
        for order, (point, first, last) in enumerate(rows):
            if point in held and order not in options:
                held[point].append(model.new_fixed_size_interval_var(first, last - first + 1, ""))
        for spans in held.values():
            model.add_no_overlap(spans)

    def trip(self, indexed: IndexedInstance, order: int) -> LinearExpr:
        trips = indexed.floor.trips[[*self.sits[order]]].tolist()
        return LinearExpr.weighted_sum([*self.sits[order].values()], trips)

    def read(self, value: Value) -> Allocation:
        owners, points = self._sharing.read(value)
        points = points.copy()
        for order, options in self.sits.items():
            points[order] = next(point for point, sits in options.items() if value(sits))
        return Allocation(owners, points)
