import subprocess
import sys
from pathlib import Path

import pytest

import lto
from lto.cli import COMMANDS
from tests.support.commands import UNTRACKED, summary
from tests.support.processes import contents


def output_of(code):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    return done.stdout


@pytest.mark.slow
def test_generate_solve_and_check(command):
    assert command("generate", "size=small-tight", "seed=3", "out=shop", UNTRACKED)[0] == 0
    assert lto.read_instance("shop") == lto.generate("small-tight", seed=3)

    solve = ("solve", "shop", "out=plan", "iterations=500", "workers=1", UNTRACKED)
    status, printed = command(*solve)
    assert status == 0
    assert summary("plan")["method"] == "anneal"
    assert f"Throughput {summary('plan')['objective']}:" in printed
    assert command("check", "shop", "plan")[0] == 0

    moves = Path("plan/moves.csv")
    *other_moves, _ = moves.read_text().splitlines(keepends=True)
    moves.write_text("".join(other_moves))
    status, printed = command("check", "shop", "plan")
    assert status == 1
    assert printed.startswith("rule 1 (pods), pod P")

    assert command(*solve)[0] == 0
    assert command("check", "shop", "plan")[0] == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("solve nowhere", "nowhere: no such folder"),
        ("solve plan", "warehouse.yaml: No such file"),
        ("solve", "usage: lto solve INSTANCE"),
        ("solve tiny extra", "usage: lto solve INSTANCE"),
        ("slove tiny", "did you mean 'solve'"),
        ("solve tiny method=aneal", "did you mean 'anneal'"),
        ("solve tiny start=warm", "unknown start 'warm'"),
        ("solve tiny timelimit=3", "did you mean 'time_limit'"),
        ("solve tiny +colour=red", "unknown key 'colour'"),
        ("solve tiny time_limit=soon", "time_limit: input should be a valid number"),
        ("solve tiny time_limit=-1", "time_limit: input should be greater"),
        ("solve tiny time_limit=inf", "time_limit: input should be a finite"),
        ("solve tiny workers=0", "workers: input should be greater"),
        ("solve tiny regions=0", "regions: input should be greater"),
        ("solve tiny lookahead=3", "lookahead= has no meaning for the problem 'pods'"),
        ("solve tiny seed=1,2", "add -m for a job with each"),
        ("solve tiny --confg-dir x", "did you mean '--config-dir'"),
        ("solve tiny --config-dir", "--config-dir needs a value"),
        ("solve tiny --config-dir nowhere", "nowhere: no such folder"),
        ("solve tiny --config-name mine", "unknown config 'mine'"),
        ("solve tiny --cfg jobs", "did you mean 'job'"),
        ("solve tiny --cfg job --cfg all", "--cfg is given twice"),
        ("solve tiny --cfg job -p serch", "did you mean 'search'"),
        ("solve tiny --resolve", "need --cfg"),
        ("solve --info defualts", "did you mean 'defaults'"),
        ("solve tiny repair_work=1", "did you mean 'search.repair_work'?"),
        ("fit gamma=0.1", "did you mean 'regression.gamma'?"),
        ("solve tiny problem=pods", "unknown key 'problem'"),
        ("solve tiny experiment=quick", "quick.yaml, read by solve: unknown key 'samples'"),
        ("train +experiment=quik", "did you mean 'quick'"),
        ("import tiny/orders.csv out=new warehouse.robots=3", "unknown key 'warehouse.robots'"),
        ("solve tiny seed=[", "bad override"),
        ("solve tiny seed=${nothing}", "bad override"),
        ("solve tiny model=none.json", "none.json: No such file"),
        ("solve tiny model=plan/summary.json", "unknown key"),
        ("solve tiny out=tiny", "would lose inventory.csv"),
        ("solve tiny out=tiny/pods.csv", "this is a file"),
        ("solve tiny out=tiny/pods.csv/plan", "cannot write there"),
        ("solve tiny out=.", "a folder of its own"),
        ("solve tiny out=", "the path is empty"),
        ("check tiny nowhere", "nowhere: no such folder"),
        ("check tiny tiny", "moves.csv: No such file"),
        ("check tiny plan seed=1", "unknown key 'seed'"),
        ("generate size=small-tight", "out= is required"),
        ("generate size=huge out=new", "unknown size 'huge'"),
        ("generate size=small-tight out=plan", "would lose moves.csv"),
        ("generate problem=cats size=small-tight out=new", "unknown problem 'cats'"),
        ("collect instances=plan", "there is no instance here"),
        ("collect size=huge", "unknown size 'huge'"),
        ("fit data=tiny", "there are no samples here"),
        ("fit out=plan/summary.json", "this is not a model"),
        ("train regression.gama=[1]", "gama"),
        ("evaluate instances=tiny methods=[lto,best]", "unknown method 'best'"),
        ("evaluate methods=[lto,best]", "unknown method 'best'"),
    ],
)
def test_bad_usage_gets_one_message_and_changes_nothing(command, tiny, words, message):
    lto.write_plan(lto.solve(lto.read_instance(tiny), method="random", iterations=0), "plan")
    before = contents(Path())
    status, printed = command(*words.split())
    assert status == 2
    assert printed.count("\n") == 1
    assert message in printed
    assert contents(Path()) == before


@pytest.mark.slow
def test_help_loads_no_library_and_lists_the_keys():
    code = "import sys, lto.cli; lto.cli.main(['solve', '--help']); print(*sys.modules)"
    printed = output_of(code)
    assert "time_limit: null" in printed
    assert "# For sorting.\nlookahead: 120" in printed
    assert "search.KEY=VALUE.\nrepair_work: 0.06" in printed
    assert "--config-dir DIR" in printed
    modules = printed.splitlines()[-1].split()
    assert {"numpy", "hydra", "pydantic", "yaml"}.isdisjoint(modules)


def test_help_lists_the_experiments_of_its_command(command):
    _, printed = command("train", "--help")
    assert "experiment=quick" in printed
    assert "experiment=selectors" not in printed


@pytest.mark.parametrize("name", [*COMMANDS, "--help"])
def test_help_fits_in_100_columns(command, name):
    status, printed = command(name, "--help")
    assert status == 0
    assert max(map(len, printed.splitlines())) <= 100


@pytest.mark.slow
def test_the_python_api_needs_neither_hydra_nor_mlflow(tiny):
    code = (
        "import sys, lto; lto.solve(lto.read_instance('tiny'), method='lto', iterations=1); "
        "print(*sys.modules)"
    )
    assert {"hydra", "mlflow"}.isdisjoint(output_of(code).split())


@pytest.mark.slow
def test_generating_and_checking_do_without_numba(tiny):
    lto.write_plan(lto.solve(lto.read_instance(tiny), method="greedy"), "plan")
    code = (
        "import sys; from lto.cli import main; "
        "assert main(['generate', 'size=small-tight', 'out=new', 'track=false']) == 0; "
        "assert main(['check', 'tiny', 'plan']) == 0; "
        "print(*sys.modules)"
    )
    assert "numba" not in output_of(code).split()
