"""Samples, transforms, holistic regression and the model file. Knows no warehouse."""
