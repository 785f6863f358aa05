"""Waves from an order export, on a generated floor, with the user's stock or a generated one.

Start at `building.import_orders`. `options` has the keys, and `own_tables` reads the user's stock.
`orders` cuts the orders into waves. `stock` and `floor` generate what the user doesn't give.
"""
