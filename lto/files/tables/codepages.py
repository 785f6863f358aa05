"""Telling the Windows code page of text that names no encoding.

Statistics need more text than a few ids have. So spelling rules out pages first, and statistics
choose among the rest.
"""

import re
from typing import NamedTuple

_WESTERN = "cp1252"
_SYMBOLS = re.compile("[€£©®°±µ«»…•™§·½¼¾\u00a0\u00b4\u00d7\u2013\u2014\u2018-\u201e]")
_NOT_ASCII = re.compile("[^\0-\x7f]")
_WORDS = re.compile("[A-Za-z\x80-\U0010ffff]+")
_FULL_WIDTH = "\u3000-\u303f\uff01-\uff5e"


def _latin(accented: str) -> str:
    return f"(?=.*[a-z]|..?$)[a-z{accented}]+"


# What a word looks like in each page, in lower case.
_SPELLINGS = {
    _WESTERN: "(?!.*ø[íáe])" + _latin("à-ëí-ïñ-öøú-üÿœßªº") + "[ìù²³]?|[äöüßåæøéè]+",
    "cp1250": "|".join(map(_latin, ("ąćęłńóśźż", "áäčďéěíľňóôřšťúůýžćđ", "áéíóöőúüű", "ăâîşţ"))),
    "cp1254": _latin("âçğîöşûü\u0131\u0307"),
    "cp1257": "|".join(map(_latin, ("ąčęėįšųūž", "āčēģīķļņšūž"))),
    "cp1251": "[\u0430-\u045f\u0491№]+",
    "cp1253": "(?=.*[\u03ac-\u03af\u03cc-\u03ce]|.{1,3}$)[\u03ac-\u03ce]+",
    "cp1255": "[\u05d0-\u05ea]+",
    "cp1256": "[\u0621-\u06d2]+",
    "cp874": "(?=.*[\u0e30-\u0e3a])[\u0e01-\u0e4c]+",
    "cp932": f"[a-z\u3041-\u30ff\u4e00-\u9fff{_FULL_WIDTH}]+",
    "cp949": f"[a-z\uac00-\ud7a3{_FULL_WIDTH}]+",
    "gbk": f"[a-z\u4e00-\u9fff{_FULL_WIDTH}]+",
    "cp950": f"[a-z\u4e00-\u9fff{_FULL_WIDTH}]+",
}
# These pages take almost any pair of bytes, but everyday text keeps to an older, smaller set.
_EVERYDAY = {"cp949": "euc_kr", "gbk": "gb2312"}
_WELL_SPELT = 0.9
_ENOUGH_BYTES = 256
_TELLING_BYTES = 10
_CLEAR_LEAD = 0.1


class Encoding(NamedTuple):
    name: str
    guessed: bool = False
    doubtful: bool = False


def guess_code_page(sample: bytes) -> Encoding | None:
    """The likeliest code page of the words that aren't ASCII, if any can decode them."""
    shares = {page: _well_spelt_share(sample, page) for page in _SPELLINGS}
    best = max(shares.values())
    pages = [page for page, share in shares.items() if share >= max(0, _WELL_SPELT * best)]
    if not pages:
        return None
    page, clear = (pages[0], True) if shares[_WESTERN] == best else _likeliest(sample, pages)
    return Encoding(page, guessed=True, doubtful=not clear or best < _WELL_SPELT)


def _well_spelt_share(sample: bytes, page: str) -> float:
    """The share of the words that are spelt as the page's languages do, or -1 if it can't be."""
    try:
        text = sample.decode(page)
    except UnicodeError:
        return -1
    words = list(filter(_NOT_ASCII.search, _WORDS.findall(_SYMBOLS.sub(" ", text))))
    if not words:
        return page == _WESTERN
    return sum(_is_well_spelt(word, page) for word in words) / len(words)


def _is_well_spelt(word: str, page: str) -> bool:
    if page in _EVERYDAY and len(word.encode(_EVERYDAY[page], "replace")) != len(word.encode(page)):
        return False
    accents_follow_case = word.replace("ß", "").isupper() or not any(
        letter.isupper() for letter in _NOT_ASCII.findall(word[1:])
    )
    return accents_follow_case and bool(re.fullmatch(_SPELLINGS[page], word.lower()))


def _likeliest(sample: bytes, pages: list[str]) -> tuple[str, bool]:
    """The page that statistics favour, and whether they do so clearly."""
    if len({sample.decode(page) for page in pages}) == 1:
        return pages[0], True

    from charset_normalizer import from_bytes

    text = (sample + b" ") * (1 + _ENOUGH_BYTES // len(sample))

    def score(page: str) -> float:
        match = from_bytes(text, cp_isolation=[page], threshold=1).best()
        return match.coherence - match.chaos if match else -1

    scores = {page: score(page) for page in pages}
    first, second, *_ = sorted(pages, key=lambda page: -scores[page])
    return first, len(sample) >= _TELLING_BYTES and scores[first] - scores[second] >= _CLEAR_LEAD
