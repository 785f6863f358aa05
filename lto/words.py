"""Amounts, as people write them."""


def amount(number: float) -> str:
    """Such as ``1,234.5``: with separators, and at most two decimals."""
    return f"{round(number, 2):,.15g}"


def counted(number: float, noun: str) -> str:
    """Such as ``1 order`` or ``3 orders``."""
    return f"{amount(number)} {noun}{'' if number == 1 else 's'}"


def sizes(**counts: int) -> str:
    """Such as ``<3 orders, 1 station>``, from a count for each noun."""
    parts = [counted(count, noun) for noun, count in counts.items()]
    return f"<{', '.join(parts)}>"
