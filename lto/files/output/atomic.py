"""Output that appears whole or not at all, and replaces nothing but its own kind."""

import os
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from lto.errors import InputError
from lto.files.output.drafts import draft_in, is_bench, put_in_place, save_to_disk

# A plan by another planner, or by an earlier release, is whole without these.
_BY_PRODUCTS = {"summary.json", "progress.csv", "unserved.csv"}


def check_writable(path: Path) -> None:
    """Refuse a path that cannot be written, before any work is spent on its content."""
    real = _real(path)
    parent = next((folder for folder in real.parents if os.path.lexists(folder)), real)
    if not parent.is_dir() or not os.access(parent, os.W_OK):
        raise InputError(f"{path}: cannot write there, as {parent} is not a writable folder")
    if os.path.lexists(real) and not os.access(real, os.W_OK):
        raise InputError(f"{path}: cannot write there, as it is read-only or a broken link")


def check_own_file(path: Path, is_ours: Callable[[Path], bool], kind: str) -> None:
    """Refuse to replace a file unless it is empty, or an earlier output."""
    check_writable(path)
    if path.exists() and not (path.is_file() and (not path.stat().st_size or is_ours(path))):
        raise InputError(f"{path}: this is not {kind}, and would be lost; choose another out=")


def starts_with(mark: str) -> Callable[[Path], bool]:
    def test(path: Path) -> bool:
        with path.open("rb") as file:
            return file.read(len(mark)) == mark.encode("ascii")

    return test


def check_replaceable(folder: Path, ours: Collection[str]) -> None:
    """Refuse a folder that is neither empty nor an earlier output, made of the files `ours`.

    One that lacks any of them, by-products aside, is someone's own work.
    """
    if Path.cwd().is_relative_to(_real(folder)) or os.path.ismount(_real(folder)):
        raise InputError(f"{folder}: the output needs a folder of its own, such as one inside it")
    check_writable(folder)
    if not folder.exists():
        return
    if not folder.is_dir():
        raise InputError(f"{folder}: this is a file, and the output is a folder")
    held = sorted(entry for entry in folder.iterdir() if not is_bench(entry))
    foreign = [e for e in held if e.name not in ours or e.is_symlink() or not e.is_file()]
    is_whole = all(folder / name in held for name in set(ours) - _BY_PRODUCTS)
    if lost := foreign or ([] if is_whole else held):
        raise InputError(f"{folder}: replacing it would lose {lost[0].name}; choose another folder")


@contextmanager
def replacing_folder(folder: Path, ours: Collection[str]) -> Iterator[Path]:
    """Yield an empty draft folder, which takes the place of `folder` once it is filled."""
    check_replaceable(folder, ours)
    with _blaming(folder), draft_in(_real(folder).parent) as draft:
        draft.mkdir()
        yield draft
        for path in (*draft.iterdir(), draft):
            save_to_disk(path)
        check_replaceable(folder, ours)
        put_in_place(draft, _real(folder))


@contextmanager
def replacing_files(folder: Path, names: Collection[str]) -> Iterator[Path]:
    """Yield a draft folder for the named files, which join whatever else `folder` holds.

    They appear in one step if it holds nothing else, and otherwise one straight after another.
    """
    drafting = _joining(folder, names)
    with suppress(InputError):
        check_replaceable(folder, names)
        if not folder.exists() or any(folder.iterdir()):
            drafting = replacing_folder(folder, names)
    with drafting as draft:
        yield draft


@contextmanager
def replacing_file(path: Path) -> Iterator[Path]:
    """Yield a draft path, which takes the place of `path` once it is written."""
    with _blaming(path), draft_in(_real(path).parent) as draft:
        yield draft
        save_to_disk(draft)
        put_in_place(draft, _real(path))


def write_text(path: Path, text: str) -> None:
    with replacing_file(path) as draft:
        draft.write_text(text, encoding="utf-8")


@contextmanager
def _joining(folder: Path, names: Collection[str]) -> Iterator[Path]:
    with _blaming(folder), draft_in(folder) as draft:
        draft.mkdir()
        yield draft
        for name in names:
            save_to_disk(draft / name)
        for name in names:
            put_in_place(draft / name, folder / name)


@contextmanager
def _blaming(output: Path) -> Iterator[None]:
    """A full disk names no file, and the name of a draft would tell a user nothing."""
    try:
        yield
    except OSError as error:
        if error.errno and (not error.filename or ".lto-" in str(error.filename)):
            raise OSError(error.errno, error.strerror, str(output)) from error
        raise


def _real(path: Path) -> Path:
    """Unlike `Path.resolve`, this raises nothing for a loop of links."""
    return Path(os.path.realpath(path))
