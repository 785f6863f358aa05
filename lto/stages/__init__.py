"""The commands. Only this package knows Hydra, MLflow and the terminal."""
