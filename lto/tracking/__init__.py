"""Recording runs in MLflow, and reading back what they stored."""
