"""A wave from an order export, with what the user has of a sorter, and the paper's for the rest.

Start at `building.import_orders`. `options` has the keys, and `own_tables` reads the user's
collection points and pieces. `orders` chooses the orders of the wave.
"""
