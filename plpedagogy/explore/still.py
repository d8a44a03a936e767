"""The picture that stands in for an explorer where no kernel runs."""

import io
import textwrap
from pathlib import Path

import matplotlib
from PIL import Image, ImageDraw, ImageFont

_FONT = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
_SIZE, _LEADING, _MARGIN, _CHARACTERS = 27, 40, 24, 122
_GLUE = "\N{NO-BREAK SPACE}"
_ADVICE = "A still picture. To get the controls, run this notebook: Run ▸ Run All Cells."


def still_png(picture: Image.Image, settings: list[str], readings: list[str]) -> bytes:
    """The frame between its settings and its read-out, under a line on how to make it move."""
    above, below = _wrap(settings), _wrap(readings)
    banner = _LEADING + _MARGIN
    top = banner + _LEADING * len(above) + _MARGIN
    bottom = top + picture.height
    sheet = Image.new("RGB", (picture.width, bottom + _LEADING * len(below) + _MARGIN), "#F1F3F5")
    sheet.paste(picture.convert("RGB"), (0, top))
    pen, font = ImageDraw.Draw(sheet), ImageFont.truetype(str(_FONT), _SIZE)
    pen.rectangle((0, 0, sheet.width, banner - 1), "#D6E6F5")
    for start, lines in ((0, [_ADVICE]), (banner, above), (bottom, below)):
        for row, line in enumerate(lines):
            pen.text((_MARGIN, start + 15 + row * _LEADING), line, "#222222", font)
    buffer = io.BytesIO()
    sheet.save(buffer, format="png")
    return buffer.getvalue()


def _wrap(items: list[str]) -> list[str]:
    """Break lines between the items, and inside one only if it is too long for a line."""
    whole = (item.replace(" ", _GLUE) if len(item) < _CHARACTERS else item for item in items)
    return textwrap.wrap("      ".join(whole), _CHARACTERS, break_on_hyphens=False)
