"""Chains on small random warehouses, and rounds of them without a driver."""

import dataclasses
import random

import numpy as np

from lto.annealing.scalars import scalar
from lto.problems.pods.annealer.constants import build_constants
from lto.problems.pods.annealer.cooling import Cooling
from lto.problems.pods.annealer.state import empty_chain
from lto.problems.pods.annealer.steps import run_steps
from lto.problems.pods.annealer.tuning import Tuning
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import Terms
from tests.problems.pods.builders import random_warehouse

SEEDS = range(12)


def busy_warehouse(seed):
    """It has more orders than fit. With an odd seed, they have due periods and priorities."""
    instance = random_warehouse(seed, pods=14, orders=30)
    if seed % 2 == 0:
        return instance
    rng = random.Random(seed)
    terms = {
        order: Terms(due_period=rng.randint(1, 6), priority=rng.randint(0, 1))
        for order in instance.orders
    }
    return dataclasses.replace(instance, terms=terms)


def new_chain(indexed):
    """An empty chain, with the weights of a run's first round."""
    tuning = Tuning()
    chain = empty_chain(indexed, build_constants(indexed, tuning), tuning, np.random.default_rng(0))
    chain.weights[:] = Cooling(indexed, tuning).settings(progress=0.0).weights
    return chain


def run_round(chain, strict=False):
    """It is hot, so that loose rounds do break the soft limits."""
    run_steps(chain, steps=300, temperature=1.0, strict=strict, halt=scalar())


def chain_after_a_round(instance, strict=False):
    indexed = IndexedInstance(instance)
    chain = new_chain(indexed)
    run_round(chain, strict)
    return indexed, chain
