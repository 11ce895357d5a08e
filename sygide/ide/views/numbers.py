"""Numbers of readings, which may have more digits than a line has room for."""

from decimal import Decimal


def short(number: int) -> str:
    if number < 10**9:
        return f"{number:,}"
    digits, power = f"{Decimal(number):.1e}".split("e+")
    return f"{digits}×10^{power}"
