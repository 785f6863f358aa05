"""How a temperature or a price changes over a run."""


def geometric_between(first: float, last: float, share: float) -> float:
    """The value at `share` of the way from `first` to `last`, in steps of equal ratio."""
    return float(first * (last / first) ** share)
