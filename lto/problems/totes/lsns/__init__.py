"""Learn-then-optimize for totes: CP-SAT reassigns some tasks to robots, and orders to stations."""
