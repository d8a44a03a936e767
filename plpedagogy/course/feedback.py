"""What a check says, as text and as a coloured box in a notebook."""

import html
import re
from dataclasses import dataclass
from typing import Literal

# The box is a translucent tint and the text keeps the page's colour, so it suits either theme.
_LOOKS = {
    "correct": ("✓ Correct.", "0,158,115"),
    "wrong": ("✗ Not yet.", "213,94,0"),
    "unsolved": ("✎ Your turn.", "86,150,233"),
}


@dataclass(frozen=True, repr=False)
class Feedback:
    """The verdict on one answer. It is true only if the answer is correct."""

    status: Literal["correct", "wrong", "unsolved"]
    message: str

    def __bool__(self) -> bool:
        return self.status == "correct"

    def __repr__(self) -> str:
        return f"{_LOOKS[self.status][0]} {self.message}"

    def _repr_html_(self) -> str:
        heading, colour = _LOOKS[self.status]
        body = re.sub(r"`([^`]+)`", r"<code>\1</code>", html.escape(self.message, quote=False))
        style = (
            f"border-left:4px solid rgb({colour});background-color:rgba({colour},0.12);"
            "padding:8px 12px"
        )
        return f'<div style="{style}"><strong>{heading}</strong> {body}</div>'
