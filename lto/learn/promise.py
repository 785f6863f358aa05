"""The label ``promise``: how much a repair gains, beside the others on the same instance.

A search of a good plan mostly gains nothing, and now and then a lot, and far more on one instance
than on another. A fit to such gains learns to tell the instances apart, which no selector needs. So
this label counts each instance alike, and a large gain for less than its size.
"""

import numpy as np

from lto.arrays import Floats, Ints, sums

# An instance on which next to nothing is gained counts as if it had this share of the usual gains.
_LEAST_SCALE = 0.5


def promise_of(gains: Floats, instances: Ints) -> Floats:
    """By sample: the square root of its gain over its instance's usual one. A loss counts as 0."""
    gains = np.maximum(0, gains)
    usual = _mean_by(instances, gains) + _LEAST_SCALE * gains.mean()
    ratios: Floats = np.divide(gains, usual, out=np.zeros(len(gains)), where=usual > 0)
    return np.sqrt(ratios)


def within_instances(values: Floats, instances: Ints) -> Floats:
    """A column of `values`, less the mean of each sample's instance."""
    return values - _mean_by(instances, values)


def _mean_by(instances: Ints, values: Floats) -> Floats:
    counts = np.bincount(instances)
    means: Floats = sums(instances, values, len(counts))[instances] / counts[instances]
    return means
