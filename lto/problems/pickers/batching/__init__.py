"""Cutting an instance into batches that the robots can carry, and joining their plans."""
