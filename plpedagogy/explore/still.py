"""The picture that stands in for an explorer where no kernel runs."""

import io
import textwrap
from pathlib import Path

import matplotlib
from PIL import Image, ImageDraw, ImageFont

_FONT = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
_SIZE, _LEADING, _MARGIN, _CHARACTERS = 27, 40, 24, 122
_GLUE = "\N{NO-BREAK SPACE}"


def still_png(picture: Image.Image, settings: list[str], readings: list[str]) -> bytes:
    """The frame, with the settings above it and the read-out below."""
    above, below = _wrap(settings), _wrap(readings)
    top = _LEADING * len(above) + _MARGIN
    bottom = top + picture.height
    sheet = Image.new("RGB", (picture.width, bottom + _LEADING * len(below) + _MARGIN), "#F1F3F5")
    sheet.paste(picture.convert("RGB"), (0, top))
    pen, font = ImageDraw.Draw(sheet), ImageFont.truetype(str(_FONT), _SIZE)
    for start, lines in ((0, above), (bottom, below)):
        for row, line in enumerate(lines):
            pen.text((_MARGIN, start + 15 + row * _LEADING), line, "#222222", font)
    buffer = io.BytesIO()
    sheet.save(buffer, format="png")
    return buffer.getvalue()


def _wrap(items: list[str]) -> list[str]:
    """Break lines between the items, and inside one only if it is too long for a line."""
    whole = (item.replace(" ", _GLUE) if len(item) < _CHARACTERS else item for item in items)
    return textwrap.wrap("      ".join(whole), _CHARACTERS, break_on_hyphens=False)
