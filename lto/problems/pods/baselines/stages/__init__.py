"""The rivals of appendix B.2, which assign orders and pods first and schedule them afterwards."""
