"""The rules on pieces and on points, as parts of a CP-SAT model.

Only some orders need be *free* to change. The others keep the pieces and the points that they have
in the current allocation, which also gives every variable its hint.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar, LinearExpr

from lto.arrays import Ints
from lto.problems.sorting.bound import spread_limits
from lto.problems.sorting.indexed import Allocation, IndexedInstance
from lto.runtime.cp_sat import Value, flag, hinted


class PieceChoices:
    """The free orders share out their pieces afresh: equations (16) to (20).

    Attributes
    ----------
    takes
        By piece and free order: whether the order gets the piece. It is the paper's x.
    first, last
        By free order: the pieces at which its spread begins and ends.
    spread_length
        By free order: how many pieces its spread covers.
    """

    def __init__(
        self,
        model: CpModel,
        indexed: IndexedInstance,
        current: Allocation,
        free_orders: Sequence[int],
    ) -> None:
        self._model = model
        self._indexed = indexed
        self._current = current
        self._current_spreads = current.spreads()
        self._limits = spread_limits(indexed)
        self._free_orders = set(free_orders)

        self.takes: dict[tuple[int, int], IntVar] = {}
        self.first: dict[int, IntVar] = {}
        self.last: dict[int, IntVar] = {}
        self.spread_length: dict[int, IntVar] = {}

        demand = indexed.setup.demand
        for order in free_orders:
            self._add_spread(order)
            for line in demand.lines_of(order):
                wanted = demand.line_pieces.item(line)
                takes = self._add_choices(order, demand.line_sku.item(line))
                self._spread_covers_each_piece(order, takes)
                self._line_gets_what_it_wants(takes, wanted)
                self._spread_covers_mean_piece(order, takes, wanted)
        self._each_piece_goes_to_one_order()

    def total_spread(self) -> LinearExpr:
        """The sum of the free orders' spreads: objective (15)."""
        return LinearExpr.sum(list(self.spread_length.values()))

    def no_spread_is_shorter_than(self, least_spreads: Ints) -> None:
        """Ours, and implied: it tells the solver each order's least spread from the start."""
        for order, length in self.spread_length.items():
            self._model.add(length >= least_spreads.item(order))

    def read(self, value: Value) -> Allocation:
        """The current allocation, with the pieces as a solution gives them out."""
        piece_order = self._current.piece_order.copy()
        for (piece, order), takes in self.takes.items():
            if value(takes):
                piece_order[piece] = order
        return self._current._replace(piece_order=piece_order)

    def _add_spread(self, order: int) -> None:
        """Make the variables of an order's spread, within the limits of Table 2."""
        model = self._model
        pieces = self._indexed.piece_count
        size = self._indexed.setup.order_sizes.item(order)
        current_first = self._current_spreads.first.item(order)
        current_last = self._current_spreads.last.item(order)

        first = hinted(model, 0, self._limits.latest_first.item(order), current_first)
        last = hinted(model, self._limits.earliest_last.item(order), pieces - 1, current_last)
        length = hinted(model, size, pieces, current_last - current_first + 1)
        model.add(length == last - first + 1)

        self.first[order] = first
        self.last[order] = last
        self.spread_length[order] = length

    def _add_choices(self, order: int, sku: int) -> dict[int, IntVar]:
        """Equation (20): by piece of a SKU that a free order holds, whether this one takes it."""
        takes = {}
        for piece in self._indexed.pieces_of(sku).tolist():
            holder = self._current.piece_order.item(piece)
            if holder in self._free_orders:
                takes[piece] = flag(self._model, holder == order)
                self.takes[piece, order] = takes[piece]
        return takes

    def _spread_covers_each_piece(self, order: int, takes: dict[int, IntVar]) -> None:
        """Equations (18) and (19): a piece that an order takes lies within its spread."""
        for piece, is_taken in takes.items():
            self._model.add(self.first[order] <= piece).only_enforce_if(is_taken)
            self._model.add(self.last[order] >= piece).only_enforce_if(is_taken)

    def _line_gets_what_it_wants(self, takes: dict[int, IntVar], wanted: int) -> None:
        """Equation (17), or (3) in the whole model."""
        self._model.add(LinearExpr.sum(list(takes.values())) == wanted)

    def _spread_covers_mean_piece(self, order: int, takes: dict[int, IntVar], wanted: int) -> None:
        """Ours: the mean of a line's pieces lies within the spread.

        Equations (18) and (19) imply it, but this is a form that the linear relaxation sees.
        """
        sum_of_pieces = LinearExpr.weighted_sum(list(takes.values()), list(takes))
        self._model.add(wanted * self.first[order] <= sum_of_pieces)
        self._model.add(wanted * self.last[order] >= sum_of_pieces)

    def _each_piece_goes_to_one_order(self) -> None:
        """Equation (16), or (2) in the whole model."""
        by_piece = defaultdict(list)
        for (piece, _), takes in self.takes.items():
            by_piece[piece].append(takes)
        for choices in by_piece.values():
            self._model.add_exactly_one(choices)


