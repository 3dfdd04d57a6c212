"""Pictures as the phone stores them. Here a picture is its columns, the top LED in bit 0."""

from base64 import b64decode, b64encode
from binascii import crc32

STRIP_LEDS = 160


def name_of(text):
    return f"{crc32(text.encode()):08x}"


def strips(name, columns, way="rtl", rows=16):
    parts = [columns[at : at + STRIP_LEDS] for at in range(0, len(columns), STRIP_LEDS)]
    found = []
    for at, part in enumerate(parts[:: -1 if way == "rtl" else 1], 1):
        data = bytes(column >> top & 255 for top in range(0, rows, 8) for column in part)
        found.append(
            f"{name} {way} {at}/{len(parts)} {len(part)}x{rows} {b64encode(data).decode()}"
        )
    return found


def stored(name, entries):
    """The columns of that picture, and the way it is read."""
    columns, way = (), None
    for _, way, _, size, data in (each.split() for each in entries if each.startswith(name)):
        width, data = int(size.split("x")[0]), b64decode(data)
        part = tuple(int.from_bytes(data[x::width], "little") for x in range(width))
        columns = part + columns if way == "rtl" else columns + part
    return columns, way


def columns_of(bitmap, width):
    leds = f"{int.from_bytes(bitmap):0{8 * len(bitmap)}b}"
    return tuple(int(leds[x::width][::-1], 2) for x in range(width))


def find(part, bitmap, width, rows=16):
    """Where these columns stand on a panel, as (x, y), or None."""
    columns, height = columns_of(bitmap, width), 8 * len(bitmap) // width
    wanted = b"".join(column.to_bytes(4) + b"|" for column in part)
    for y in range(height - rows + 1):
        line = b"".join((column >> y & (1 << rows) - 1).to_bytes(4) + b"|" for column in columns)
        if (at := line.find(wanted)) >= 0:
            return at // 5, y
    return None
