"""The panel's words, as a board that is short of RAM reads them."""

import pytest

from istiwa.planner.words import Words
from istiwa_tools.build import fonts


@pytest.mark.parametrize("language", fonts.words())
def test_words_from_the_flash_are_the_same_and_only_those_used_are_kept(language, tmp_path):
    path, pieces = tmp_path / "words", fonts.words()[language]
    path.write_bytes(b" ".join(b"%d" % len(piece) for piece in pieces) + b"\n" + b"".join(pieces))
    own = b"\nadzan AZAN;\n"
    whole, lean = Words([own, *pieces]), Words([own, str(path)])
    assert lean("month", 11) == whole("month", 11)
    assert lean("adzan") == ["AZAN"]
    assert sum(len(piece) for piece in lean.pieces[:-1]) < 200
    with pytest.raises(KeyError):
        lean("no_such_word")
    keys = [line.split()[0].decode() for line in b"".join(pieces).splitlines() if line]
    assert [lean(key) for key in keys] == [whole(key) for key in keys]
    path.unlink()
    assert [lean(key) for key in keys] == [whole(key) for key in keys]
