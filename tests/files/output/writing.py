"""A small output folder of two files."""

from pathlib import Path

from lto.files.output.atomic import replacing_folder

NAMES = ("a.csv", "b.csv")


def write_output(text, folder="out", replacing=replacing_folder):
    """Write the same text to each file of the output."""
    with replacing(Path(folder), NAMES) as draft:
        for name in NAMES:
            (draft / name).write_text(text)


def read_output(folder="out"):
    """The text of each file in a folder, in the order of their names."""
    return [path.read_text() for path in sorted(Path(folder).iterdir())]
