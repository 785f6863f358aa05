"""The commands that measure lto itself: ``python -m experiments.benchmarks.NAME --help``.

They are ``throughput``, ``shift``, ``costs``, ``importing``, ``parallel`` and ``scaling``.
docs/results/pods.md gives their protocols and results.
"""
