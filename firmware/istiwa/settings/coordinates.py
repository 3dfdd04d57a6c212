"""Coordinates as people write them: `-6,2`, `6° 10' LS`, a pair or a link copied from a map."""

from istiwa import BadInput, const
from istiwa.settings.slips import in_indonesia

if False:  # types only
    from collections.abc import Generator

_MAX_CHARS = const(100)
_MAX_PAIR_TOKENS = const(17)  # twice a sign, three numbers with marks and a letter; a comma
_MAX_LINK_CHARS = const(1000)
_ZERO = const(48)
_NINE = const(57)
_A = const(97)
_Z = const(122)
_M = const("m")
_MINUTES = const("'")
_SECONDS = const('"')
# Short texts stand in tuples here: alone, each would stay in RAM for good.
_LETTERS = const(("N", "S", "E", "W"))
_IN_LINKS = const(("%2C", "%2c", "!4d", "&mlon=", ",+"))  # between the two numbers

# Each symbol, then what keyboards and word processors put in its place.
_SYMBOLS = const(("-−–—‐‑", "+", "°º˚⁰^*", "'′’‘`´", '"″”“', ",;/|", ":"))
_SPACES = const(" \t\r\n\u00a0\u202f\u200e\u200f\ufeff()[]=")
_WORDS = const(
    (
        ("N", " n north u lu utara "),
        ("S", " s south ls selatan "),
        ("E", " e east t bt timur "),
        ("W", " w west b bb barat "),
        ("°", " d o deg derajat "),
        ("'", " m min menit "),
        ('"', " sec detik "),
        ("", " lintang bujur lat latitude lon lng long longitude dan and "),
    )
)


def _find(text: str, at: int, first: int, last: int) -> int:
    """Where the run of digits, or of letters in either case, ends. An index would intern each."""
    while at < len(text) and first <= ord(text[at : at + 1]) | (first == _A) << 5 <= last:
        at += 1
    return at


def words(text: str) -> list[str]:
    """Numbers, signs, marks, commas and the letters N, S, E and W. Raises ValueError."""
    if len(text) > _MAX_CHARS:
        raise ValueError
    tokens: list[str] = []
    at = 0
    while at < len(text):
        if (end := _find(text, at, _ZERO, _NINE)) > at:
            mark, after = text[end : end + 1], _find(text, end + 1, _ZERO, _NINE)
            # The comma in `-6,106.8` parts two numbers.
            if after > end + 1 and (
                mark == "." or (mark == "," and text[after : after + 1] != ".")
            ):
                end = after
            token = text[at:end].replace(",", ".")
        elif (end := _find(text, at, _A, _Z)) > at:
            word = text[at:end]
            wanted = " " + word.lower() + " "
            (token,) = [name for name, spelt in _WORDS if wanted in spelt]
            if word == "s" and len(tokens) > 2 and tokens[-2] == _M:
                token = _SECONDS  # 6d10m30s, where a capital would mean south
            elif word.lower() == _M:
                token = _M
        else:
            char, end, token = text[at : at + 1], at + 1, ""
            if char not in _SPACES:
                (token,) = [symbols[:1] for symbols in _SYMBOLS if char in symbols]
        if token == _MINUTES and tokens[-1:] == [_MINUTES]:
            tokens[-1] = _SECONDS
        elif token and token != ":":
            tokens.append(token)
        at = end
    return [_MINUTES if token == _M else token for token in tokens]


