"""An instance and a plan in numbers, which is what every method works on.

A *line* is one SKU of an order, and a *bin* is one SKU on a pod. Pods, stations, orders, lines,
SKUs and bins are each numbered from 0.

instance
    `IndexedInstance`, which holds all of the following.
warehouse, ticks
    Durations, distances and limits, in whole numbers.
demand
    Orders and stock.
locations
    The places in storage.
usage
    What the settled part of a plan uses up.
schedule, conversion
    A plan in these numbers, and the way from one to the other.
"""

from lto.problems.pods.indexed.instance import IndexedInstance

__all__ = ["IndexedInstance"]
