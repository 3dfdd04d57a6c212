"""A job: a short text that changes whenever the stored settings do."""

import hashlib
from binascii import hexlify

if False:  # types only
    from istiwa.app import App


async def run(app: "App") -> bytes:
    """From the settings' seal; salted, since that would let one test guesses at the Wi-Fi's key."""
    data = app.state.values.get("web", {}).get("salt", "").encode()
    try:
        with open("settings.json", "rb") as file:
            data += file.read(18)
    except OSError:
        pass
    return hexlify(hashlib.sha256(data).digest()[:6])
