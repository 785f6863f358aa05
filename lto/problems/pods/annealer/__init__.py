"""Simulated annealing for the pods problem, compiled with numba.

A step makes one small *move*, such as taking an order out of the plan and putting it back
elsewhere. The Metropolis rule then keeps the move or undoes it.

The plan
--------
slot
    One station in one period. It has *room* for a period's work.
visit
    A pod in a slot. It takes some of the room, and each unit that it gives takes more.
pick
    Units that go from a bin (one SKU on one pod) to a line (one SKU of one order) at a visit.
order
    It is *planned*, with picks for all its units at one station, or else it *waits*. It is *open*
    from the slot of its first pick until that of its last, which is its *span*.
leg
    One drive of a pod: to a station, or back to storage. A pod's legs are its *route*.

Moves change only picks and visits. Routes are found afterwards, and only for a move whose picks
are good enough, since accounting for traffic is the dearest part of a step.

The search
----------
tally
    The plan's running totals: units, visits, overload and so on. Their weighted sum is the
    *score*, which the annealer maximises.
soft limits
    Those on workload, open orders and traffic. A good plan leaves no room for any single move, so
    a chain may break these three, at a price that rises over the run.
strict round
    One in which the soft limits hold after every step. A run ends with such rounds.
closing
    Once every order fits, the last periods are barred one by one, so that the plan ends sooner.

The files, from the bottom up
-----------------------------
`tally`, `tuning`, `constants`, `state`
    The data of a chain.
`lookups`, `draws`, `score`
    Reading a chain, choosing from it at random, and pricing a change.
`spans`, `picks`, `traffic`, `legs`
    The elementary changes. They keep the tally right.
`trips`, `insertion`, `sweeping`, `enforcing`
    Finding routes for pods and picks for orders, and making a plan valid.
`moves`, `best`, `steps`
    One round of one chain.
`closing`, `cooling`, `schedules`, `run`, `hybrid`
    What Python does before, between and after the rounds.
"""
