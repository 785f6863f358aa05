"""Learn-then-optimize for sorting: a few orders share out their pieces and points afresh."""
