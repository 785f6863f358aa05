"""The integer programme that chooses a neighbourhood's elements: equations (22) to (35).

Its variables are the paper's z, which say that an element joins, and then its q for the pairs.
Required elements are constants and have no variable, which keeps (34) and (35).
"""

from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import entry_point, kernel
from lto.annealing.compiler.references import by_reference
from lto.arrays import NONE, Flags, Ints, ints
from lto.lsns.bulk import UNBOUNDED, Programme, add_term, add_variable, end_row
from lto.lsns.filling import Choice, is_met, needs_of, options_of
from lto.lsns.prediction import Weights
from lto.lsns.space import Menu

# CP-SAT takes whole numbers, so the largest weight is scaled to this.
_OBJECTIVE_RESOLUTION = 10_000


class ChoiceProgramme(NamedTuple):
    """A programme, and what it is built from.

    Attributes
    ----------
    required
        The choice of the required elements alone. Its places are the quotas.
    fewest
        By kind: how many elements the hint has.
    elements, is_hinted, gains
        By variable z: its element, whether the hint has it, and what it adds to the required ones.
    variable_of
        By element: its variable, or `NONE`.
    first, second, pair_gains
        By pair: the variables of its elements, and its weight.
    """

    programme: Programme
    required: Choice
    fewest: Ints
    elements: Ints
    is_hinted: Ints
    gains: Ints
    variable_of: Ints
    first: Ints
    second: Ints
    pair_gains: Ints


def choice_programme(menu: Menu, weights: Weights, listed: Flags, hint: Flags) -> ChoiceProgramme:
    """Which of the `listed` elements join the neighbourhood. `hint` is a valid choice of them."""
    elements = np.flatnonzero(listed & ~menu.required)
    variable_of = np.full(len(listed), NONE)
    variable_of[elements] = np.arange(len(elements))
    first = variable_of[weights.first]
    second = variable_of[weights.second]
    is_listed = (first != NONE) & (second != NONE)

    gains = weights.marginal(menu.required)[elements]
    pair_gains = weights.pairs[is_listed]
    largest = max(abs(gains).max(initial=0), abs(pair_gains).max(initial=0))
    scale = _OBJECTIVE_RESOLUTION / (largest or 1)

    rows = len(menu.quotas) + len(menu.need_options) + len(menu.options) + 2 * len(pair_gains)
    problem = ChoiceProgramme(
        programme=Programme.empty(room=len(elements) + rows),
        required=Choice.of(menu, menu.required, menu.quotas),
        fewest=ints(menu.counts(hint)),
        elements=elements,
        is_hinted=ints(hint[elements]),
        gains=ints(np.rint(scale * gains)),
        variable_of=variable_of,
        first=first[is_listed],
        second=second[is_listed],
        pair_gains=ints(np.rint(scale * pair_gains)),
    )
    _build(problem)
    return problem


@entry_point
def _build(whole_problem: ChoiceProgramme) -> None:
    problem = by_reference(whole_problem)
    for joins in range(len(problem.elements)):
        add_variable(problem.programme, 0, 1, problem.is_hinted[joins], problem.gains[joins])
    _fill_quotas(problem)
    _meet_needs(problem)
    _count_pairs(problem)


@kernel
def _fill_quotas(problem: ChoiceProgramme) -> None:
    """Equations (31) and (32): so many elements of each kind.

    The paper asks for the exact quota, which needs can make impossible. So the count may be as low
    as the hint's.
    """
    for kind in range(len(problem.fewest)):
        for joins in range(len(problem.elements)):
            if problem.required.kinds[problem.elements[joins]] == kind:
                add_term(problem.programme, joins, 1)
        end_row(problem.programme, problem.fewest[kind], problem.required.places[kind])


@kernel
def _meet_needs(problem: ChoiceProgramme) -> None:
    """Equation (33): an element joins only with an option for each of its needs."""
    required = problem.required
    for joins in range(len(problem.elements)):
        for need in needs_of(required, problem.elements[joins]):
            if is_met(required, need):
                continue
            for option in options_of(required, need):
                option_joins = problem.variable_of[required.options[option]]
                if option_joins != NONE:
                    add_term(problem.programme, option_joins, 1)
            add_term(problem.programme, joins, -1)
            end_row(problem.programme, 0, UNBOUNDED)


@kernel
def _count_pairs(problem: ChoiceProgramme) -> None:
    """Equation (23): the paper's q, which says that both elements of a pair join.

    The objective pushes it one way, so only the other way needs a constraint.
    """
    programme = problem.programme
    for pair in range(len(problem.pair_gains)):
        gain = problem.pair_gains[pair]
        if not gain:
            continue
        first = problem.first[pair]
        second = problem.second[pair]
        both = add_variable(programme, 0, 1, programme.hint[first] * programme.hint[second], gain)
        if gain > 0:
            for joins in (first, second):
                add_term(programme, both, 1)
                add_term(programme, joins, -1)
                end_row(programme, -UNBOUNDED, 0)
        else:
            add_term(programme, first, 1)
            add_term(programme, second, 1)
            add_term(programme, both, -1)
            end_row(programme, -UNBOUNDED, 1)
