"""Large-scale neighbourhood search, with neighbourhoods that a learned model chooses."""
