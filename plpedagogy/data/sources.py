"""From a path or an open file to plain bytes, within the limits on size."""

import gzip
import io
import os
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO, Any, NamedTuple, TypeAlias, cast

from ..samples.errors import DataError

Source: TypeAlias = "str | os.PathLike[str] | IO[Any]"

MIB = 2**20
MOST_BYTES = 2048 * MIB
MOST_LINE = 64 * MIB

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file",
    b"%PDF": "a PDF",
    b"PAR1": "a Parquet file",
    b"\x93NUMPY": "a NumPy file",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"BZh9": "compressed with bzip2",
    b"\xfd7zXZ": "compressed with xz",
    b"\x28\xb5\x2f\xfd": "compressed with zstd",
    b"{\\rtf": "rich text",
}
FORMATS = "Save it as CSV, as plain or gzipped text, or as xlsx."


class Opened(NamedTuple):
    stream: IO[bytes]
    is_workbook: bool
    encoding: str | None  # known if the caller's file had already decoded it


def name_of(source: Source) -> str:
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return Path(name).name if isinstance(name, str | os.PathLike) else "the file"


@contextmanager
def opened(source: Source) -> Iterator[Opened]:
    with ExitStack() as stack:
        if isinstance(source, str | os.PathLike):
            source = stack.enter_context(_open_path(Path(source).expanduser()))
        if not hasattr(source, "read"):
            raise TypeError(
                f"Pass a path or an open file; got {type(source).__name__}. For numbers that are "
                "already in Python, call Counts.from_samples."
            )
        is_text = isinstance(source.read(0), str)
        stream = source
        if is_text or not source.seekable() or source.tell():
            stream = stack.enter_context(SpooledTemporaryFile(16 * MIB))
            _copy(source, stream)
        size = stream.seek(0, io.SEEK_END)
        check_size(size, "The file")
        try:
            if _start_of(stream).startswith(b"\x1f\x8b"):
                _check_inflated_size(stream, size)
                stream = cast(IO[bytes], stack.enter_context(gzip.GzipFile(None, "r", 9, stream)))
            start = _start_of(stream)
            for magic, description in _OTHER_FORMATS.items():
                if start.startswith(magic):
                    raise DataError(f"This is {description}, which cannot be read. {FORMATS}")
            yield Opened(stream, start.startswith(b"PK\x03\x04"), "utf-8" if is_text else None)
        except (gzip.BadGzipFile, EOFError, zlib.error):
            raise DataError(
                "The gzip data are damaged or cut short. Copy the file again."
            ) from None


def check_size(size: int, what: str, limit: int | None = None) -> None:
    if size > (limit := limit or MOST_BYTES):
        raise DataError(
            f"{what} is larger than the limit of {limit // MIB:,} MiB. Read it in parts and add "
            "the results, or reduce it to a table of values and frequencies first."
        )


def _open_path(path: Path) -> IO[bytes]:
    if path.is_dir():
        raise IsADirectoryError(f"{path} is a folder. Name a file inside it.")
    if not path.exists():
        raise FileNotFoundError(f"There is no file {path}. Check its name and folder.")
    return path.open("rb")


def _start_of(stream: IO[bytes]) -> bytes:
    stream.seek(0)
    start = stream.read(8)
    stream.seek(0)
    return start


def _copy(source: IO[Any], target: IO[bytes]) -> None:
    try:
        while piece := source.read(MIB):
            target.write(piece.encode(errors="replace") if isinstance(piece, str) else piece)
            check_size(target.tell(), "The file")
    except UnicodeDecodeError as error:
        raise DataError(
            f"The file was opened as {error.encoding}, which it is not. Pass its path instead."
        ) from None


def _check_inflated_size(stream: IO[bytes], size: int) -> None:
    """Unpack ahead while the rate so far points past the limit: far quicker than reading."""
    with gzip.GzipFile(None, "r", 9, stream) as unpacked:
        while unpacked.read(8 * MIB) and unpacked.tell() * size > MOST_BYTES * stream.tell():
            check_size(unpacked.tell(), "Unpacked, the file")
    stream.seek(0)
