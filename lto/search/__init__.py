"""The LSNS loop and its parts. Knows no warehouse."""
