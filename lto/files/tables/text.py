"""Decoding a text file, after a pass that finds its encoding and holds it to the limits."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TextIO

from lto.errors import InputError
from lto.files.tables.codepages import Encoding, guess_code_page
from lto.files.tables.limits import MOST_LINE_BYTES, check_rows, check_size, most_unpacked_bytes
from lto.files.tables.unpacking import unpacked

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKED_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_UNMARKED_UTF16 = {"utf-16-le": rb"([\t-~]\0){4}", "utf-16-be": rb"(\0[\t-~]){4}"}
_WORD = re.compile(rb"[@-\xff]+")
_MOST_SAMPLED_WORDS = 2_000


def read_text(path: Path, most_bytes: int) -> str:
    with open_text(path, find_encoding(path)) as file:
        text = file.read(most_bytes + 1)
    check_size(path, len(text), most_bytes)
    return text


@contextmanager
def open_text(path: Path, encoding: Encoding) -> Iterator[TextIO]:
    with unpacked(path) as file:
        yield io.TextIOWrapper(file, encoding.name, newline="")


def find_encoding(path: Path, code_page: str | None = None) -> Encoding:
    """An encoding that decodes the whole file. `code_page` serves if the file isn't Unicode."""
    marked = _marked_encoding(path)
    encoding = Encoding(marked or "utf-8")
    line = _survey(path, encoding)
    if line and not marked and (fallback := Encoding(code_page) if code_page else _guess(path)):
        encoding, line = fallback, _survey(path, fallback)
    if line:
        raise InputError(
            f"{path}, line {line}: not text in {encoding.name.removesuffix('-sig')}; "
            "the file is damaged or mixes encodings, so save it again as UTF-8"
        )
    return encoding


def _blocks(path: Path) -> Iterator[bytes]:
    size = 0
    with unpacked(path) as file:
        for block in iter(partial(file.read, MOST_LINE_BYTES), b""):
            check_size(path, size := size + len(block), most_unpacked_bytes(path))
            yield block


def _marked_encoding(path: Path) -> str | None:
    with unpacked(path) as file:
        start = file.read(8)
    marked = (name for mark, name in _MARKED_ENCODINGS.items() if start.startswith(mark))
    unmarked = (name for name, pattern in _UNMARKED_UTF16.items() if re.match(pattern, start))
    return next(marked, None) or next(unmarked, None)


def _survey(path: Path, encoding: Encoding) -> int | None:
    """The first line that can't be decoded. Refuses what is empty, binary or too large."""
    decoder = codecs.getincrementaldecoder(encoding.name)("replace")
    strict = codecs.getincrementaldecoder(encoding.name)()
    line, unfinished, empty = 1, 0, True
    for block in _blocks(path):
        try:
            text = strict.decode(block)
        except UnicodeError:
            return line + _line_ends(decoder.decode(block).partition("\ufffd")[0])
        decoder.setstate(strict.getstate())
        if "\0" in text:
            line += _line_ends(text.partition("\0")[0])
            raise InputError(f"{path}, line {line}: not text, as it holds a NUL character")
        ends = [at for at in (text.find("\n"), text.find("\r")) if at >= 0]
        if unfinished + min(ends, default=len(text)) > MOST_LINE_BYTES:
            raise InputError(
                f"{path}, line {line}: longer than the limit of {MOST_LINE_BYTES:,} characters"
            )
        last_end = max(text.rfind("\n"), text.rfind("\r"))
        unfinished = len(text) - 1 - last_end + (0 if ends else unfinished)
        line, empty = line + _line_ends(text), empty and not text.strip()
        check_rows(path, line - 2)
    if strict.getstate()[0]:
        return line
    if empty:
        raise InputError(f"{path}: the file is empty")
    return None


def _line_ends(text: str) -> int:
    return text.count("\n") or text.count("\r")


def _guess(path: Path) -> Encoding | None:
    words: dict[bytes, None] = {}
    for block in _blocks(path):
        lines = () if block.isascii() else block.splitlines()
        # A block's last line may end in half a character.
        for line in lines[: -1 if len(block) == MOST_LINE_BYTES else None]:
            if not line.isascii():
                words |= {word: None for word in _WORD.findall(line) if not word.isascii()}
        if len(words) > _MOST_SAMPLED_WORDS:
            break
    sample = list(words)[:_MOST_SAMPLED_WORDS]
    # Code pages form valid UTF-8 only by chance, and a file with much of it is damaged UTF-8.
    in_utf8 = sum("\ufffd" not in word.decode(errors="replace") for word in sample)
    return guess_code_page(b" ".join(sample)) if 4 * in_utf8 < len(sample) else None
