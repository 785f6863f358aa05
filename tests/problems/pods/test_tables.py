import json
from pathlib import Path

import pytest

import lto
from lto.files.output.atomic import replacing_folder
from lto.problems.pods.instance import Station, Terms
from tests.problems.pods.builders import random_warehouse, warehouse
from tests.support.inputs import edited_folder

TINY = warehouse({"P": {"a": 2}, "Q": {"b": 1}}, {"O": {"a": 2, "b": 1}})


@pytest.fixture
def folder():
    lto.write_instance(TINY, "tiny")
    return Path("tiny")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_instances_and_plans_read_back_as_written(seed):
    instance = random_warehouse(seed)
    lto.write_instance(instance, "instance")
    assert lto.read_instance("instance") == instance

    result = lto.solve(instance, method="greedy", seed=seed)
    lto.write_plan(result, "plan")
    assert lto.read_plan(instance, "plan") == result.plan

    summary = json.loads(Path("plan/summary.json").read_text())
    about = {"format": 1, "problem": "pods", "method": "greedy", "seed": seed}
    assert summary.items() >= {**about, "objective": result.objective}.items()
    assert (summary["bound"], summary["gap"]) == (result.bound, result.gap)
    assert summary["bound"] >= summary["objective"]


def test_ids_stay_text_and_never_start_a_formula():
    ids = ["007", "1E5", "NA", "=1+1", "-4", "@x", "+", 'a,"b"', "é\nü", "${x}", "'quoted"]
    one_unit_each = {name: {name: 1} for name in ids}
    stations = {"=W": Station(x_m=-5, y_m=10, open_orders=1)}
    instance = warehouse(one_unit_each, one_unit_each, stations, periods=6)
    lto.write_instance(instance, "instance")
    assert lto.read_instance("instance") == instance
    lto.write_plan(lto.solve(instance, method="greedy"), "plan")
    assert {pick.order for pick in lto.read_plan(instance, "plan").picks} == set(ids)
    assert "'=1+1,'=1+1,'=1+1,'=W," in Path("plan/picks.csv").read_text()
    assert "'=W,-5,10" in Path("instance/stations.csv").read_text()


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("order,sku,quantity\nO,a,1\nO,b,1\nO,a,1", "utf-8"),
        ("order,sku,quantity\r\nO,a,2.0\r\n\r\n,,\r\nO,b,1,\r\n", "utf-8-sig"),
        ("\n Quantity ;note;SKU;Order\r2;x;a;O\r1;;b; O\r", "utf-8"),
        ("order\tsku\tquantity\nO\ta\t2\nO\tb\t1\n", "utf-16"),
    ],
)
def test_spellings_of_a_table(folder, text, encoding):
    (folder / "orders.csv").write_bytes(text.encode(encoding))
    assert lto.read_instance(folder) == TINY


def test_an_empty_limit_is_no_limit(folder):
    settings = folder / "warehouse.yaml"
    settings.write_text(settings.read_text() + "robots:\nintersection_capacity: ''\n")
    (folder / "stations.csv").write_text("station,x_m,y_m,open_orders\nW,0,10,1\n")
    assert lto.read_instance(folder) == TINY


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("orders.csv", "quantity", "amount", "orders.csv: the column 'quantity' is missing"),
        ("orders.csv", "O,a,2", "O,a,two", "orders.csv, row 2, column quantity: 'two' is not"),
        ("orders.csv", "O,a,2", "O,a,1.5", "not a whole number"),
        ("orders.csv", "O,a,2", "O,a,-2", "negative"),
        ("orders.csv", "O,a,2", "O,a,2.000", "thousands"),
        ("orders.csv", "O,a,2", "O,a,2,000", "row 2: more cells"),
        ("orders.csv", "O,a,2", "O,a,1e30", "beyond the limit"),
        ("orders.csv", "O,a,2", "O,a", "the number is missing"),
        ("orders.csv", "O,a,2", ",a,2", "column order: the id is missing"),
        ("orders.csv", "O,a,2", '"O,a,2', "orders.csv, row"),
        ("inventory.csv", "Q,b", "X,b", "row 3, column pod: 'X' is not in pods.csv"),
        ("pods.csv", "Q,", "P,", "row 3, column pod: 'P' is repeated"),
        ("pods.csv", "Q,0", "Q,nan", "'nan' is not a number"),
        ("stations.csv", "W,", "home,", "called 'home'"),
        ("stations.csv", "W,0,10,1,", "", "there is no station"),
        ("warehouse.yaml", "pick_s", "pik_s", "unknown key 'pik_s'; did you mean 'pick_s'"),
        ("warehouse.yaml", "pick_s: 5\n", "", "the key 'pick_s' is missing"),
        ("warehouse.yaml", "pick_s: 5", "pick_s: -5", "pick_s: input should be greater"),
        ("warehouse.yaml", "pick_s: 5", "pick_s: .nan", "pick_s: input should be"),
        ("warehouse.yaml", "periods: 4", "periods: yes", "periods: expected a number"),
        ("warehouse.yaml", "x_m: [0, 10]", "x_m: [10, 0]", "ascending"),
        ("warehouse.yaml", "x_m: [0, 10]", "x_m: [0", "warehouse.yaml: while parsing"),
        ("stations.csv", "queue_places", "queue_place", "did you mean 'queue_places'"),
        ("warehouse.yaml", "pod_s: 5", "pod_s: 5\npod_s: 6", "the key 'pod_s' is repeated"),
        ("warehouse.yaml", "period_s: 30", "period_s: 1,234", "1,234 is ambiguous"),
        ("warehouse.yaml", "period_s: 30", "period_s: 1:30", "period_s: input should be"),
        ("warehouse.yaml", "x_m: [0, 10]", "x_m: [0,5, 10]", "0,5 is ambiguous in a list"),
        ("warehouse.yaml", "x_m: [0, 10]", "x_m: &loop [*loop]", "expands to more than"),
        ("warehouse.yaml", "x_m: [0, 10]", "x_m: " + "[" * 999, "nested too deeply"),
        ("warehouse.yaml", "format: 1", "format: 2", "format 2 is newer"),
        ("warehouse.yaml", "problem: pods", "problem: pod", "did you mean 'pods'"),
    ],
)
def test_bad_input_is_named(file, old, new, message):
    folder = edited_folder(TINY, file, old, new)
    with pytest.raises(lto.InputError, match=message):
        lto.read_instance(folder)


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"", "empty"), (b"\xef\xbb\xbforder\n\xe9", "line 2"), (b"a\0b\0", "not text")],
)
def test_unreadable_files_are_named(folder, content, message):
    (folder / "orders.csv").write_bytes(content)
    with pytest.raises(lto.InputError, match=f"orders.csv.*{message}"):
        lto.read_instance(folder)


