"""The CP-SAT model that ``exact``, the recovery of ``crg`` and the search's repairs share."""