class PointChoices:
    """The free orders choose their points, around the other orders: equations (6) to (9).

    Parameters
    ----------
    pieces
        The same orders' choice of pieces, which sets their spreads.
    allowed_points
        By free order: the points that it may take.
    """

    def __init__(
        self,
        model: CpModel,
        indexed: IndexedInstance,
        current: Allocation,
        pieces: PieceChoices,
        allowed_points: Mapping[int, Iterable[int]],
    ) -> None:
        self._model = model
        self._indexed = indexed
        self._current = current
        self._pieces = pieces
        # By free order and then point: whether it is there. It is the paper's y.
        self._is_at: dict[int, dict[int, IntVar]] = {}
        # By point: the spreads that may lie there.
        self._intervals: dict[int, list[IntervalVar]] = defaultdict(list)

        for order, points in allowed_points.items():
            self._order_takes_one_point(order, points)
            self._order_holds_its_point(order)
        self._other_orders_keep_their_points()
        self._points_hold_one_order_at_a_time()

    def trip(self, order: int) -> LinearExpr:
        """The round trip to a free order's point, in slots."""
        is_at = self._is_at[order]
        trips = [self._indexed.setup.point_trips.item(point) for point in is_at]
        return LinearExpr.weighted_sum(list(is_at.values()), trips)

    def read(self, value: Value) -> Allocation:
        """The allocation that a solution gives, with both its pieces and its points."""
        order_point = self._current.order_point.copy()
        for order, is_at in self._is_at.items():
            order_point[order] = next(point for point in is_at if value(is_at[point]))
        return self._pieces.read(value)._replace(order_point=order_point)

    def _order_takes_one_point(self, order: int, points: Iterable[int]) -> None:
        """Equation (6)."""
        current_point = self._current.order_point.item(order)
        self._is_at[order] = {point: flag(self._model, point == current_point) for point in points}
        self._model.add_exactly_one(self._is_at[order].values())

    def _order_holds_its_point(self, order: int) -> None:
        """Equations (7) and (8), as an interval: it is there throughout its spread."""
        start = self._pieces.first[order]
        length = self._pieces.spread_length[order]
        end = self._pieces.last[order] + 1
        for point, is_at in self._is_at[order].items():
            interval = self._model.new_optional_interval_var(start, length, end, is_at, "")
            self._intervals[point].append(interval)

    def _other_orders_keep_their_points(self) -> None:
        """Ours: an order that is not free blocks its point, if a free one may take that."""
        spreads = self._current.spreads()
        starts = spreads.first.tolist()
        lengths = spreads.lengths.tolist()
        for order, point in enumerate(self._current.order_point.tolist()):
            if point in self._intervals and order not in self._is_at:
                fixed = self._model.new_fixed_size_interval_var(starts[order], lengths[order], "")
                self._intervals[point].append(fixed)

    def _points_hold_one_order_at_a_time(self) -> None:
        """Equation (9)."""
        for intervals in self._intervals.values():
            self._model.add_no_overlap(intervals)
