"""A formatted flash with files on it, as if they had been deployed."""

from littlefs import LittleFS


def geometry(blocks, prog_size):
    """As MicroPython's VfsLfs2 sets littlefs up."""
    sizes = {"read_size": 32, "prog_size": prog_size, "cache_size": 4 * prog_size}
    return sizes | {"block_size": 4096, "block_count": blocks}


def image_of(files, blocks, prog_size):
    volume = LittleFS(**geometry(blocks, prog_size))
    for name, content in files.items():
        if "/" in name:
            volume.makedirs(name.rpartition("/")[0], exist_ok=True)
        with volume.open(name, "wb") as file:
            file.write(content)
    return bytes(volume.context.buffer)
