"""The frame of a report: one page with headline figures and convergence. It knows no warehouse."""
