"""Offering a problem to lto by an entry point, as installing its package would."""

from lto.problems import ENTRY_POINTS


def install(monkeypatch, site, name, target, source=None):
    """`target` is as in pyproject.toml, and its module lies in `source` unless it is imported."""
    metadata = site / f"{name}-1.0.dist-info"
    metadata.mkdir(parents=True)
    (metadata / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: 1.0\n")
    (metadata / "entry_points.txt").write_text(f"[{ENTRY_POINTS}]\n{name} = {target}\n")
    monkeypatch.syspath_prepend(site)
    if source:
        monkeypatch.syspath_prepend(source)
