"""A write that fails, or is interrupted, leaves the folder as it was."""

import errno
import os
import stat

import pytest

from plpedagogy.writing import write_atomically


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def failing(error):
    def fail(*_):
        raise error

    return fail


@pytest.mark.parametrize("error", [OSError(errno.ENOSPC, "No space left"), KeyboardInterrupt()])
@pytest.mark.parametrize("before", [{}, {"report.html": b"old"}])
def test_a_failed_write_changes_nothing(error, before, tmp_path, monkeypatch):
    for name, content in before.items():
        (tmp_path / name).write_bytes(content)
    monkeypatch.setattr(os, "fsync", failing(error))
    with pytest.raises(type(error)):
        write_atomically(tmp_path / "report.html", b"new", overwrite=bool(before))
    assert contents(tmp_path) == before


@pytest.mark.parametrize("has_links", [True, False])
def test_a_file_is_replaced_only_when_that_is_allowed(has_links, tmp_path, monkeypatch):
    if not has_links:
        monkeypatch.setattr(os, "link", failing(OSError(errno.EPERM, "No links here")))
    write_atomically(tmp_path / "a", b"first", overwrite=False)
    with pytest.raises(FileExistsError):
        write_atomically(tmp_path / "a", b"second", overwrite=False)
    assert contents(tmp_path) == {"a": b"first"}
    write_atomically(tmp_path / "a", b"third", overwrite=True)
    assert contents(tmp_path) == {"a": b"third"}


def test_an_error_names_the_file_that_was_asked_for(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"report\.html"):
        write_atomically(tmp_path / "no folder" / "report.html", b"", overwrite=False)


@pytest.mark.skipif(os.name != "posix", reason="needs links, pipes and Unix permissions")
def test_links_permissions_and_pipes_survive(tmp_path):
    file, link, pipe = (tmp_path / name for name in ("file", "link", "pipe"))
    file.touch(0o600)
    link.symlink_to(file)
    write_atomically(link, b"new", overwrite=True)
    assert link.is_symlink() and file.read_bytes() == b"new"
    assert stat.S_IMODE(file.stat().st_mode) == 0o600

    os.mkfifo(pipe)
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_atomically(pipe, b"through", overwrite=True)
        assert reader.read() == b"through" and pipe.is_fifo()
