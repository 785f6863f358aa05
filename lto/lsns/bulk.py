"""Integer programmes that a kernel builds in arrays, and that CP-SAT reads in one piece.

Building a model through CP-SAT's Python classes takes longer than solving one of ours, and holds
the GIL throughout. Its text format is the quickest way in that it offers.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from ortools.sat.python import cp_model

from lto.annealing.compiler.kernels import entry_point, inlined, kernel
from lto.annealing.compiler.references import by_reference
from lto.annealing.scalars import scalar
from lto.arrays import Ints, ints
from lto.runtime.cp_sat import solve
from lto.runtime.effort import Effort

Text = NDArray[np.uint8]

# Stands for the side of a row that has no bound.
UNBOUNDED = 2**60
_TERMS_PER_ROW = 8
# The most that a number takes in the text, with its sign and its comma,
_NUMBER_LENGTH = 21
# and that a variable or a row takes besides its numbers.
_FRAME_LENGTH = 64


class OutOfRoom(Exception):
    """A kernel has filled an array. Begin again, with longer ones."""


class Programme(NamedTuple):
    """Whole-number variables and linear *rows*. The aim is the greatest total worth.

    Attributes
    ----------
    least, most, hint, worth
        By variable: its bounds, its value in the solution to start from, and what each 1 is worth.
    row_terms
        Offsets, by row, into the terms.
    row_least, row_most
        By row: the bounds on the sum of its terms.
    term_variable, term_weight
        By term.
    latest_term
        By variable: the last term that has it.
    variables, rows, terms
        How many there are so far.
    """

    least: Ints
    most: Ints
    hint: Ints
    worth: Ints
    row_terms: Ints
    row_least: Ints
    row_most: Ints
    term_variable: Ints
    term_weight: Ints
    latest_term: Ints
    variables: Ints
    rows: Ints
    terms: Ints

    @classmethod
    def empty(cls, room: int) -> "Programme":
        """With `room` for so many variables and rows. Kernels raise `OutOfRoom` beyond that."""
        return cls(
            least=_array(room),
            most=_array(room),
            hint=_array(room),
            worth=_array(room),
            row_terms=np.zeros(room + 1, np.int64),
            row_least=_array(room),
            row_most=_array(room),
            term_variable=_array(_TERMS_PER_ROW * room),
            term_weight=_array(_TERMS_PER_ROW * room),
            latest_term=_array(room),
            variables=scalar(),
            rows=scalar(),
            terms=scalar(),
        )

    def to_model(self) -> cp_model.CpModel:
        """The same for CP-SAT. It minimises, so its objective is the worth, negated."""
        variables = self.variables[0]
        rows = self.rows[0]
        numbers = 6 * variables + 2 * rows + 2 * self.terms[0]
        text = np.empty(_NUMBER_LENGTH * numbers + _FRAME_LENGTH * (variables + rows + 2), np.uint8)
        length = _write(self, text)

        model = cp_model.CpModel()
        if not model.proto.parse_text_format(text[:length].tobytes().decode()):
            raise RuntimeError("CP-SAT could not read a programme")
        return model


class Solved(NamedTuple):
    """By variable: its `values`, which are the hints unless CP-SAT found as good or better.

    The `work` that it took is in deterministic seconds.
    """

    values: Ints
    proven: bool
    work: float


def solve_programme(programme: Programme, effort: Effort, **parameters: object) -> Solved:
    """Solve from the hints, which must be a solution. `parameters` are CP-SAT's own."""
    variables = programme.variables[0]
    hint = programme.hint[:variables]
    if not variables:
        return Solved(values=hint, proven=True, work=0.0)

    outcome = solve(programme.to_model(), effort, **parameters)
    work = outcome.solver.deterministic_time
    if outcome.found:
        values = ints(list(outcome.solver.response_proto.solution))
        if (values - hint) @ programme.worth[:variables] >= 0:
            return Solved(values=values, proven=outcome.proven, work=work)
    return Solved(values=hint, proven=False, work=work)


def _array(length: int) -> Ints:
    return np.empty(length, np.int64)


# Building


@inlined
def next_place(count: Ints, room: int) -> int:
    """Take the next place of a table that has `room` for so many, and `count` taken."""
    if count[0] == room:
        raise OutOfRoom
    count[0] += 1
    return int(count[0] - 1)


@inlined
def clear_programme(programme: Programme) -> None:
    """Forget every variable and row."""
    programme.variables[0] = 0
    programme.rows[0] = 0
    programme.terms[0] = 0


@kernel
def add_variable(programme: Programme, least: int, most: int, hint: int, worth: int) -> int:
    """Returns its number."""
    variable = next_place(programme.variables, len(programme.least))
    programme.least[variable] = least
    programme.most[variable] = most
    programme.hint[variable] = hint
    programme.worth[variable] = worth
    programme.latest_term[variable] = -1
    return variable


@kernel
def add_term(programme: Programme, variable: int, weight: int) -> None:
    """Add to the row that is being written. A variable that it has already gains the weight."""
    term = programme.latest_term[variable]
    if term < programme.row_terms[programme.rows[0]]:
        term = next_place(programme.terms, len(programme.term_variable))
        programme.latest_term[variable] = term
        programme.term_variable[term] = variable
        programme.term_weight[term] = 0
    programme.term_weight[term] += weight


