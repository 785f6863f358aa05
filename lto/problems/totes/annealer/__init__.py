"""Simulated annealing of the routes, the stations and the sequence at the inlet, all together.

A robot's route is a list of *trips*. On a trip, it loads at the outlet the totes that it will
store, calls at the shelves of its tasks in turn, and unloads at the inlet the totes that it has
fetched. Moves (`moves`) only change such decisions, and all times follow from them (`simulation`).
Since that is slow, a move is first timed for just the robots that it touches (`evaluation`).

The other methods use the same chains, to time their first plan or to search in their own way.
"""
