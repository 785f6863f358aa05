"""The changes that the annealer tries. Each begins from a part, and most from a partner near it.

Where one of several moves is chosen, a whole number below 100 is drawn. The first move whose
``_UP_TO`` constant is above that number is made, so each constant adds its move's percentage.
"""
