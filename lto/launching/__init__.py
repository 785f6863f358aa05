"""From a command line to running jobs: Hydra, multiruns, workers and the terminal."""
