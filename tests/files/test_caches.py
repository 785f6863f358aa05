"""Where the cache goes, and that losing it does no harm."""

import os
import sys
import tempfile
from pathlib import Path

import pytest

from lto.files.caches import cache_folder
from tests.support.processes import run

KERNEL = """
import resource, sys
from lto.annealing.compiler.kernels import compile_ahead, entry_point

@entry_point
def double(number):
    return 2 * number

if "disk-full" in sys.argv:
    resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))
compile_ahead(lambda: print(double(21)), lambda message: print("compiling"))
"""


@pytest.fixture
def fallback(tmp_path, monkeypatch):
    """The temporary folder that serves once the usual one is blocked."""
    Path("blocked").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "blocked"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return tmp_path / f"lto-{os.geteuid()}"


def test_without_a_home_the_cache_is_in_a_private_folder(fallback):
    assert cache_folder("kernels") == fallback / "kernels"
    assert fallback.stat().st_mode & 0o777 == 0o700


def test_a_folder_that_others_could_fill_is_no_cache(fallback):
    fallback.mkdir()
    fallback.chmod(0o777)
    assert cache_folder("kernels") is None
    fallback.rmdir()
    Path("elsewhere").mkdir(mode=0o700)
    fallback.symlink_to("elsewhere")
    assert cache_folder("kernels") is None


@pytest.mark.slow
def test_a_full_disk_or_a_damaged_cache_costs_only_a_compilation(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    Path("package").mkdir()
    Path("package/kernel.py").write_text(KERNEL)

    def printed(*words):
        return run("package/kernel.py", *words, program=[sys.executable]).stdout.split()

    assert printed("disk-full") == ["compiling", "42"]
    assert printed() == ["compiling", "42"]
    for file in Path("cache").rglob("*.nb?"):
        file.write_bytes(b"")
    assert printed() == ["compiling", "42"]
    assert printed() == ["42"]
