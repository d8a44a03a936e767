"""Write a file whole or not at all."""

import errno
import os
import secrets
import shutil
from pathlib import Path


def write_atomically(path: str | os.PathLike[str], content: bytes, *, overwrite: bool) -> None:
    """Put `content` at `path`. After a full disk or Ctrl-C, what was there before still is.

    Without `overwrite`, anything at `path` raises `FileExistsError`. With it, a link is followed
    and the file keeps its permissions, as if it had been opened for writing.
    """
    target = Path(path)
    if overwrite and target.exists() and not target.is_file():
        target.write_bytes(content)  # a pipe or a device, which a rename would destroy
        return
    if overwrite:
        target = Path(os.path.realpath(target))
    # Beside the target, since a rename cannot cross disks; not by tempfile, whose are private.
    draft = target.with_name(f".draft-{secrets.token_hex(8)}")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        (_replace if overwrite else _create)(draft, target)
    except OSError as error:  # the user has never heard of the draft
        raise OSError(error.errno, error.strerror or str(error), os.fspath(path)) from error
    finally:
        if os.path.lexists(draft):
            draft.unlink()


def _replace(draft: Path, target: Path) -> None:
    if target.exists():
        target.open("ab").close()  # a rename alone would replace a file that is read-only
        shutil.copymode(target, draft)
    draft.replace(target)


def _create(draft: Path, target: Path) -> None:
    try:
        os.link(draft, target)  # unlike a rename, this refuses a file that has just appeared
    except OSError:
        if os.path.lexists(target):
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST)) from None
        draft.rename(target)  # memory sticks and some network drives have no links
