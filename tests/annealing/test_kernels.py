import shutil

import numba
import pytest

from lto.annealing.compiler import kernels
from lto.problems.pods.annealer import steps


def test_a_kernel_belongs_to_its_whole_problem():
    problem = kernels._PROBLEMS / "pods"
    assert kernels._package_of(steps.run_steps.py_func) == problem


@pytest.mark.parametrize("edited", ["problem/moves/swap.py", "annealing/journal.py"])
def test_an_edit_to_any_source_of_a_kernel_gives_another_cache(edited, tmp_path, monkeypatch):
    shutil.copytree(kernels._ANNEALING, "annealing")
    (tmp_path / "problem" / "moves").mkdir(parents=True)
    (tmp_path / "problem" / "moves" / "swap.py").touch()
    monkeypatch.setattr(kernels, "_ANNEALING", tmp_path / "annealing")
    monkeypatch.setattr(kernels, "cache_folder", lambda name, preferred: name)
    folder_of = kernels._cache_folder.__wrapped__

    before = folder_of(tmp_path / "problem")
    assert folder_of(tmp_path / "problem") == before
    with (tmp_path / edited).open("a") as source:
        source.write("# An edit.\n")
    assert folder_of(tmp_path / "problem") != before


def test_a_kernel_is_not_inlined_just_because_its_first_caller_is():
    @kernels.kernel
    def large(number):
        return number + 1

    @kernels.inlined
    def small(number):
        return large(number)

    assert numba.njit(lambda number: small(number))(1) == 2
    for function, is_inlined in ((small, True), (large, False)):
        [compiled] = function.overloads.values()
        assert ("alwaysinline" in compiled.library.get_llvm_str()) == is_inlined
