"""A job: checks an RSA-2048 signature, as RFC 8017 §8.2.2 gives it for SHA-256."""

import hashlib

from istiwa import const

if False:  # types only
    from collections.abc import Generator

_DIGEST_INFO = const(b"\x00\x30\x31\x30\r\x06\t`\x86H\x01e\x03\x04\x02\x01\x05\x00\x04 ")


def steps(key: bytes, signature: bytes, data: bytes) -> "Generator[None, None, bool]":
    """`key` is the modulus. The exponent is 65537, in steps, as `pow` would hold the loop."""
    modulus, first = int.from_bytes(key, "big"), int.from_bytes(signature, "big")
    value = first
    for at in range(17):
        yield
        value = value * (value if at < 16 else first) % modulus
    expected = b"\x01" + b"\xff" * 202 + _DIGEST_INFO + hashlib.sha256(data).digest()
    return first < modulus and value == int.from_bytes(expected, "big")
