"""Output that appears whole or not at all, and replaces nothing but its own kind.

A command calls a ``check_`` function before it starts to work, and later writes inside a
``replacing_`` block. If the block raises an error, the earlier output stays as it was.
"""

import os
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from lto.errors import InputError
from lto.files.output.drafts import (
    STAGING_PREFIX,
    draft_in,
    is_staging_folder,
    put_in_place,
    save_to_disk,
)

# A plan by another planner, or by an earlier release, is whole without these.
_BY_PRODUCTS = {"summary.json", "progress.csv", "unserved.csv"}


def check_writable(path: Path) -> None:
    """Refuse a path that cannot be written, before any work is spent on its content."""
    real = _real_path(path)
    existing_parents = (folder for folder in real.parents if os.path.lexists(folder))
    parent = next(existing_parents, real)
    if not parent.is_dir() or not os.access(parent, os.W_OK):
        raise InputError(f"{path}: cannot write there, as {parent} is not a writable folder")
    if os.path.lexists(real) and not os.access(real, os.W_OK):
        raise InputError(f"{path}: cannot write there, as it is read-only or a broken link")


def check_own_file(path: Path, is_ours: Callable[[Path], bool], kind: str) -> None:
    """Refuse to replace a file unless it is empty, or an earlier output.

    Parameters
    ----------
    path
        Where the output will go.
    is_ours
        Tells from an existing file's content whether it is an earlier output.
    kind
        What the message calls such an output, such as "a model".
    """
    check_writable(path)
    if not path.exists():
        return
    is_replaceable = path.is_file() and (path.stat().st_size == 0 or is_ours(path))
    if not is_replaceable:
        raise InputError(f"{path}: this is not {kind}, and would be lost; choose another out=")


def starts_with(mark: str) -> Callable[[Path], bool]:
    """A test for `check_own_file`, of whether a file starts with some ASCII text."""

    def has_mark(path: Path) -> bool:
        with path.open("rb") as file:
            return file.read(len(mark)) == mark.encode("ascii")

    return has_mark


def check_replaceable(folder: Path, ours: Collection[str]) -> None:
    """Refuse a folder that is neither empty nor an earlier output, made of the files `ours`.

    One that lacks any of them, by-products aside, is someone's own work.
    """
    real = _real_path(folder)
    if Path.cwd().is_relative_to(real) or os.path.ismount(real):
        raise InputError(f"{folder}: the output needs a folder of its own, such as one inside it")
    check_writable(folder)
    if not folder.exists():
        return
    if not folder.is_dir():
        raise InputError(f"{folder}: this is a file, and the output is a folder")
    if lost := _foreign_entries(folder, ours):
        raise InputError(f"{folder}: replacing it would lose {lost[0].name}; choose another folder")


@contextmanager
def replacing_folder(folder: Path, ours: Collection[str]) -> Iterator[Path]:
    """Yield an empty draft folder, which takes the place of `folder` once it is filled.

    `ours` are the names of the files that such an output has, as for `check_replaceable`.
    """
    check_replaceable(folder, ours)
    with _errors_naming(folder), draft_in(_real_path(folder).parent) as draft:
        draft.mkdir()
        yield draft
        for file in list(draft.iterdir()):
            save_to_disk(file)
        save_to_disk(draft)

        # Someone may have put a file there in the meantime.
        check_replaceable(folder, ours)
        put_in_place(draft, _real_path(folder))


@contextmanager
def replacing_files(folder: Path, names: Collection[str]) -> Iterator[Path]:
    """Yield a draft folder for the named files, which join whatever else `folder` holds.

    They appear in one step if it holds nothing else, and otherwise one straight after another.
    """
    replacing = replacing_folder if _can_replace_whole(folder, names) else _replacing_one_by_one
    with replacing(folder, names) as draft:
        yield draft


@contextmanager
def replacing_file(path: Path) -> Iterator[Path]:
    """Yield a draft path, which takes the place of `path` once it is written."""
    with _errors_naming(path), draft_in(_real_path(path).parent) as draft:
        yield draft
        save_to_disk(draft)
        put_in_place(draft, _real_path(path))


def write_text(path: Path, text: str) -> None:
    """Write a file in UTF-8, whole or not at all."""
    with replacing_file(path) as draft:
        draft.write_text(text, encoding="utf-8")


def _foreign_entries(folder: Path, ours: Collection[str]) -> list[Path]:
    """What a folder holds that is no part of an earlier output."""
    entries = sorted(entry for entry in folder.iterdir() if not is_staging_folder(entry))
    foreign = [
        entry
        for entry in entries
        if entry.name not in ours or entry.is_symlink() or not entry.is_file()
    ]
    if foreign:
        return foreign
    is_whole_output = all(folder / name in entries for name in set(ours) - _BY_PRODUCTS)
    return [] if is_whole_output else entries


def _can_replace_whole(folder: Path, names: Collection[str]) -> bool:
    """Whether a folder is new, or holds an earlier output alone. An empty one is kept."""
    try:
        check_replaceable(folder, names)
    except InputError:
        return False
    return not folder.exists() or any(folder.iterdir())


@contextmanager
def _replacing_one_by_one(folder: Path, names: Collection[str]) -> Iterator[Path]:
    with _errors_naming(folder), draft_in(folder) as draft:
        draft.mkdir()
        yield draft
        for name in names:
            save_to_disk(draft / name)
        for name in names:
            put_in_place(draft / name, folder / name)


@contextmanager
def _errors_naming(output: Path) -> Iterator[None]:
    """A full disk names no file, and the name of a draft would tell a user nothing."""
    try:
        yield
    except OSError as error:
        names_a_users_file = error.filename and STAGING_PREFIX not in str(error.filename)
        if error.errno and not names_a_users_file:
            raise OSError(error.errno, error.strerror, str(output)) from error
        raise


def _real_path(path: Path) -> Path:
    """Unlike `Path.resolve`, this raises nothing for a loop of links."""
    return Path(os.path.realpath(path))
