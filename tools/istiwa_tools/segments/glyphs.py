"""What seven segments can spell, and how a digit's wiring turns that into a byte."""

SEGMENTS = "abcdefgp"  # clockwise from the top, then the middle, then the point
UNWIRED = "-"

_DIGITS = "abcdef bc abdeg abcdg bcfg acdfg acdefg abc abcdefg abcdfg".split()
GLYPHS = dict(zip("0123456789", _DIGITS, strict=True)) | {
    " ": "",
    "-": "g",
    "A": "abcefg",
    "B": "cdefg",
    "C": "adef",
    "D": "bcdeg",
    "E": "adefg",
    "F": "aefg",
    "I": "ef",  # on the left, unlike a 1
    "L": "def",
    "O": "cdeg",
    "P": "abefg",
    "R": "eg",
    "S": "acdfg",
    "T": "defg",
}

# The bit that drives each output, in the order of a board file's `order`.
_SHIFT_REGISTER_BITS = range(8)
_MAX7219_BITS = (6, 5, 4, 3, 2, 1, 0, 7)  # SEG A to SEG G, then SEG DP


def wiring(kind: str, order: str) -> str:
    """The segment on each bit, from the lowest."""
    bits = _MAX7219_BITS if kind == "max7219" else _SHIFT_REGISTER_BITS
    return "".join(segment for _, segment in sorted(zip(bits, order, strict=True)))


def encode(segments: str, wired: str, active_low: bool) -> int:
    byte = sum(1 << bit for bit, segment in enumerate(wired) if segment in segments)
    return byte ^ 255 * active_low


def decode(byte: int, wired: str, active_low: bool) -> str:
    lit = {segment for bit, segment in enumerate(wired) if byte >> bit & 1 != active_low}
    return "".join(segment for segment in SEGMENTS if segment in lit)
