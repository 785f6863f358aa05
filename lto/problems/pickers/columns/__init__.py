"""Column-and-row generation, section 5. Its appendices are missing, so the details are ours."""
