"""Output that appears whole or not at all."""

import os
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

from lto.errors import InputError


def check_writable(path: Path) -> None:
    """Refuse a path that cannot be created, before any work is spent on its content."""
    parent = next(folder for folder in path.resolve().parents if folder.exists())
    if not parent.is_dir() or not os.access(parent, os.W_OK):
        raise InputError(f"{path}: cannot write there, as {parent} is not a writable folder")


def check_replaceable(folder: Path, ours: Collection[str]) -> None:
    """Refuse a folder that holds anything but the named files."""
    if Path.cwd().is_relative_to(folder.resolve()):
        raise InputError(f"{folder}: the output needs a folder of its own")
    check_writable(folder)
    if not folder.exists():
        return
    if not folder.is_dir():
        raise InputError(f"{folder}: this is a file, and the output is a folder")
    foreign = sorted(e.name for e in folder.iterdir() if e.name not in ours or e.is_dir())
    if foreign:
        raise InputError(f"{folder}: replacing it would lose {foreign[0]}; choose another folder")


@contextmanager
def replacing_folder(folder: Path, ours: Collection[str]) -> Iterator[Path]:
    """Yield an empty draft folder, which takes the place of `folder` once it is filled."""
    check_replaceable(folder, ours)
    folder = folder.resolve()
    draft, previous = _hidden_sibling(folder), _hidden_sibling(folder)
    draft.mkdir(parents=True)
    try:
        yield draft
        if folder.exists():
            folder.rename(previous)
        draft.rename(folder)
    finally:
        if previous.exists() and not folder.exists():
            previous.rename(folder)
        shutil.rmtree(previous, ignore_errors=True)
        shutil.rmtree(draft, ignore_errors=True)


@contextmanager
def replacing_file(path: Path) -> Iterator[Path]:
    """Yield a draft path, which takes the place of `path` once it is written."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = _hidden_sibling(path)
    try:
        yield draft
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing_file(path) as draft:
        draft.write_text(text, encoding="utf-8")


def _hidden_sibling(path: Path) -> Path:
    return path.with_name(f".lto-{uuid4().hex}")
