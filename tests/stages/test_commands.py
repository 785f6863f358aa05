import json
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
import yaml

import lto
from lto.files.bundled import CONF, DATA
from lto.keys import spread_problem_keys
from lto.launching import sources
from lto.solving import Settings

QUICK = ("iterations=500", "workers=1", "track=false")


def summary(folder):
    return json.loads(Path(folder, "summary.json").read_text())


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_generate_solve_and_check(command):
    assert command("generate", "size=small-tight", "seed=3", "out=house", "track=false")[0] == 0
    assert lto.read_instance("house") == lto.generate("small-tight", seed=3)
    status, printed = command("solve", "house", "out=plan", *QUICK)
    assert (status, summary("plan")["method"]) == (0, "anneal")
    assert f"Throughput {summary('plan')['objective']}:" in printed
    assert command("check", "house", "plan")[0] == 0

    moves = Path("plan/moves.csv")
    moves.write_text("".join(moves.read_text().splitlines(keepends=True)[:-1]))
    status, printed = command("check", "house", "plan")
    assert status == 1
    assert printed.startswith("rule 1 (pods), pod P")
    assert command("solve", "house", "out=plan", *QUICK)[0] == 0
    assert command("check", "house", "plan")[0] == 0


@pytest.mark.parametrize(
    "name", ["my plan", "a,b", "é=ü", "${x}", "\\${x}", "it's", "007", "true", "[x]", "a\\"]
)
def test_paths_are_taken_as_typed(command, small, name):
    shutil.copytree(small, f"in {name}")
    shutil.copy(DATA / "models" / "pods.json", f"{name}.json")
    assert command("solve", f"in {name}", f"out={name}", f"model={name}.json", *QUICK)[0] == 0
    assert command("check", f"in {name}", name)[0] == 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("solve nowhere", "nowhere: no such folder"),
        ("solve plan", "warehouse.yaml: No such file"),
        ("solve", "usage: lto solve INSTANCE"),
        ("solve small extra", "usage: lto solve INSTANCE"),
        ("slove small", "did you mean 'solve'"),
        ("solve small method=aneal", "did you mean 'anneal'"),
        ("solve small start=warm", "unknown start 'warm'"),
        ("solve small timelimit=3", "did you mean 'time_limit'"),
        ("solve small +colour=red", "unknown key 'colour'"),
        ("solve small time_limit=soon", "time_limit: input should be a valid number"),
        ("solve small time_limit=-1", "time_limit: input should be greater"),
        ("solve small time_limit=inf", "time_limit: input should be a finite"),
        ("solve small workers=0", "workers: input should be greater"),
        ("solve small seed=1,2", "bad override"),
        ("solve small seed=[", "bad override"),
        ("solve small seed=${nothing}", "bad override"),
        ("solve small model=none.json", "none.json: No such file"),
        ("solve small model=plan/summary.json", "unknown key"),
        ("solve small out=small", "would lose inventory.csv"),
        ("solve small out=small/pods.csv", "this is a file"),
        ("solve small out=small/pods.csv/plan", "cannot write there"),
        ("solve small out=.", "a folder of its own"),
        ("solve small out=", "the path is empty"),
        ("check small nowhere", "nowhere: no such folder"),
        ("check small small", "moves.csv: No such file"),
        ("check small plan seed=1", "takes no keys"),
        ("generate size=small-tight", "out= is required"),
        ("generate size=huge out=new", "unknown size 'huge'"),
        ("generate size=small-tight out=plan", "would lose moves.csv"),
        ("generate problem=cats size=small-tight out=new", "unknown problem 'cats'"),
        ("collect instances=plan", "there is no instance here"),
        ("collect size=huge", "unknown size 'huge'"),
        ("fit data=small", "there are no samples here"),
        ("fit out=plan/summary.json", "this is not a model"),
        ("train regression.gama=[1]", "gama"),
        ("evaluate methods=[lto,best]", "unknown method 'best'"),
    ],
)
def test_bad_usage_gets_one_message_and_changes_nothing(command, small, words, message):
    lto.write_plan(lto.solve(lto.read_instance(small), method="lto", iterations=0), "plan")
    before = contents()
    status, printed = command(*words.split())
    assert (status, printed.count("\n")) == (2, 1)
    assert message in printed
    assert contents() == before


def test_help_loads_no_library_and_lists_the_keys():
    code = "import sys, lto.cli; lto.cli.main(['solve', '--help']); print(*sys.modules)"
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "time_limit: null" in printed
    assert {"numpy", "hydra", "pydantic", "yaml"}.isdisjoint(printed.split())


def test_the_python_api_needs_neither_hydra_nor_mlflow(small):
    code = (
        "import sys, lto; lto.solve(lto.read_instance('small'), method='lto', iterations=1); "
        "print(*sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert {"hydra", "mlflow", "numba"}.isdisjoint(done.stdout.split())


def test_the_command_and_the_api_share_their_defaults():
    keys = yaml.safe_load((CONF / "solve.yaml").read_text())
    assert keys.items() >= spread_problem_keys(Settings()).items()


@pytest.mark.parametrize("method", ["anneal", "lto"])
def test_ctrl_c_writes_the_best_plan_so_far(small, method):
    words = ["solve", small, f"method={method}", "time_limit=40", "track=false"]
    with subprocess.Popen(
        [sys.executable, "-m", "lto", *words],
        stderr=subprocess.PIPE,
        text=True,
        # A test run that was started in the background would pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        for line in process.stderr:
            if line.split()[-1].isdecimal() and int(line.split()[-1]) > 0:
                process.send_signal(signal.SIGINT)
                break
        assert "Traceback" not in process.stderr.read()
    assert (process.returncode, summary("plan")["stopped_by"]) == (0, "interrupt")
    assert summary("plan")["objective"] > 0
    instance = lto.read_instance(small)
    assert lto.check(instance, lto.read_plan(instance, "plan")) == []


def test_evaluate_writes_a_table_a_plot_and_the_plans(command):
    options = ("size=small-tight", "count=2", "iterations=3", "time_limit=null", "track=false")
    status, printed = command("evaluate", "methods=[lto,random]", "out=e", *options)
    runs, table = pd.read_csv("e/runs.csv"), pd.read_csv("e/table.csv", index_col="method")
    assert (status, len(runs)) == (0, 4)
    assert table["throughput"].to_dict() == runs.groupby("method")["objective"].mean().to_dict()
    assert {"select_ms", "repair_ms", "utilization", "picks_per_visit"} < set(table.columns)
    assert "against best %" in printed
    assert Path("e/convergence.png").read_bytes().startswith(b"\x89PNG")
    assert summary(f"e/plans/{runs['instance'][0]}/lto")["objective"] == runs["objective"][0]


def test_evaluation_never_sees_a_training_instance():
    seeds = [
        {
            s.seed
            for seed in range(3)
            for s in sources.generated("pods", ["small-tight"], 50, seed, p)
        }
        for p in sources.Purpose
    ]
    assert len(seeds[0] | seeds[1]) == 300


def test_the_referee_accepts_a_plan_for_real_orders(command, shared):
    instance = shared / "instances" / "real-small"
    assert command("solve", instance, *QUICK, "iterations=20000")[0] == 0
    judge = [sys.executable, shared / "referee.py", instance, "plan"]
    verdict = json.loads(subprocess.run(judge, capture_output=True, check=True).stdout)
    assert verdict["throughput"] == summary("plan")["objective"] > 200
