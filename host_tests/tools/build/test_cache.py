import pytest

from istiwa_tools.build import cache, tree


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "folder", lambda: tmp_path / "cache")
    return tmp_path / "cache"


def test_only_a_whole_result_of_the_same_inputs_is_used_again(folder):
    assert cache.cached("page", b"one", lambda: b"first") == b"first"
    assert cache.cached("page", b"one", lambda: b"second") == b"first"
    assert cache.cached("page", b"two", lambda: b"third") == b"third"
    (path,) = folder.iterdir()
    whole = path.read_bytes()
    for damaged in (b"", whole[:32], whole[:-1], whole[:-1] + b"x", whole + b"x"):
        path.write_bytes(damaged)
        assert cache.cached("page", b"two", lambda: b"again") == b"again"


def test_a_build_goes_on_where_nothing_can_be_kept(folder):
    folder.write_text("in the way")
    assert cache.cached("page", b"one", lambda: b"made") == b"made"


def test_a_module_is_compiled_again_if_its_source_options_or_compiler_change(monkeypatch):
    runs = []
    monkeypatch.setattr(tree, "_compiled", lambda *given: runs.append(given) or b"code")
    compile_module = tree.compile_module.__wrapped__
    for count, given in enumerate(
        [
            ("a.py", b"x = 1", "x64"),
            ("a.py", b"x = 2", "x64"),
            ("b.py", b"x = 2", "x64"),
            ("b.py", b"x = 2", "armv6m"),
            ("b.py", b"x = 2", "armv6m", False),
        ],
        1,
    ):
        assert compile_module(*given) == compile_module(*given) == b"code"
        assert len(runs) == count
    monkeypatch.setattr(tree, "_compiler_hash", lambda: b"another")
    compile_module(*given)
    assert len(runs) == count + 1
