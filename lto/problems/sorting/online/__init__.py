"""Deciding piece by piece, with a limited view of those that follow (section 3)."""
