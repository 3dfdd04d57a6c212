"""Seeded damage to valid input. FUZZ multiplies the number of cases, and is their seed."""

import os
from random import Random

EFFORT = int(os.environ.get("FUZZ", "1"))
_EDGES = b"\x00\x01\x3f\x40\x7f\x80\xc0\xff\r\n "


def mutated(random, data, words=(b"\0",)):
    data = bytearray(data)
    for _ in range(random.choice((1, 1, 1, 2, 4))):
        at, size = random.randrange(len(data) + 1), random.choice((1, 1, 2, 4, 16))
        match random.randrange(8):
            case 0:
                data[at : at + 1] = bytes(b ^ 1 << random.randrange(8) for b in data[at : at + 1])
            case 1:
                data[at : at + 1] = bytes([random.choice(_EDGES)])
            case 2:
                data[at : at + size] = random.randbytes(size)
            case 3:
                del data[at : random.choice((at + size, at + size, len(data)))]
            case 4:
                data[at:at] = data[at : at + size] * random.choice((1, 1, 20, 300))
            case 5:
                data[at : at + 1] = random.choice(words)
            case _:
                data[at:at] = random.choice(words)
    return bytes(data)


def cases(count, samples, words=(b"\0",)):
    """The samples themselves come first."""
    random = Random(EFFORT)
    return [
        *samples,
        *(mutated(random, random.choice(samples), words) for _ in range(count * EFFORT)),
    ]
