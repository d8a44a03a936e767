"""Cutting running text into words, in any script."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

# Scripts that put no spaces between words: Thai, Lao, Myanmar, Khmer, kana and Han.
_UNSPACED = (
    "\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3005-\u3007\u3040-\u30ff\u31f0-\u31ff"
    "\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
)
# Signs that are part of a word when letters stand on both sides: the apostrophe, Catalan's
# middle dot, Hebrew's geresh and gershayim, and the joiners of Persian and the Indic scripts.
_INNER = "'\u00b7\u05f3\u05f4\u200c\u200d"
_RESPELLING = {
    **dict.fromkeys(map(ord, "\u2018\u2019\u02bc\u00b4"), "'"),
    # Invisible: soft hyphen, direction marks, word joiner, byte-order mark, variation selectors.
    **dict.fromkeys([0xAD, 0x200E, 0x200F, 0x2060, 0xFEFF, *range(0xFE00, 0xFE10)], ""),
}


def count_words(pieces: Iterable[str]) -> Counter[str]:
    """How often each word occurs in a text, given in pieces that end between words."""
    spellings: Counter[str] = Counter()
    for piece in pieces:
        spellings.update(piece.split())
    # Each spelling is cut up once, however often it occurs.
    folded = [_fold(spelling) for spelling in spellings]
    pattern = _word_pattern(set("".join(folded)))
    words: Counter[str] = Counter()
    for spelling, count in zip(folded, spellings.values(), strict=True):
        for word in pattern.findall(spelling):
            if any(map(str.isalpha, word)):
                words[word] += count
    return words


def unspaced_note(words: Counter[str]) -> str:
    """A caution if characters had to stand in for words, or "" if none did."""
    is_unspaced = re.compile(f"[{_UNSPACED}]").match
    characters = sum(count for word, count in words.items() if is_unspaced(word))
    if not characters:
        return ""
    return (
        f"{characters:,} of the {words.total():,} words are single characters of a script "
        "written without spaces, such as Chinese, Japanese or Thai. To count its real words, "
        "cut the text with a segmenter for that language and pass one count for each word."
    )


def _fold(spelling: str) -> str:
    """One form for all the ways to write a word, whatever its case or Unicode composition."""
    if spelling.isascii():
        return spelling.lower()
    lower = unicodedata.normalize("NFKC", spelling.translate(_RESPELLING)).casefold()
    # Turkish İ folds to an i with a second dot.
    return unicodedata.normalize("NFKC", lower).replace("i\u0307", "i")


def _word_pattern(alphabet: set[str]) -> re.Pattern[str]:
    # The re module has no class for combining marks, so list the ones that occur.
    marks = "".join(sorted(sign for sign in alphabet if unicodedata.category(sign)[0] == "M"))
    accents = f"[\u0300{marks}]*"
    run = rf"(?:[^\W_{_UNSPACED}]{accents})+"
    return re.compile(rf"(?=\w)[{_UNSPACED}]{accents}|{run}(?:[{_INNER}]{run})*")
