"""Instance folders and order exports whose content a test gives."""

from pathlib import Path
from typing import NamedTuple

import lto


class Imported(NamedTuple):
    instance: object
    notes: str


def imported(content, own_files=None, **options):
    """Import a file with this text or these bytes. The notes are joined, to be searched.

    `own_files` has the text of each of the user's other files by name. A file's stem is the key
    that takes it, as in ``{"inventory.csv": ...}``.
    """
    Path("export").write_bytes(content.encode() if isinstance(content, str) else content)
    for name, text in (own_files or {}).items():
        path = Path(name)
        path.write_text(text, encoding="utf-8")
        options[path.stem] = path

    instance, notes = lto.import_orders("export", **options)
    return Imported(instance=instance, notes="\n".join(notes))


def edited_folder(instance, file, old, new):
    """Write an instance, replace some text in one of its files, and return the folder."""
    folder = Path("instance")
    lto.write_instance(instance, folder)

    text = (folder / file).read_text(encoding="utf-8")
    assert old in text
    (folder / file).write_text(text.replace(old, new), encoding="utf-8")
    return folder
