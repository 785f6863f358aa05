"""Output appears whole or not at all, and replaces nothing but its own kind."""

import os
import resource
import shutil
import signal
import sys
from pathlib import Path

import pytest

import lto
from lto.files.bundled import DATA
from lto.files.output import drafts
from lto.files.output.atomic import replacing_file, replacing_files, replacing_folder
from lto.launching import sources
from tests.support.processes import contents, run, unprivileged

NAMES = ("a.csv", "b.csv")
QUICK = ("method=random", "iterations=1", "track=false")
KILLED_WRITER = """
import os, sys
from pathlib import Path
from lto.files import atomic, drafts

steps = iter(range(int(sys.argv[1])))
def die_in_time(event, arguments):
    if event.startswith(("open", "os.", "ctypes.")) and event != "os.kill":
        if next(steps, None) is None:
            os.kill(os.getpid(), 9)

if sys.argv[2] == "rename":
    drafts._exchange = lambda *_: False
sys.addaudithook(die_in_time)
with atomic.replacing_folder(Path("out"), ("a.csv", "b.csv")) as draft:
    (draft / "a.csv").write_text("new")
    (draft / "b.csv").write_text("new")
os._exit(0)
"""


def write(text, folder="out", replacing=replacing_folder):
    with replacing(Path(folder), NAMES) as draft:
        for name in NAMES:
            (draft / name).write_text(text)


def read(folder="out"):
    return [path.read_text() for path in sorted(Path(folder).iterdir())]


def names():
    return sorted(path.name for path in Path().iterdir())


@pytest.mark.parametrize("swap", ["exchange", "rename"])
def test_a_kill_at_any_step_leaves_the_old_output_or_the_new(swap):
    seen = set()
    for step in range(200):
        write("old")
        done = run(step, swap, program=[sys.executable, "-c", KILLED_WRITER])
        if done.returncode != -signal.SIGKILL:
            break
        if swap == "exchange":
            seen.add(tuple(read()))
        for bench in Path().glob(".*"):
            os.utime(bench, (0, 0))
        # The next write clears up, and brings back what was aside between two renames.
        write("other", "other")
        seen.add(tuple(read()))
        assert names() == ["other", "out"]
    assert done.returncode == 0, done.stderr
    assert seen == {("old", "old"), ("new", "new")}


def test_a_draft_in_use_is_left_alone_and_is_no_instance(small):
    with drafts.draft_in(Path()) as draft:
        shutil.copytree(small, draft)
        write("new")
        assert lto.read_instance(draft) == lto.read_instance(small)
        assert [source.name for source in sources.in_folder("pods", Path())] == ["small"]
    assert names() == ["out", "small"]


def test_everything_is_on_disk_before_it_appears(monkeypatch):
    flushed = []
    monkeypatch.setattr(os, "fsync", lambda fd: flushed.append((os.fstat(fd).st_ino, names())))
    write("new")
    before = {inode for inode, present in flushed if "out" not in present}
    assert before == {path.stat().st_ino for path in (Path("out"), *Path("out").iterdir())}
    assert flushed[-1][0] == Path().stat().st_ino


@pytest.mark.parametrize(
    "words",
    [
        ("solve", "small", "out=plan", *QUICK),
        ("generate", "size=small-tight", "out=small", "track=false"),
    ],
)
def test_a_full_disk_keeps_the_earlier_output_and_names_it(small, tmp_path, words):
    lto.write_plan(lto.solve(lto.read_instance(small), method="random", iterations=0), "plan")
    before, out = contents(tmp_path), next(w[4:] for w in words if w.startswith("out="))
    done = run(*words, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)))
    assert (done.returncode, done.stderr.splitlines()[-1]) == (2, f"lto: {out}: File too large")
    assert contents(tmp_path) == before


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
    assert (status, printed.startswith("lto: mine")) == (2, True)
    assert contents(Path()) == before


def test_another_planners_plan_is_replaced(command, small):
    Path("plan").mkdir()
    for name in ("moves.csv", "picks.csv"):
        Path("plan", name).write_text("theirs")
    assert command("solve", small, *QUICK)[0] == command("check", small, "plan")[0] == 0


def test_an_import_keeps_the_folder_that_it_reads_from(command, small):
    before = contents(small)
    assert command("import", small / "orders.csv", f"out={small}")[0] == 2
    assert contents(small) == before


def test_training_keeps_the_model_that_it_starts_from(command):
    shutil.copy(DATA / "models" / "pods.json", "model.json")
    status, printed = command("train", "model=model.json", "out=.")
    assert (status, "would replace its first model" in printed) == (2, True)


def test_a_link_to_the_output_is_followed_and_a_link_in_it_is_kept():
    write("old")
    Path("link").symlink_to("out")
    write("new", "link")
    assert (Path("link").is_symlink(), read()) == (True, ["new", "new"])

    Path("out/b.csv").unlink()
    Path("out/b.csv").symlink_to("a.csv")
    with pytest.raises(lto.InputError, match=r"would lose b\.csv"):
        write("newer")
    Path("loop").symlink_to("loop")
    with pytest.raises(lto.InputError, match="broken link"):
        write("new", "loop")


def test_a_file_that_arrives_while_we_write_is_kept():
    write("old")
    with pytest.raises(lto.InputError, match="notes"), replacing_folder(Path("out"), NAMES):
        Path("out/notes").write_text("mine")
    assert read() == ["old", "old", "mine"]


def test_private_output_stays_private():
    write("old")
    Path("out").chmod(0o700)
    write("new")
    Path("out/a.csv").chmod(0o600)
    with replacing_file(Path("out/a.csv")) as draft:
        draft.write_text("newer")
    assert [Path(name).stat().st_mode & 0o777 for name in ("out", "out/a.csv")] == [0o700, 0o600]


def test_a_protected_plan_is_refused_before_the_search(small):
    Path("plan").mkdir(mode=0o555)
    done = run("solve", small, *QUICK, program=unprivileged())
    assert (done.returncode, done.stderr.startswith("lto: plan: cannot write")) == (2, True)


def test_files_join_a_folder_that_holds_others():
    write("old", replacing=replacing_files)
    Path("out/notes").write_text("mine")
    write("new", replacing=replacing_files)
    assert read() == ["new", "new", "mine"]
