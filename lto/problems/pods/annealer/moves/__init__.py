"""The moves: small random changes to picks and visits. `choice` draws one for each step.

========  ==========================================================================
relocate  Puts an order around a visit that could supply one of its lines
toggle    Drops a planned order, or plans a waiting one
invite    Brings in an order that the visits around a slot cover well
displace  Trades a few orders for a waiting one that needs their time or stock
repick    Takes a pick's units from another pod
dissolve  Takes a visit with few picks apart
shift     Moves a visit to a slot nearby, or swaps it with one there
reorder   Reverses or rotates a few periods of a station
uncrowd   Cancels a route through a crowded intersection, and changes a visit of it
========  ==========================================================================

A move returns False if it came to nothing, or left an order half picked. Its caller then has to
undo it. Many take a `least_score`, below which the step would reject them anyway, so that they can
give up early. `relief` gives a move that just falls short a second chance.
"""
