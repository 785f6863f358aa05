"""The search's repair where pods keep their homes: a compact model, which a kernel builds.

It has the constraints of `lsns.repair`, which follows the paper more closely. It is quicker, since
a pod that joins gets only a few of the block's slots to choose from. And it can do more:

- A trip that also stops outside the block may gain or lose a stop.
- A small order may leave the block for a visit that has room, anywhere on the floor.
- A small order that is served elsewhere may come in, as a *guest*.

stop
    A visit that a pod makes, or could make. It *stays* if a pick that is not freed needs it.
drive
    A leg that a pod could drive: a *fetch* from home, a *hop* between stations, or the way home.
option
    A pick that could be made.
limit
    Anything of which there is only so much, such as a slot's work or a bin's stock.

The files, from the bottom up
-----------------------------
`prices`, `state`
    The data of a repair.
`limits`, `legs`
    What the freed part of the plan leaves of each limit, and the rows that keep to that.
`freeing`
    Taking the neighbourhood's picks and legs out of the plan.
`stops`, `options`
    What there is to choose among.
`variables`, `drives`, `orders`
    The variables, and the rows on each pod and each order.
`run`
    Building, solving and reading the model.
"""
