"""Output replaces nothing but its own kind, and a failure keeps the earlier one."""

import resource
import shutil
from pathlib import Path

import pytest

import lto
from lto.files.bundled import DATA
from lto.files.output.atomic import replacing_files, replacing_folder
from tests.files.output.writing import NAMES, read_output, write_output
from tests.support.processes import contents, run, unprivileged

QUICK = ("method=random", "iterations=1", "track=false")


def limit_file_size():
    resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "out"),
    [
        (("solve", "small", *QUICK), "plan"),
        (("generate", "size=small-tight", "track=false"), "small"),
    ],
)
def test_a_full_disk_keeps_the_earlier_output_and_names_it(small, tmp_path, words, out):
    lto.write_plan(lto.solve(lto.read_instance(small), method="random", iterations=0), "plan")
    before = contents(tmp_path)

    done = run(*words, f"out={out}", preexec_fn=limit_file_size)
    assert done.returncode == 2
    assert done.stderr.splitlines()[-1] == f"lto: {out}: File too large"
    assert contents(tmp_path) == before


@pytest.mark.slow
@pytest.mark.parametrize(
    ("theirs", "words"),
    [
        ("orders.csv", "generate size=small-tight"),
        ("warehouse.yaml orders.csv", "generate size=small-tight"),
        ("warehouse.yaml stations.csv pods.csv", "import small/orders.csv"),
        ("summary.json", "solve small"),
        ("moves.csv", "solve small"),
        ("picks.csv progress.csv", "solve small"),
        ("moves.csv picks.csv .notes", "solve small"),
        ("table.csv", "evaluate size=small-tight"),
        ("runs.csv", "evaluate size=small-tight"),
        ("convergence.png", "evaluate size=small-tight"),
        ("collection.json", "collect"),
        ("shard-00000.parquet", "collect"),
        ("model.json", "train"),
        ("round-2/model.json", "train"),
    ],
)
def test_a_users_files_are_kept_though_they_have_our_names(command, small, theirs, words):
    for name in theirs.split():
        Path("mine", name).parent.mkdir(parents=True, exist_ok=True)
        Path("mine", name).write_text('{"mine": true}')
    before = contents(Path())
    status, printed = command(*words.split(), "out=mine")
    assert status == 2
    assert printed.startswith("lto: mine")
    assert contents(Path()) == before


@pytest.mark.slow
def test_another_planners_plan_is_replaced(command, small):
    Path("plan").mkdir()
    for name in ("moves.csv", "picks.csv"):
        Path("plan", name).write_text("theirs")
    status, _ = command("solve", small, *QUICK)
    assert status == 0
    status, _ = command("check", small, "plan")
    assert status == 0


def test_an_import_keeps_the_folder_that_it_reads_from(command, small):
    before = contents(small)
    status, _ = command("import", small / "orders.csv", f"out={small}")
    assert status == 2
    assert contents(small) == before


def test_training_keeps_the_model_that_it_starts_from(command):
    shutil.copy(DATA / "models" / "pods.json", "model.json")
    status, printed = command("train", "model=model.json", "out=.")
    assert status == 2
    assert "would replace its first model" in printed


def test_a_link_to_the_output_is_followed_and_a_link_in_it_is_kept():
    write_output("old")
    Path("link").symlink_to("out")
    write_output("new", "link")
    assert Path("link").is_symlink()
    assert read_output() == ["new", "new"]

    Path("out/b.csv").unlink()
    Path("out/b.csv").symlink_to("a.csv")
    with pytest.raises(lto.InputError, match=r"would lose b\.csv"):
        write_output("newer")
    Path("loop").symlink_to("loop")
    with pytest.raises(lto.InputError, match="broken link"):
        write_output("new", "loop")


def test_a_file_that_arrives_while_we_write_is_kept():
    write_output("old")
    with pytest.raises(lto.InputError, match="notes"), replacing_folder(Path("out"), NAMES):
        Path("out/notes").write_text("mine")
    assert read_output() == ["old", "old", "mine"]


@pytest.mark.slow
def test_a_protected_plan_is_refused_before_the_search(small):
    Path("plan").mkdir(mode=0o555)
    done = run("solve", small, *QUICK, program=unprivileged())
    assert done.returncode == 2
    assert done.stderr.startswith("lto: plan: cannot write")


def test_files_join_a_folder_that_holds_others():
    write_output("old", replacing=replacing_files)
    Path("out/notes").write_text("mine")
    write_output("new", replacing=replacing_files)
    assert read_output() == ["new", "new", "mine"]
