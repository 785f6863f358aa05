"""Compiling kernels with numba. Nothing outside this package uses numba's private parts."""
