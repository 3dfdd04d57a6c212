"""A workshop's key, and the signed update file that web/update_file.py reads."""

import hashlib
import os
from collections.abc import Mapping
from pathlib import Path

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import padding, rsa

from istiwa import VERSION, BadInput
from istiwa_tools.build.slots import slot_blocks

_MAGIC = b"ISTIWA\0\1"
_BITS, _EXPONENT = 2048, 65537
_ENTRY_BYTES = 160
_MOST_KEY_BYTES = 16384
MPY_FORMAT = (6, 3)
# mpy-cross's names, in the order of py/persistentcode.h
ARCHITECTURES = (
    *(None, "x86", "x64", "armv6", "armv6m", "armv7m", "armv7em", "armv7emsp", "armv7emdp"),
    *("xtensa", "xtensawin", "rv32imc", "rv64imc"),
)


def new_key(path: Path) -> Path:
    """Gives the path of its public half."""
    public = path.with_name(path.name + ".pub")
    key, pem = rsa.generate_private_key(_EXPONENT, _BITS), serialization.Encoding.PEM
    secret = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    for one in (path, public):
        if one.exists():
            raise BadInput(f"{one} exists, and clocks may depend on it: choose another name")
    try:
        with open(path, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            file.write(secret)
        form = serialization.PublicFormat.SubjectPublicKeyInfo
        public.write_bytes(key.public_key().public_bytes(pem, form))
    except OSError as error:
        raise BadInput(f"can't write {error.filename}: {error.strerror}") from None
    return public


def _read(path: Path) -> rsa.RSAPrivateKey | rsa.RSAPublicKey:
    key: object = None
    try:
        with path.open("rb") as file:
            data = file.read(_MOST_KEY_BYTES)
        if b"PRIVATE KEY" in data:
            key = serialization.load_pem_private_key(data, None)
        else:
            key = serialization.load_pem_public_key(data)
    except OSError as error:
        raise BadInput(f"can't read {path}: {error.strerror}") from None
    except (ValueError, TypeError, UnsupportedAlgorithm):
        pass
    if isinstance(key, rsa.RSAPrivateKey | rsa.RSAPublicKey):
        if key.key_size == _BITS and _public(key).e == _EXPONENT:
            return key
    raise BadInput(f"{path} is not a key from `istiwa release --new-key` (RSA-2048, no password)")


def _public(key: rsa.RSAPrivateKey | rsa.RSAPublicKey) -> rsa.RSAPublicNumbers:
    return (key.public_key() if isinstance(key, rsa.RSAPrivateKey) else key).public_numbers()


def public_key(path: Path) -> bytes:
    """As a board holds it, from either half."""
    return _public(_read(path)).n.to_bytes(_BITS // 8)


def private_key(path: Path) -> rsa.RSAPrivateKey:
    key = _read(path)
    if not isinstance(key, rsa.RSAPrivateKey):
        raise BadInput(f"{path} is the public half, which can't sign: give the file without .pub")
    return key


def _runners(architecture: str) -> str:
    """Each `sys.implementation._mpy` that can load such code. Thumb runs on any later Arm."""
    first = ARCHITECTURES.index(architecture)
    last = ARCHITECTURES.index("armv7emdp") if architecture.startswith("arm") else first
    major, minor = MPY_FORMAT
    return "".join(f",{at << 10 | minor << 8 | major}" for at in range(first, last + 1)) + ","


def update_file(
    release: Mapping[str, bytes],
    wiring: str,
    architecture: str,
    key: rsa.RSAPrivateKey,
    version: str = VERSION,
) -> bytes:
    """The manifest must be the last of `release`."""
    body, digest = b"", bytes(32)
    for path, content in reversed(list(release.items())):
        entry = (digest + len(content).to_bytes(4) + path.encode()).ljust(_ENTRY_BYTES) + content
        body, digest = entry + body, hashlib.sha256(entry).digest()
    facts = f"{len(body)} {slot_blocks(release)} {version} {wiring} {_runners(architecture)}"
    head = (digest + facts.encode()).ljust(_ENTRY_BYTES)
    signature = key.sign(head, padding.PKCS1v15(), hashes.SHA256())
    return _MAGIC + _public(key).n.to_bytes(_BITS // 8)[:8] + signature + head + body
