"""Coordinates as people write them: `-6,2`, `6° 10' LS`, a pair or a link copied from a map."""

from istiwa import BadInput, const
from istiwa.settings.slips import in_indonesia

if False:  # types only
    from collections.abc import Generator

_MAX_CHARS = const(100)
_MAX_PAIR_TOKENS = const(17)  # twice a sign, three numbers with marks and a letter; a comma
_MAX_LINK_CHARS = const(1000)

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


def _digits_end(text: str, at: int) -> int:
    while "0" <= text[at : at + 1] <= "9":
        at += 1
    return at


def _number_end(text: str, start: int) -> int:
    end = _digits_end(text, start)
    mark = text[end : end + 1]
    if mark in (".", ","):
        after = _digits_end(text, end + 1)
        # The comma in `-6,106.8` parts two numbers.
        if after > end + 1 and (mark == "." or text[after : after + 1] != "."):
            return after
    return end


def _word_token(word: str, earlier: list[str]) -> str:
    if word == "s" and len(earlier) > 2 and earlier[-2] == "m":
        return '"'  # 6d10m30s, where a capital would mean south
    for token, words in _WORDS:
        if " " + word.lower() + " " in words:
            return "m" if word in "mM" else token
    raise ValueError


def _tokens(text: str) -> list[str]:
    """Numbers, signs, marks, commas and the letters N, S, E and W. Raises ValueError."""
    if len(text) > _MAX_CHARS:
        raise ValueError
    tokens: list[str] = []
    at = 0
    while at < len(text):
        char, end = text[at : at + 1], at + 1  # an index would intern the letter for good
        if "0" <= char <= "9":
            end = _number_end(text, at)
            token = text[at:end].replace(",", ".")
        elif "a" <= char.lower() <= "z":
            while "a" <= text[end : end + 1].lower() <= "z":
                end += 1
            token = _word_token(text[at:end], tokens)
        elif char in _SPACES:
            token = ""
        else:
            (token,) = [symbols[:1] for symbols in _SYMBOLS if char in symbols]
        if token == "'" and tokens[-1:] == ["'"]:
            tokens[-1] = '"'
        elif token and token != ":":
            tokens.append(token)
        at = end
    return ["'" if token == "m" else token for token in tokens]


def _angle(tokens: list[str]) -> tuple[float, str]:
    """Signed degrees, and the compass letter if any. Raises ValueError or IndexError."""
    tokens = tokens[:]
    letter = tokens.pop() if tokens[-1] in "NSEW" else tokens.pop(0) if tokens[0] in "NSEW" else ""
    sign = tokens.pop(0) if tokens[0] in "+-" else ""
    # Falak books write -6° 10' LS, so a minus may repeat the letter but not contradict it.
    if sign and letter and (sign == "-") != (letter in "SW"):
        raise ValueError
    degrees = 0.0
    for i, mark in enumerate("°'\""):
        number = tokens.pop(0)
        if tokens[:1] == [mark]:
            tokens.pop(0)
        if not number[:1].isdigit() or (i and float(number) >= 60) or (tokens and "." in number):
            raise ValueError
        degrees += float(number) / 60**i
        if not tokens:
            return (0 - degrees if sign == "-" or letter in ("S", "W") else degrees), letter
    raise ValueError


def _read(text: str, field: str) -> float:
    letters, example = ("NS", "-6.2 or 6°12'S") if field == "latitude" else ("EW", "106°49'E")
    try:
        degrees, letter = _angle(_tokens(text.strip().rstrip(",")))
    except (ValueError, IndexError):
        message = "can't read %s '%s': write it like %s" % (field, text[:40], example)
        raise BadInput(message, "coordinate", field)
    if letter not in letters:
        message = "%s '%s' points the wrong way: are latitude and longitude swapped?"
        raise BadInput(message % (field, text), "swapped", field)
    return degrees


def _in_range(degrees: float, field: str) -> float:
    limit = 90 if field == "latitude" else 180
    if not -limit <= degrees <= limit:
        message = "%s %g is outside -%d to %d" % (field, degrees, limit, limit)
        raise BadInput(message, "range", field, (-limit, limit))
    return degrees


def _on_earth(latitude: float, longitude: float) -> tuple[float, float]:
    if 90 < abs(latitude) <= 180 and abs(longitude) <= 90:
        message = "latitude %g is outside -90 to 90: are latitude and longitude swapped?"
        raise BadInput(message % latitude, "swapped", "latitude", (longitude, latitude))
    return _in_range(latitude, "latitude"), _in_range(longitude, "longitude")


def parse_latitude(text: str) -> float:
    return _in_range(_read(text, "latitude"), "latitude")


def parse_longitude(text: str) -> float:
    return _in_range(_read(text, "longitude"), "longitude")


def parse_both(latitude: str, longitude: str) -> tuple[float, float]:
    """Unlike the two above, this can tell swapped values from ones out of range."""
    return _on_earth(_read(latitude, "latitude"), _read(longitude, "longitude"))


def _pair_in_link(link: str) -> str:
    link = link[:_MAX_LINK_CHARS].replace("%2C", ",").replace("%2c", ",")
    link = link.replace("!4d", ",").replace("&mlon=", ",").replace(",+", ",")
    # The pin comes before `@`, which is only the middle of the view.
    for lead in ("!3d", "mlat=", "query=", "q=", "ll=", "search/", "@", "geo:"):
        start = end = link.rfind(lead) + len(lead)
        while len(lead) <= end < len(link) and link[end : end + 1] in "-.,0123456789":
            end += 1
        numbers = link[start:end].split(",")
        if len(numbers) > 1:
            return numbers[0] + ";" + numbers[1]
    message = "the link holds no coordinates: open it, and copy the numbers of the pin"
    raise BadInput(message, "link", "latitude")


def _readings(tokens: list[str]) -> set[tuple[float, float]]:
    """Every way to cut the tokens into a latitude and a longitude."""
    readings: set[tuple[float, float]] = set()
    for cut in range(1, len(tokens) if len(tokens) <= _MAX_PAIR_TOKENS else 0):
        try:
            first, first_letter = _angle(tokens[:cut])
            second, second_letter = _angle(tokens[cut + (tokens[cut] == ",") :])
        except (ValueError, IndexError):
            continue
        if first_letter in "NS" and second_letter in "EW":
            readings.add((first, second))
        elif first_letter in ("E", "W") and second_letter in ("N", "S"):
            readings.add((second, first))
    return readings


def _latitude_first(text: str) -> str:
    """`lng 29, lat 41` turned round."""
    lower = text[: _MAX_CHARS + 1].lower()
    at = max(lower.find("lat"), lower.find("lintang"))
    if any(0 <= lower.find(label) < at for label in ("lon", "lng", "bujur")):
        return text[at:] + ";" + text[:at].rstrip(" ,;")
    return text


def parse_pair(text: str) -> tuple[float, float]:
    """Latitude and longitude from one text: in that order, unless letters or labels differ."""
    is_link = "://" in text or "/maps" in text or text.startswith("geo:")
    pair = _pair_in_link(text) if is_link else _latitude_first(text)
    try:
        ((latitude, longitude),) = _readings(_tokens(pair))
    except ValueError:
        message = "can't read '%s' as latitude and longitude: write them like -6.17, 106.83"
        raise BadInput(message % text[:40], "coordinate_pair", "latitude")
    return _on_earth(latitude, longitude)


def steps(text: str) -> "Generator[None, None, dict[str, object]]":
    yield
    latitude, longitude = parse_pair(text)
    inside = in_indonesia(latitude, longitude)
    return {"latitude": latitude, "longitude": longitude, "in_indonesia": inside}
