import os
import stat

import pytest

import lagweave as lw

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


@pytest.fixture
def network(fixtures):
    return lw.load(fixtures / "network-1.json")


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "result.json"
    path.write_text("old")
    return path


def is_untouched(old):
    return old.read_text() == "old" and list(old.parent.iterdir()) == [old]


def test_a_write_that_fails_half_way_leaves_the_old_file(network, old):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)

    def save_with_little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
        try:
            network.save(old)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)

    with pytest.raises(lw.FileError, match=r"result\.json cannot be written"):
        save_with_little_room()
    assert is_untouched(old)


def test_ctrl_c_during_a_write_leaves_the_old_file(network, old, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        network.save(old)
    assert is_untouched(old)


def test_a_read_only_file_is_not_replaced(network, old):
    old.chmod(stat.S_IRUSR)
    if os.access(old, os.W_OK):
        pytest.skip("this user may write any file")
    with pytest.raises(lw.FileError, match="read-only"):
        network.save(old)
    assert is_untouched(old)


@posix
def test_a_link_and_the_permissions_survive(network, old):
    old.chmod(0o600)
    link = old.with_name("link.json")
    link.symlink_to(old)
    network.save(link)
    assert link.is_symlink()
    assert (lw.load(old), stat.S_IMODE(old.stat().st_mode)) == (network, 0o600)


@pytest.mark.parametrize("name", ["~draft.json", "x" * 250 + ".json"], ids=["tilde", "long"])
def test_unusual_names(network, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    network.save(name)
    assert lw.load(tmp_path / name) == network


@pytest.mark.parametrize(
    "path", ["", "absent/a.json", "x" * 5000, "a\0b", "\ud800", None, 3], ids=range(7)
)
def test_impossible_paths(network, tmp_path, monkeypatch, path):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(lw.LagweaveError, match="cannot be"):
        network.save(path)
    assert list(tmp_path.iterdir()) == []