@kernel
def end_row(programme: Programme, least: int, most: int) -> None:
    """Bound the sum of the terms since the last row. If it always holds, the row is left out."""
    first = programme.row_terms[programme.rows[0]]
    lowest = 0
    highest = 0
    for term in range(first, programme.terms[0]):
        variable = programme.term_variable[term]
        at_least = programme.term_weight[term] * programme.least[variable]
        at_most = programme.term_weight[term] * programme.most[variable]
        lowest += min(at_least, at_most)
        highest += max(at_least, at_most)
        programme.latest_term[variable] = -1

    if least <= lowest and highest <= most:
        programme.terms[0] = first
        return
    row = next_place(programme.rows, len(programme.row_least))
    programme.row_least[row] = max(least, lowest)
    programme.row_most[row] = min(most, highest)
    programme.row_terms[row + 1] = programme.terms[0]


# The text


def _bytes(text: str) -> Text:
    return np.frombuffer(text.encode(), np.uint8).copy()


_VARIABLE = _bytes("variables{domain:[")
_LINEAR = _bytes("constraints{linear{vars:[")
_AT_MOST_ONE = _bytes("constraints{at_most_one{literals:[")
_EXACTLY_ONE = _bytes("constraints{exactly_one{literals:[")
_AT_LEAST_ONE = _bytes("constraints{bool_or{literals:[")
_OBJECTIVE = _bytes("objective{vars:[")
_HINT = _bytes("solution_hint{vars:[")
_WEIGHTS = _bytes("]coeffs:[")
_DOMAIN = _bytes("]domain:[")
_VALUES = _bytes("]values:[")
_END = _bytes("]}")
_END_OF_ROW = _bytes("]}}")
_COMMA = ord(",")
_MINUS = ord("-")
_ZERO = ord("0")


@entry_point
def _write(whole_programme: Programme, text: Text) -> int:
    """Write a programme in CP-SAT's text format. Like its helpers, it returns where it ended."""
    programme = by_reference(whole_programme)
    variables = programme.variables[0]
    at = 0
    for variable in range(variables):
        at = _words(text, at, _VARIABLE)
        at = _number(text, at, programme.least[variable])
        at = _number(text, at, programme.most[variable])
        at = _words(text, at, _END)

    for row in range(programme.rows[0]):
        at = _write_row(programme, row, text, at)

    at = _words(text, at, _OBJECTIVE)
    for variable in range(variables):
        at = _number(text, at, variable)
    at = _words(text, at, _WEIGHTS)
    for variable in range(variables):
        at = _number(text, at, -programme.worth[variable])
    at = _words(text, at, _END)

    at = _words(text, at, _HINT)
    for variable in range(variables):
        at = _number(text, at, variable)
    at = _words(text, at, _VALUES)
    for variable in range(variables):
        at = _number(text, at, programme.hint[variable])
    return _words(text, at, _END)


@kernel
def _write_row(programme: Programme, row: int, text: Text, at: int) -> int:
    """Without presolve, CP-SAT doesn't see for itself that a row only counts true literals."""
    terms = range(programme.row_terms[row], programme.row_terms[row + 1])
    negated = 0
    for term in terms:
        if not _is_literal(programme, term):
            return _write_linear_row(programme, row, text, at)
        negated += programme.term_weight[term] < 0
    fewest_true = programme.row_least[row] + negated
    most_true = programme.row_most[row] + negated

    if fewest_true == 0 and most_true == 1:
        at = _words(text, at, _AT_MOST_ONE)
    elif fewest_true == 1 and most_true == 1:
        at = _words(text, at, _EXACTLY_ONE)
    elif fewest_true == 1 and most_true == len(terms):
        at = _words(text, at, _AT_LEAST_ONE)
    else:
        return _write_linear_row(programme, row, text, at)
    for term in terms:
        variable = programme.term_variable[term]
        at = _number(text, at, variable if programme.term_weight[term] > 0 else -variable - 1)
    return _words(text, at, _END_OF_ROW)


@inlined
def _is_literal(programme: Programme, term: int) -> bool:
    """Whether a term is a true-or-false variable, or the negative of one."""
    variable = programme.term_variable[term]
    is_flag = programme.least[variable] >= 0 and programme.most[variable] == 1
    return bool(is_flag and abs(programme.term_weight[term]) == 1)


@kernel
def _write_linear_row(programme: Programme, row: int, text: Text, at: int) -> int:
    terms = range(programme.row_terms[row], programme.row_terms[row + 1])
    at = _words(text, at, _LINEAR)
    for term in terms:
        at = _number(text, at, programme.term_variable[term])
    at = _words(text, at, _WEIGHTS)
    for term in terms:
        at = _number(text, at, programme.term_weight[term])
    at = _words(text, at, _DOMAIN)
    at = _number(text, at, programme.row_least[row])
    at = _number(text, at, programme.row_most[row])
    return _words(text, at, _END_OF_ROW)


@kernel
def _words(text: Text, at: int, words: Text) -> int:
    """They take the place of the comma after a list's last number."""
    if at and text[at - 1] == _COMMA:
        at -= 1
    for letter in words:
        text[at] = letter
        at += 1
    return at


@kernel
def _number(text: Text, at: int, number: int) -> int:
    """It is followed by a comma."""
    if number < 0:
        text[at] = _MINUS
        at += 1
        number = -number

    end = at + 1
    higher = number // 10
    while higher:
        end += 1
        higher //= 10
    for place in range(end - 1, at - 1, -1):
        text[place] = _ZERO + number % 10
        number //= 10
    text[end] = _COMMA
    return end + 1
