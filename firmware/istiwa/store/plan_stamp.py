"""What a plan was made from. It is never played for anything else."""

from binascii import crc32

from istiwa import asset


def stamp() -> int:
    """Names the release and the stored settings. Damage to either changes it too."""
    crc = 0
    for path in (asset("manifest.json"), "settings.json", "settings.bak"):
        try:
            with open(path, "rb") as file:
                while data := file.read(512):
                    crc = crc32(data, crc)
        except OSError:
            crc ^= 1
    return crc
