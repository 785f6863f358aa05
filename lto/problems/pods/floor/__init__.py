"""The warehouse floor: its streets, their traffic, and its storage locations."""
