"""The compiled searches. A route is a list of trips, each of which begins at the conveyor."""
