"""The CP-SAT models that several baselines share, and how they are solved."""