def angle(parts: list[str]) -> tuple[float, str]:
    """Signed degrees, and the compass letter if any. Raises ValueError or IndexError."""
    parts = parts[:]
    letter = parts.pop() if parts[-1] in _LETTERS else ""
    letter = letter or (parts.pop(0) if parts[0] in _LETTERS else "")
    sign = parts.pop(0) if parts[0] in "+-" else ""
    # Falak books write -6° 10' LS, so a minus may repeat the letter but not contradict it.
    if sign and letter and (sign == "-") != (letter in ("S", "W")):
        raise ValueError
    degrees = 0.0
    for i, mark in enumerate(("°", "'", '"')):
        number = parts.pop(0)
        if parts[:1] == [mark]:
            parts.pop(0)
        if not number[:1].isdigit() or (i and float(number) >= 60) or (parts and "." in number):
            raise ValueError
        degrees += float(number) / 60**i
        if not parts:
            return (0 - degrees if sign == "-" or letter in ("S", "W") else degrees), letter
    raise ValueError


def checked(degrees: float, field: str) -> float:
    limit = 90 if field == "latitude" else 180
    if not -limit <= degrees <= limit:
        message = "%s %g is outside -%d to %d" % (field, degrees, limit, limit)
        raise BadInput(message, "range", field, (-limit, limit))
    return degrees


def on_earth(latitude: float, longitude: float) -> tuple[float, float]:
    if 90 < abs(latitude) <= 180 and abs(longitude) <= 90:
        message = "latitude %g is outside -90 to 90: are latitude and longitude swapped?"
        raise BadInput(message % latitude, "swapped", "latitude", (longitude, latitude))
    return checked(latitude, "latitude"), checked(longitude, "longitude")


def _pair_in_link(text: str) -> str:
    link = text[:_MAX_LINK_CHARS]
    for mark in _IN_LINKS:
        link = link.replace(mark, ",")
    # The pin comes before `@`, which is only the middle of the view.
    for lead in ("!3d", "mlat=", "query=", "q=", "ll=", "search/", "@", "geo:"):
        start = end = link.rfind(lead) + len(lead)
        while len(lead) <= end < len(link) and link[end : end + 1] in "-.,0123456789":
            end += 1
        numbers = link[start:end].split(",")
        if len(numbers) > 1:
            return numbers[0] + "|" + numbers[1]
    message = "the link holds no coordinates: open it, and copy the numbers of the pin"
    raise BadInput(message, "link", "latitude")


def _readings(parts: list[str]) -> set[tuple[float, float]]:
    """Every way to cut the parts into a latitude and a longitude."""
    readings: set[tuple[float, float]] = set()
    for cut in range(1, len(parts) if len(parts) <= _MAX_PAIR_TOKENS else 0):
        try:
            first, first_letter = angle(parts[:cut])
            second, second_letter = angle(parts[cut + (parts[cut] == ",") :])
        except (ValueError, IndexError):
            continue
        if first_letter in ("", "N", "S") and second_letter in ("", "E", "W"):
            readings.add((first, second))
        elif first_letter in ("E", "W") and second_letter in ("N", "S"):
            readings.add((second, first))
    return readings


def _latitude_first(text: str) -> str:
    """`lng 29, lat 41` turned round."""
    lower = text[: _MAX_CHARS + 1].lower()
    at = max(map(lower.find, ("lat", "lintang")))
    if any(0 <= lower.find(label) < at for label in ("lon", "lng", "bujur")):
        return text[at:] + "|" + text[:at].rstrip(" ,;")
    return text


def parse_pair(text: str) -> tuple[float, float]:
    """Latitude and longitude from one text: in that order, unless letters or labels differ."""
    is_link = max(map(text.find, ("://", "/maps"))) >= 0 or text.startswith("geo:")
    pair = _pair_in_link(text) if is_link else _latitude_first(text)
    try:
        ((latitude, longitude),) = _readings(words(pair))
    except ValueError:
        message = "can't read '%s' as latitude and longitude: write them like -6.17, 106.83"
        raise BadInput(message % text[:40], "coordinate_pair", "latitude")
    return on_earth(latitude, longitude)


def steps(text: str) -> "Generator[None, None, dict[str, object]]":
    yield
    latitude, longitude = parse_pair(text)
    inside = in_indonesia(latitude, longitude)
    return {"latitude": latitude, "longitude": longitude, "in_indonesia": inside}
