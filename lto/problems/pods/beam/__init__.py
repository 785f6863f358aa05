"""``start=beam``: a first plan, built visit by visit with a compiled beam search.

It is constructive: it only ever adds the next visit to a station, and never goes back to improve
what it has settled.

draft
    The plan so far. Orders that have begun and are not complete are *open*.
worth
    What a draft's picks and visits count. It steers the search, and is close to the units.
stretch
    One station over a few periods. The stretches are planned one by one, earliest first.
beam
    The few best ways to go on from the settled draft. Each *layer* of the search lengthens every
    one of them by a visit, in all the ways that promise something, and keeps the best again. Their
    number is the *width*.

The files, from the bottom up
-----------------------------
`tuning`, `state`
    The data of a search.
`trips`, `picks`
    Bringing a pod to a station, and deciding what it gives.
`search`
    The beam search of one stretch.
`tidying`
    Dropping the orders that the horizon's end leaves open.
`run`
    What Python does: choosing the widths and the worths, within the time that there is.
"""
