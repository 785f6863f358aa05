"""A shift from an order export: the user's own warehouse where given, and else a generated one.

Start at `building.import_orders`. `options` has the keys, and `own_tables` reads the user's stock,
pods and stations. `stock` and `floor` generate what the user doesn't give, in the amounts that
`sizing` finds. `cautions` says what will keep orders out of any plan.
"""
