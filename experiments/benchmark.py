"""The released name of ``python -m experiments.benchmarks.throughput``."""

import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parents[1]))  # A script lacks the clone's root.
    from experiments.benchmarks.throughput import main

    main()
