"""Amounts, as people write them."""


def amount(number: float) -> str:
    return f"{round(number, 2):,.15g}"


def counted(number: float, noun: str) -> str:
    return f"{amount(number)} {noun}{'' if number == 1 else 's'}"


def sizes(**counts: int) -> str:
    """Such as ``<3 orders, 1 station>``."""
    return f"<{', '.join(counted(count, noun) for noun, count in counts.items())}>"
