"""A clock's stored settings, opened on this computer by the clock's own code.

So a backup needs no working firmware on the board, and may be of any release.
"""

import contextlib
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from istiwa import settings
from istiwa.settings import restoring
from istiwa_tools.build import tables
from istiwa_tools.build.tree import DRAFT, SETTINGS_FILES
from istiwa_tools.device.copying import put
from istiwa_tools.device.link import Link


class StoredSettings:
    def __init__(self, link: Link) -> None:
        self._link = link
        # For a file that was copied to the board, and has yet to be read there.
        restoring.TABLES[:] = [
            tables.assets()[name].splitlines(True) for name in ("places.txt", "zones.txt")
        ]
        root = link.call("sizes", "")
        self._files = {name: link.read(name) for name in SETTINGS_FILES if name in root}
        with self._as_on_the_board():
            values, self.notice = settings.load()
            self.values: dict[str, Any] = values

    @contextlib.contextmanager
    def _as_on_the_board(self) -> Iterator[None]:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            for name, content in self._files.items():
                Path(name).write_bytes(content)
            yield

    def change(self, changes: dict[str, Any]) -> list[str]:
        """Returns the keys that differed. Raises BadInput before it writes anything."""
        old = self.values
        new = settings.updated(old, changes, [])  # unknown names were remarked on with the file
        with self._as_on_the_board():
            settings.load()  # which sets a damaged file aside
            settings.save(new)
            files = {
                name: Path(name).read_bytes() for name in SETTINGS_FILES if Path(name).exists()
            }
        for name, content in files.items():
            if content != self._files.get(name):
                put(self._link, DRAFT, content)
                self._link.call("rename", DRAFT, name)
        self._files, self.values = files, new
        return sorted(key for key in new if new[key] != old.get(key))
