"""Numbers in words."""


def counted(number: int, one: str, several: str = "") -> str:
    """Such as "1 bin lies" and "2,000 bins lie". Without ``several``, the plural adds an s."""
    words = one if number == 1 else several or f"{one}s"
    return f"{number:,} {words}"
