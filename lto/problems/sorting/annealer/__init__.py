"""Simulated annealing of pieces and points together. Orders may clash at a point, at a price."""
