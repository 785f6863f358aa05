"""Decoding a text file, after a pass that finds its encoding and holds it to the limits.

That pass keeps only one block of the file in memory at a time.
"""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from lto.errors import InputError
from lto.files.tables.code_pages import UTF8, Encoding, guess_code_page
from lto.files.tables.compression import SIGNATURE_BYTES, open_unpacked
from lto.files.tables.limits import MOST_LINE_BYTES, check_rows, check_size, most_unpacked_bytes

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# Without a mark, UTF-16 shows in four ASCII characters that each have a zero byte beside them.
_UNMARKED_UTF16 = {
    "utf-16-le": re.compile(rb"([\t-~]\0){4}"),
    "utf-16-be": re.compile(rb"(\0[\t-~]){4}"),
}
# A line that starts and ends inside a block is then within the limit.
_BLOCK_BYTES = MOST_LINE_BYTES
_UNDECODABLE = "\N{REPLACEMENT CHARACTER}"

_WORD = re.compile(rb"[@-\xff]+")
_MOST_SAMPLED_WORDS = 2_000
# Code pages form valid UTF-8 only by chance, so a file with this share of it is damaged UTF-8.
_DAMAGED_UTF8_SHARE = 0.25


def read_text(path: Path, most_bytes: int) -> str:
    """The whole text of a file in any encoding. More than `most_bytes` characters are refused."""
    with open_text(path, find_encoding(path)) as file:
        text = file.read(most_bytes + 1)
    check_size(path, len(text), most_bytes)
    return text


@contextmanager
def open_text(path: Path, encoding: Encoding) -> Iterator[TextIO]:
    """Open a file, which may be compressed, as text that keeps its own line endings."""
    with open_unpacked(path) as file:
        yield io.TextIOWrapper(file, encoding.name, newline="")


def find_encoding(path: Path, code_page: str | None = None) -> Encoding:
    """An encoding that decodes the whole file. `code_page` serves if the file isn't Unicode.

    A file that is empty, binary or too large is refused.
    """
    evident = _encoding_from_start(path)
    encoding = evident or UTF8
    bad_line = _first_undecodable_line(path, encoding)

    if bad_line and not evident:
        fallback = Encoding(code_page) if code_page else _guess_encoding(path)
        if fallback:
            encoding = fallback
            bad_line = _first_undecodable_line(path, encoding)

    if bad_line:
        raise InputError(
            f"{path}, line {bad_line}: not text in {encoding.name.removesuffix('-sig')}; "
            "the file is damaged or mixes encodings, so save it again as UTF-8"
        )
    return encoding


def _encoding_from_start(path: Path) -> Encoding | None:
    """The kind of Unicode that the first bytes show, if they show one."""
    with open_unpacked(path) as file:
        start = file.read(SIGNATURE_BYTES)
    for mark, name in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return Encoding(name)
    for name, pattern in _UNMARKED_UTF16.items():
        if pattern.match(start):
            return Encoding(name)
    return None


def _blocks(path: Path) -> Iterator[bytes]:
    size = 0
    with open_unpacked(path) as file:
        while block := file.read(_BLOCK_BYTES):
            size += len(block)
            check_size(path, size, most_unpacked_bytes(path))
            yield block


def _first_undecodable_line(path: Path, encoding: Encoding) -> int | None:
    """Its number from 1, or None if all is well. The text on the way is held to the limits."""
    strict = codecs.getincrementaldecoder(encoding.name)()
    lenient = codecs.getincrementaldecoder(encoding.name)("replace")
    checker = _TextChecker(path)

    for block in _blocks(path):
        try:
            text = strict.decode(block)
        except UnicodeError:
            return _line_of_fault(block, lenient, checker)
        if surrogate := _first_surrogate(text):
            return checker.line_of(surrogate, text)
        # A character may straddle two blocks, so the lenient decoder has to keep up.
        lenient.setstate(strict.getstate())
        checker.add(text)

    half_a_character, _ = strict.getstate()
    if half_a_character:
        return checker.line
    if checker.is_blank:
        raise InputError(f"{path}: the file is empty")
    return None


def _line_of_fault(
    block: bytes, lenient: codecs.IncrementalDecoder, checker: "_TextChecker"
) -> int:
    """The line in which a block stops being text."""
    try:
        return checker.line_of(_UNDECODABLE, lenient.decode(block))
    except UnicodeError:
        # Some codecs refuse a block as a whole, as UTF-16 does one without a byte-order mark.
        return checker.line


def _first_surrogate(text: str) -> str | None:
    """Half of a UTF-16 pair. Codecs for escapes let one through, and no file could store it."""
    try:
        text.encode("utf-8")
    except UnicodeEncodeError as error:
        return text[error.start]
    return None


class _TextChecker:
    """Follows a file's text from block to block, and refuses what is binary or too large.

    Attributes
    ----------
    line
        The number, from 1, of the line in which the next block starts.
    is_blank
        Whether there has been only white space so far.
    """

    def __init__(self, path: Path) -> None:
        self.line = 1
        self.is_blank = True
        self._path = path
        self._open_line_length = 0

    def add(self, text: str) -> None:
        """Check the text of the next block, and move past it."""
        if "\0" in text:
            line = self.line_of("\0", text)
            raise InputError(f"{self._path}, line {line}: not text, as it holds a NUL character")
        self._check_line_length(text)

        self.line += _count_line_ends(text)
        self.is_blank = self.is_blank and not text.strip()
        # Neither the header nor the line that is still open counts as a row.
        check_rows(self._path, self.line - 2)

    def line_of(self, character: str, text: str) -> int:
        """The line in which a character first stands in the `text` of the next block."""
        before, _, _ = text.partition(character)
        return self.line + _count_line_ends(before)

    def _check_line_length(self, text: str) -> None:
        ends = [position for position in (text.find("\n"), text.find("\r")) if position >= 0]
        self._open_line_length += min(ends, default=len(text))
        if self._open_line_length > MOST_LINE_BYTES:
            raise InputError(
                f"{self._path}, line {self.line}: "
                f"longer than the limit of {MOST_LINE_BYTES:,} characters"
            )
        if ends:
            last_end = max(text.rfind("\n"), text.rfind("\r"))
            self._open_line_length = len(text) - 1 - last_end


def _count_line_ends(text: str) -> int:
    return text.count("\n") or text.count("\r")


def _guess_encoding(path: Path) -> Encoding | None:
    """The code page of a file that isn't valid UTF-8, unless it looks like damaged UTF-8."""
    words = _sample_non_ascii_words(path)
    valid_utf8 = sum(_UNDECODABLE not in word.decode(errors="replace") for word in words)
    if valid_utf8 >= _DAMAGED_UTF8_SHARE * len(words):
        return None
    return guess_code_page(b" ".join(words))


def _sample_non_ascii_words(path: Path) -> list[bytes]:
    """The first distinct words that have a byte outside ASCII."""
    words: dict[bytes, None] = {}
    for block in _blocks(path):
        if block.isascii():
            continue
        lines = block.splitlines()
        if len(block) == _BLOCK_BYTES:
            lines.pop()  # It may end in half a character.
        for line in lines:
            if not line.isascii():
                words |= dict.fromkeys(word for word in _WORD.findall(line) if not word.isascii())
        if len(words) > _MOST_SAMPLED_WORDS:
            break
    return list(words)[:_MOST_SAMPLED_WORDS]
