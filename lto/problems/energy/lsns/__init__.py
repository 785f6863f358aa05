"""``method=lto`` and its rivals: repairing one part of a wave's picking at a time.

A neighbourhood is a set of pods: one visiting pod as its *anchor*, a few other visiting pods, and
some *idle* pods, which visit no station and could take their place.
"""
