"""Downstream routing (appendix B.3): a plan driven on real paths, and what then comes of it."""
