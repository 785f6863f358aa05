"""Adding a variable, with what the repair has to remember of it."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.random_numbers import random_below
from lto.lsns.bulk import add_variable
from lto.problems.pods.lsns.compact.state import Builder


@kernel
def new_variable(builder: Builder, least: int, most: int, hint: int, price: int) -> int:
    """A variable that pays a `price` for each 1. Its `hint` is its value in the present plan."""
    variable = add_variable(builder.shop.programme, least, most, hint, -price)
    builder.shop.noise[variable] = 0
    builder.shop.weighted_units[variable] = 0
    return variable


@inlined
def charge(builder: Builder, variable: int, price: int) -> None:
    """Raise a variable's price."""
    builder.shop.programme.worth[variable] -= price


@inlined
def draw_noise(builder: Builder) -> int:
    """What chance adds to a price."""
    return random_below(builder.random_state, builder.prices.noise + 1)


@inlined
def add_noise(builder: Builder, variable: int, noise: int) -> None:
    """Raise a variable's price by an amount that doesn't count in the repair's gain."""
    charge(builder, variable, noise)
    builder.shop.noise[variable] -= noise


@inlined
def serve_units(builder: Builder, variable: int, weighted_units: int) -> None:
    """Equation (1): each 1 of a variable serves so many units, weighted by their priority."""
    builder.shop.weighted_units[variable] = weighted_units
    builder.shop.programme.worth[variable] += builder.prices.unit * weighted_units
