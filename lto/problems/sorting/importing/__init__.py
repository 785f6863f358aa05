"""From an order export to an instance."""
