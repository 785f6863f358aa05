"""Telling the Windows code page of text that names no encoding.

charset-normalizer does that by statistics, which need more text than a few ids have. So spelling
rules out pages first, and the library only chooses among the rest.
"""

import re
from typing import NamedTuple


class Encoding(NamedTuple):
    """How a text file is decoded.

    Attributes
    ----------
    name
        Python's name for the codec.
    guessed
        Whether it was told from the file's words.
    doubtful
        Whether the guess is too weak to rely on for any cell outside ASCII.
    """

    name: str
    guessed: bool = False
    doubtful: bool = False


UTF8 = Encoding("utf-8")

_WESTERN = "cp1252"
_SYMBOL = re.compile("[€£©®°±µ«»…•™§·½¼¾\u00a0\u00b4\u00d7\u2013\u2014\u2018-\u201e]")
_NON_ASCII = re.compile("[^\0-\x7f]")
_WORD = re.compile("[A-Za-z\x80-\U0010ffff]+")
_FULL_WIDTH = "\u3000-\u303f\uff01-\uff5e"


def _latin_word(*alphabets: str) -> str:
    """A pattern for a word whose accented letters all come from one of the `alphabets`.

    A word of three letters or more must have a plain letter too.
    """
    return "|".join(f"(?=.*[a-z]|..?$)[a-z{accented}]+" for accented in alphabets)


# By code page: what a word looks like in its languages, in lower case.
_WORD_PATTERNS = {
    _WESTERN: "(?!.*ø[íáe])" + _latin_word("à-ëí-ïñ-öøú-üÿœßªº") + "[ìù²³]?|[äöüßåæøéè]+",
    # Polish; Czech, Slovak and Croatian; Hungarian; Romanian
    "cp1250": _latin_word("ąćęłńóśźż", "áäčďéěíľňóôřšťúůýžćđ", "áéíóöőúüű", "ăâîşţ"),
    "cp1254": _latin_word("âçğîöşûü\u0131\u0307"),  # Turkish
    "cp1257": _latin_word("ąčęėįšųūž", "āčēģīķļņšūž"),  # Lithuanian; Latvian
    "cp1251": "[\u0430-\u045f\u0491№]+",  # Cyrillic
    "cp1253": "(?=.*[\u03ac-\u03af\u03cc-\u03ce]|.{1,3}$)[\u03ac-\u03ce]+",  # Greek
    "cp1255": "[\u05d0-\u05ea]+",  # Hebrew
    "cp1256": "[\u0621-\u06d2]+",  # Arabic
    "cp874": "(?=.*[\u0e30-\u0e3a])[\u0e01-\u0e4c]+",  # Thai
    "cp932": f"[a-z\u3041-\u30ff\u4e00-\u9fff{_FULL_WIDTH}]+",  # Japanese
    "cp949": f"[a-z\uac00-\ud7a3{_FULL_WIDTH}]+",  # Korean
    "gbk": f"[a-z\u4e00-\u9fff{_FULL_WIDTH}]+",  # Simplified Chinese
    "cp950": f"[a-z\u4e00-\u9fff{_FULL_WIDTH}]+",  # Traditional Chinese
}
# These pages take almost any pair of bytes, but everyday text keeps to an older, smaller set.
_EVERYDAY_SUBSETS = {"cp949": "euc_kr", "gbk": "gb2312"}

_WELL_SPELT_SHARE = 0.9
# The statistics get a short sample repeated to this length.
_STATISTICS_BYTES = 256
# Their choice is clear if the sample is this long, and its score this far ahead of the next.
_FEWEST_CLEAR_BYTES = 10
_CLEAR_LEAD = 0.1


def guess_code_page(sample: bytes) -> Encoding | None:
    """The likeliest code page of some words that aren't ASCII, if any can decode them."""
    shares = {}
    for page in _WORD_PATTERNS:
        try:
            text = sample.decode(page)
        except UnicodeError:
            continue
        shares[page] = _well_spelt_share(text, page)
    if not shares:
        return None

    best_share = max(shares.values())
    if shares.get(_WESTERN) == best_share:
        guess = Encoding(_WESTERN, guessed=True)
    else:
        pages = [page for page in shares if shares[page] >= _WELL_SPELT_SHARE * best_share]
        guess = _choose_by_statistics(sample, pages)
    return guess._replace(doubtful=guess.doubtful or best_share < _WELL_SPELT_SHARE)


def _well_spelt_share(text: str, page: str) -> float:
    """The share of the words outside ASCII that are spelt as the page's languages would."""
    all_words = _WORD.findall(_SYMBOL.sub(" ", text))
    words = [word for word in all_words if not word.isascii()]
    if not words:
        # There are only symbols, such as € and °.
        return 1.0 if page == _WESTERN else 0.0
    return sum(_is_well_spelt(word, page) for word in words) / len(words)


def _is_well_spelt(word: str, page: str) -> bool:
    if page in _EVERYDAY_SUBSETS:
        # A character outside the subset shrinks to a question mark of one byte.
        in_subset = word.encode(_EVERYDAY_SUBSETS[page], "replace")
        if len(in_subset) != len(word.encode(page)):
            return False

    is_all_capitals = word.replace("ß", "").isupper()
    has_inner_capital = any(letter.isupper() for letter in _NON_ASCII.findall(word[1:]))
    if has_inner_capital and not is_all_capitals:
        return False
    return bool(re.fullmatch(_WORD_PATTERNS[page], word.lower()))


def _choose_by_statistics(sample: bytes, pages: list[str]) -> Encoding:
    """The page that statistics favour. It is doubtful unless they do so clearly."""
    decodings = {sample.decode(page) for page in pages}
    if len(decodings) == 1:
        return Encoding(pages[0], guessed=True)

    repeated = (sample + b" ") * (1 + _STATISTICS_BYTES // len(sample))
    scores = {page: _statistical_score(repeated, page) for page in pages}
    best, runner_up = sorted(pages, key=lambda page: -scores[page])[:2]
    lead = scores[best] - scores[runner_up]
    is_clear = len(sample) >= _FEWEST_CLEAR_BYTES and lead >= _CLEAR_LEAD
    return Encoding(best, guessed=True, doubtful=not is_clear)


def _statistical_score(text: bytes, page: str) -> float:
    """From -1 to 1: how much like a language the text reads in this page."""
    # Few files get this far, and the others needn't wait for the import.
    from charset_normalizer import from_bytes

    match = from_bytes(text, cp_isolation=[page], threshold=1).best()
    return match.coherence - match.chaos if match else -1
