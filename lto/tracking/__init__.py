"""Recording runs in MLflow, and reading back what they stored.

A *run* is MLflow's record of one command, or of one part of it, and the *store* is the database or
server that holds the runs. A command never writes to the store itself. It describes its run to a
`client.Record`, which sends `events` down a `channel` to the `recorder`, a process of its own.
"""
