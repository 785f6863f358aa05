"""The warehouse floor: its streets, their traffic, and its storage locations.

streets
    The grid, and the shortest paths on it.
traffic, storage
    What a plan puts on intersections and in locations, as the check counts it.
blocking
    Which trips are in the way of others.
vacancies, reparking
    The free places in storage, and how a finished plan can use them for shorter drives.
"""
