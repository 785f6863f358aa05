"""From a command line to running work: Hydra, multiruns, workers, resuming and the terminal.

A *stage* is the module that does one command's work. An *override* is a ``key=value`` on the
command line. A *job* is one call of a stage, and a *multirun* has a job for each combination of the
values that its overrides list. A *task* is a piece of a job that a worker can do on its own.

The work that several stages share is here too: `collection`, `fitting`, `trials` and `comparison`.
"""
