"""Programmes that a kernel builds, against the same ones from CP-SAT's own classes."""

from typing import NamedTuple

import numpy as np
import pytest
from ortools.sat.python import cp_model

from lto.annealing.compiler.kernels import entry_point
from lto.annealing.compiler.references import by_reference
from lto.arrays import ints, starts_of
from lto.lsns.bulk import (
    UNBOUNDED,
    OutOfRoom,
    Programme,
    add_term,
    add_variable,
    clear_programme,
    end_row,
    solve_programme,
)
from lto.runtime.cp_sat import Call, solve
from lto.runtime.effort import Effort


class Variable(NamedTuple):
    least: int = 0
    most: int = 1
    hint: int = 0
    worth: int = 0


class Row(NamedTuple):
    """Each of its `terms` is a variable and a weight."""

    terms: list[tuple[int, int]]
    least: int = -UNBOUNDED
    most: int = UNBOUNDED


FLAGS = [Variable()] * 3
EACH_ONCE = [(0, 1), (1, 1), (2, 1)]


@entry_point
def fill(whole_programme, variables, bounds, row_terms, terms):
    programme = by_reference(whole_programme)
    clear_programme(programme)
    for at in range(len(variables)):
        add_variable(
            programme, variables[at, 0], variables[at, 1], variables[at, 2], variables[at, 3]
        )
    for row in range(len(bounds)):
        for term in range(row_terms[row], row_terms[row + 1]):
            add_term(programme, terms[term, 0], terms[term, 1])
        end_row(programme, bounds[row, 0], bounds[row, 1])


def in_bulk(variables, rows, programme=None):
    programme = programme or Programme.empty(room=8)
    fill(
        programme,
        ints(variables).reshape(-1, 4),
        ints([(row.least, row.most) for row in rows]).reshape(-1, 2),
        starts_of([len(row.terms) for row in rows]),
        ints([term for row in rows for term in row.terms]).reshape(-1, 2),
    )
    return programme


def by_classes(variables, rows):
    model = cp_model.CpModel()
    made = [model.new_int_var(variable.least, variable.most, "") for variable in variables]
    for row in rows:
        total = sum(weight * made[variable] for variable, weight in row.terms)
        model.add_linear_constraint(total, row.least, row.most)
    model.maximize(sum(variable.worth * its for variable, its in zip(variables, made, strict=True)))
    return model


def solutions_of(model):
    found = set()

    class Collector(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            found.add(tuple(self.response_proto.solution))

    model.clear_objective()
    Call(model, Effort(1), {"enumerate_all_solutions": True}, callback=Collector()).run()
    return found


def random_programme(seed):
    """Mostly flags, with weights of one. The hints are a solution."""
    rng = np.random.default_rng(seed)
    variables = []
    for least, most in rng.choice([(0, 1)] * 6 + [(-1, 1), (1, 1), (-2, 0), (0, 3)], 5):
        hint = rng.integers(least, most + 1)
        variables.append(Variable(least, most, hint, worth=rng.integers(-1000, 1000)))
    rows = []
    for length in rng.integers(1, 5, 3):
        weights = rng.choice([1, 1, 1, -1, -1, -1, 2, -10], length)
        terms = list(zip(rng.integers(5, size=length).tolist(), weights.tolist(), strict=True))
        at_hints = int(sum(weight * variables[variable].hint for variable, weight in terms))
        below, above = rng.choice([0, 0, 1, 100], 2).tolist()
        rows.append(Row(terms, least=at_hints - below, most=at_hints + above))
    return variables, rows


def test_random_programmes_have_the_same_solutions_and_optimum():
    programme = Programme.empty(room=8)  # It is used again and again, as in a search.
    for seed in range(40):
        variables, rows = random_programme(seed)
        in_bulk(variables, rows, programme)
        reference = by_classes(variables, rows)

        solved = solve_programme(programme, Effort(1))
        worth = solved.values @ [variable.worth for variable in variables]
        assert solved.proven
        assert worth == solve(reference, Effort(1)).solver.objective_value, seed
        assert solutions_of(programme.to_model()) == solutions_of(reference), seed


@pytest.mark.parametrize(
    ("row", "form", "literals"),
    [
        (Row(EACH_ONCE, most=1), "at_most_one", [0, 1, 2]),
        (Row(EACH_ONCE, least=1, most=1), "exactly_one", [0, 1, 2]),
        (Row(EACH_ONCE, least=1), "bool_or", [0, 1, 2]),
        (Row([(0, 1), (2, -1)], most=0), "at_most_one", [0, -3]),
        (Row([(0, 1), (2, -1)], least=0, most=0), "exactly_one", [0, -3]),
        (Row([(1, 1), (2, 1), (0, -1)], least=0), "bool_or", [1, 2, -1]),
    ],
)
def test_a_row_that_counts_literals_has_a_form_of_its_own(row, form, literals):
    [constraint] = in_bulk(FLAGS, [row]).to_model().proto.constraints
    assert getattr(constraint, f"has_{form}")()
    assert list(getattr(constraint, form).literals) == literals


@pytest.mark.parametrize(
    ("variables", "row", "weights", "domain"),
    [
        (FLAGS, Row(EACH_ONCE, most=2), [1, 1, 1], [0, 2]),
        (FLAGS, Row(EACH_ONCE, least=1, most=2), [1, 1, 1], [1, 2]),
        (FLAGS, Row([(0, 1), (1, 1), (0, 1)], most=1), [2, 1], [0, 1]),
        ([Variable(least=-1), *FLAGS], Row(EACH_ONCE, most=1), [1, 1, 1], [-1, 1]),
        ([Variable(most=2), *FLAGS], Row(EACH_ONCE, most=1), [1, 1, 1], [0, 1]),
    ],
)
def test_any_other_row_is_linear(variables, row, weights, domain):
    [constraint] = in_bulk(variables, [row]).to_model().proto.constraints
    assert list(constraint.linear.coeffs) == weights
    assert list(constraint.linear.domain) == domain


def test_a_row_that_always_holds_is_left_out():
    rows = [Row(EACH_ONCE, least=0, most=3), Row([]), Row([(2, 1), (1, 1)], most=1)]
    [constraint] = in_bulk(FLAGS, rows).to_model().proto.constraints
    assert list(constraint.at_most_one.literals) == [2, 1]


def test_numbers_of_any_length_and_sign_are_read_as_they_were_written():
    numbers = [0, 9, 10, -1, -100, 10**18, -(10**18) + 1]
    variables = [Variable(least=n, most=n + 1, hint=n, worth=n) for n in numbers]
    proto = in_bulk(variables, []).to_model().proto
    assert [list(variable.domain) for variable in proto.variables] == [[n, n + 1] for n in numbers]
    assert list(proto.solution_hint.values) == numbers
    assert list(proto.objective.coeffs) == [-n for n in numbers]


@pytest.mark.parametrize(
    ("variables", "rows"), [(FLAGS * 3, []), (FLAGS, [Row(EACH_ONCE, most=1)] * 9)]
)
def test_a_programme_that_is_full_says_so(variables, rows):
    with pytest.raises(OutOfRoom):
        in_bulk(variables, rows)


def test_without_time_the_hints_are_kept():
    variables = [Variable(hint=1, worth=1), Variable(worth=2), Variable(worth=3)]
    programme = in_bulk(variables, [Row(EACH_ONCE, most=1)])
    hurried = solve_programme(programme, Effort(1, deadline=0))
    assert (hurried.values.tolist(), hurried.proven) == ([1, 0, 0], False)
    assert solve_programme(programme, Effort(1)).values.tolist() == [0, 0, 1]
