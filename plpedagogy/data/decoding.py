"""From bytes to blocks of whole lines, whatever the encoding and the line ends."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator
from typing import IO

from ..samples.errors import DataError
from . import sources

FIRST_BLOCK, BLOCK = 2**16, 2**22
_LINES_AT_ONCE = 2**17  # with fewer, pandas is slow to start; with more, it outgrows the caches
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Commonest first, which settles a tie.
_CODE_PAGES = [
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874"),
    *("cp932", "gb18030", "cp949", "big5", "euc_jp", "koi8_r", "mac_roman", "cp850"),
]
_NOT_TEXT = re.compile("[\x00-\x08]")


class Decoder:
    """Decodes a stream. The encoding stays open for as long as all is ASCII."""

    def __init__(self, stream: IO[bytes], encoding: str | None) -> None:
        try:
            "".encode(encoding or "ascii")
        except LookupError:
            raise ValueError(f'There is no encoding {encoding!r}. Try encoding="cp1252".') from None
        self.stream, self.encoding = stream, encoding
        self.guessed = False

    def __iter__(self) -> Iterator[str]:
        raw, size = self.stream.read(FIRST_BLOCK), 0
        self.encoding = self.encoding or _declared(raw)
        n_lines = max(raw.count(b"\n"), raw.count(b"\r"))
        block = min(_LINES_AT_ONCE * len(raw) // n_lines if n_lines > 9 else 2**19, BLOCK)
        decoder = None
        newlines = io.IncrementalNewlineDecoder(None, translate=True)
        while raw:
            sources.check_size(size := size + len(raw), "Unpacked, the file")
            following = self.stream.read(block)
            if not self.encoding and not raw.isascii():
                self.encoding = self._recognise(raw + following)
            if self.encoding:
                decoder = decoder or codecs.getincrementaldecoder(self.encoding)()
            try:
                text = decoder.decode(raw, not following) if decoder else raw.decode("ascii")
            except UnicodeError:
                raise DataError(
                    f"Part of the file is not valid {self.encoding}. Save it again as UTF-8, or "
                    'name its encoding, such as encoding="cp1252".'
                ) from None
            text = text if following else text.rstrip("\0")  # padding
            if "\0" in text or _NOT_TEXT.search(text, 0, 4096):
                raise DataError(f"This is not a text file: it has control codes. {sources.FORMATS}")
            # Files that were joined have a byte-order mark each, and DOS ends one with Ctrl-Z.
            for mark in filter(text.__contains__, "\ufeff\x1a"):
                text = text.replace(mark, "")
            yield newlines.decode(text, not following)
            raw = following

    def _recognise(self, raw: bytes) -> str:
        try:
            codecs.getincrementaldecoder("utf-8")().decode(raw, len(raw) < FIRST_BLOCK)
        except UnicodeDecodeError:
            self.guessed = True
            return _code_page(raw)
        return "utf-8"


def _declared(start: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of every digit, space and line end.
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 20 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(raw: bytes) -> str:
    from charset_normalizer import from_bytes

    telling = b"\n".join(line for line in raw.splitlines() if not line.isascii())
    # A few accented letters are too little for statistics, and are nearly always Western.
    few = len(re.findall(rb"[\x80-\xff]", telling)) < 20 and not re.search(rb"[\x80-\xff]{3}", raw)
    matches = [] if few else list(from_bytes(telling, cp_isolation=_CODE_PAGES))
    if not matches:
        return "cp1252" if not re.search(rb"[\x81\x8d\x8f\x90\x9d]", raw) else "latin-1"
    best = matches[0]
    close = {
        name
        for match in matches
        if match.chaos <= best.chaos + 0.01 and match.coherence >= best.coherence - 0.02
        for name in match.could_be_from_charset
    }
    return next((name for name in _CODE_PAGES if name in close), best.encoding)


def whole_lines(pieces: Iterable[str], ends: str = "\n") -> Iterator[str]:
    """The same text in blocks that each finish with one of the characters `ends`."""
    unfinished: list[str] = []
    for piece in pieces:
        cut = max(map(piece.rfind, ends)) + 1
        if cut:
            yield "".join([*unfinished, piece[:cut]])
            unfinished = []
        unfinished.append(piece[cut:])
        if sum(map(len, unfinished)) > sources.MOST_ROW:
            raise DataError(
                f"A row is longer than the limit of {sources.MOST_ROW // sources.MIB} MiB. Put "
                "one observation on each line."
            )
    if rest := "".join(unfinished):
        yield rest + "\n"
