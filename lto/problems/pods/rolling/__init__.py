"""Long horizons and re-planning: windows that are planned around what is already settled."""