def test_a_failed_write_leaves_the_earlier_output(folder):
    before = sorted(Path().rglob("*"))

    def write_half():
        with replacing_folder(folder, [path.name for path in folder.iterdir()]) as draft:
            (draft / "orders.csv").write_text("half")
            raise OSError("disk full")

    with pytest.raises(OSError, match="disk full"):
        write_half()
    assert sorted(Path().rglob("*")) == before
    assert lto.read_instance(folder) == TINY


def test_an_optional_limit_is_not_lost_to_a_space_in_its_header(folder):
    (folder / "stations.csv").write_text("Station,X m,Y m,Open orders,Queue places\nW,0,0,3,2\n")
    assert lto.read_instance(folder).stations["W"].queue_places == 2


def test_terms_stand_on_one_row_or_on_all_and_are_written_only_if_there_are_any(folder):
    assert (folder / "orders.csv").read_text().startswith("order,sku,quantity\n")
    (folder / "orders.csv").write_text(
        "order;sku;quantity;Priority;Due period\nO;a;2;;99\nO;b;1;-1,5;99\nN;a;1;0;\n"
    )
    instance = lto.read_instance(folder)
    assert instance.terms == {"O": Terms(due_period=99, priority=-1.5)}
    lto.write_instance(instance, "again")
    assert lto.read_instance("again") == instance


@pytest.mark.parametrize(
    ("column", "cells", "message"),
    [
        ("due_period", (3, 4), "row 3, column due_period: order 'O' has 3 on an earlier row"),
        ("release_period", (-1, ""), "row 2, column release_period: -1 is negative"),
        ("due_period", (1.5, ""), "not a whole number"),
        ("priority", ("nan", ""), "not a number"),
        ("due", (3, 3), "unknown column 'due'; did you mean 'due_period'"),
        ("Release time", (3, 3), "did you mean 'release_period'"),
        ("priorty", (3, 3), "did you mean 'priority'"),
    ],
)
def test_bad_terms_are_named(folder, column, cells, message):
    first, second = cells
    text = f"order,sku,quantity,{column}\nO,a,2,{first}\nO,b,1,{second}\n"
    (folder / "orders.csv").write_text(text)
    with pytest.raises(lto.InputError, match=message):
        lto.read_instance(folder)


def test_a_total_row_is_no_station_and_no_order(folder):
    with (
        (folder / "stations.csv").open("a") as stations,
        (folder / "orders.csv").open("a") as orders,
    ):
        stations.write("Total,0,10,1,\n")
        orders.write("TOTAL,,3\n")
    assert lto.read_instance(folder) == TINY


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("period_s: 30", "period_s: 30,0"),
        ("period_s: 30", "period_s: 030"),
        ("period_s: 30", "period_s:\t3e1"),
        ("period_s: 30", "period_s\u00a0:\u00a0'30'"),
        ("format: 1", "format: '1'"),
        ("[0, 10]\nstreets_y_m: [0, 10]", "&both [0,10]\nstreets_y_m: *both"),
    ],
)
def test_spellings_of_the_settings(old, new):
    folder = edited_folder(TINY, "warehouse.yaml", old, new)
    assert lto.read_instance(folder) == TINY


def test_aliases_that_multiply_are_refused(folder):
    lines = ["k0: &k0 [1]"]
    for level in range(1, 13):
        aliases = ", ".join([f"*k{level - 1}"] * 9)
        lines.append(f"k{level}: &k{level} [{aliases}]")
    (folder / "warehouse.yaml").write_text("\n".join(lines))
    with pytest.raises(lto.InputError, match=r"warehouse\.yaml: it expands to more than"):
        lto.read_instance(folder)
