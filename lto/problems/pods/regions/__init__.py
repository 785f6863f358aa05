"""Planning parts of the floor apart, as in section 4.3 of the paper."""
