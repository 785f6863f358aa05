"""The warehouse around an export: the user's own parts, the generated ones, and the command."""

import json
import random
import shlex
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import lto
from lto.problems.geometry import Point
from lto.problems.pods.instance import Station
from tests.support.inputs import imported
from tests.support.spellings import parquet, workbook

EXPORT = "Order,Item,Qty,Bin\n1,a,2,B1\n1,b,1,B2\n2,a,3,B3\n"
LARGE_LINE = 12


def by_sku(holders):
    units = Counter()
    for held in holders.values():
        units.update(held)
    return units


def random_export(seed, lines):
    rng = random.Random(seed)
    rows = ["order,sku,quantity"]
    for _ in range(lines):
        order = rng.randrange(lines // 2)
        sku = int(rng.paretovariate(0.5))
        units = rng.choice((1, 1, 2, LARGE_LINE))
        rows.append(f"O{order},S{sku},{units}")
    return "\n".join(rows)


@pytest.mark.parametrize("lines", [2, 40, 1_000, 40_000])
def test_what_is_generated_suits_the_orders(lines):
    instance, _ = imported(random_export(seed=lines, lines=lines))
    demand = by_sku(instance.orders)
    assert by_sku(instance.inventory) >= demand

    copies = Counter(sku for pod_stock in instance.inventory.values() for sku in pod_stock)
    assert max(copies.values()) <= 30
    for order in instance.orders.values():
        assert all(copies[sku] >= 3 for sku, units in order.items() if units >= LARGE_LINE)

    periods = instance.warehouse.periods
    stations = len(instance.stations)
    assert len({station.point for station in instance.stations.values()}) == stations
    if lines < 40_000:
        assert 4 * periods * stations > demand.total()
    else:
        assert (periods, stations) == (960, 20)


def test_the_seed_decides_what_is_generated():
    export = random_export(seed=0, lines=200)
    first, again, other = (imported(export, seed=seed) for seed in (1, 1, 2))
    assert first == again != other


def test_the_horizon_holds_the_largest_order_and_the_last_release():
    large, _ = imported("order,sku,qty\n1,a,1000\n2,a,1")
    assert large.warehouse.periods >= 200

    late, _ = imported("order,sku,qty,release_period\n1,a,1,400")
    assert 400 < late.warehouse.periods < 450

    assert "1 order is too large" in imported("order,sku,qty\n1,a,9000\n2,a,1").notes


def test_own_stock_pods_stations_and_settings():
    own_files = {
        "inventory.csv": "Shelf,Article,On hand\nA,a,4\nB,b,1\nB,a,-2\nB,c,0\n",
        "pods.csv": "Pod ID;X (cm);Y (cm)\nA;150;200\nB;2500;1400\nC;0;0\n",
        "stations.csv": "Workstation,x,y,Queue size\nPack 1,-2,3,2\n",
        "warehouse.yaml": "periods: 2880\npick_s: 2,5\nrobots: 4\n",
    }
    instance, notes = imported(EXPORT, own_files)

    assert instance.inventory == {"A": {"a": 4}, "B": {"b": 1}}
    assert instance.pods == {"A": Point(1.5, 2), "B": Point(25, 14), "C": Point(0, 0)}
    assert instance.stations == {"Pack 1": Station(x_m=-2, y_m=3, open_orders=3, queue_places=2)}
    warehouse = instance.warehouse
    assert (warehouse.periods, warehouse.pick_s, warehouse.robots) == (2880, 2.5, 4)
    assert (warehouse.streets_y_m, warehouse.intersection_capacity) == ((0, 7, 14), None)
    assert "1 row with negative stock (row 4)" in notes
    assert "more than is in stock of 1 SKU, such as 'a'" in notes
    assert "Generated stock" not in notes


def test_stock_without_pods_is_spread_and_kept_whole():
    instance, _ = imported(EXPORT, {"inventory.csv": "sku,stock\na,7\nb,1\nc,9\na,1\n"})
    assert by_sku(instance.inventory) == {"a": 8, "b": 1, "c": 9}
    assert instance.pods.keys() == instance.inventory.keys()


def test_pods_without_stock_are_filled():
    instance, _ = imported(EXPORT, {"pods.csv": "pod\nA\nB\n"})
    assert list(instance.pods) == ["A", "B"]
    assert by_sku(instance.inventory) >= by_sku(instance.orders)


def test_locations_in_the_export_become_pods_when_asked():
    assert "set columns.location" in imported(EXPORT).notes
    instance, _ = imported(EXPORT, columns={"location": "Bin"})
    assert instance.inventory == {"B1": {"a": 3}, "B2": {"b": 1}, "B3": {"a": 3}}


def test_stock_whose_ids_match_nothing_gets_a_warning():
    assert (
        "no ordered SKU is in stock" in imported(EXPORT, {"inventory.csv": "sku,qty\nA,1\n"}).notes
    )


def test_sheets_of_the_same_workbook():
    sheets = {
        "Stock": [["Bin", "SKU", "Qty"], ["A", "a", 5]],
        "Lines": [["Order", "SKU", "Qty"], [1, "a", 2]],
        "Old": [["SKU", "Qty"], ["a", 1]],
        "Stations": [["Name", "Open orders"], ["North", 5]],
        "Settings": [
            ["Key", "Value"],
            ["Pick s", 4],
            ["streets_x_m", 0, 5.5],
            ["streets_y_m", "0; 9"],
        ],
    }
    Path("all.xlsx").write_bytes(workbook(**sheets))
    instance, _ = lto.import_orders("all.xlsx")
    assert (instance.orders, instance.inventory) == ({"1": {"a": 2}}, {"A": {"a": 5}})
    assert instance.stations["North"].open_orders == 5
    warehouse = instance.warehouse
    assert (warehouse.pick_s, warehouse.streets_x_m, warehouse.streets_y_m) == (4, (0, 5.5), (0, 9))

    instance, _ = lto.import_orders("all.xlsx", inventory="all.xlsx#Old")
    assert by_sku(instance.inventory) == {"a": 1}


@pytest.mark.parametrize(
    ("own_files", "message"),
    [
        ({"pods.csv": "pod\nA\nA"}, "pods.csv, row 3, column pod: 'A' is repeated"),
        ({"pods.csv": "pod,x\nA,1"}, "needs both x_m and y_m"),
        ({"pods.csv": "pod,x,y\nA,1,"}, "row 2, column y: the number is missing"),
        (
            {"pods.csv": "pod\nA", "inventory.csv": "pod,sku,qty\nB,a,1"},
            "row 2, column pod: 'B' is not in",
        ),
        ({"inventory.csv": "sku,foo\na,1"}, "inventory.csv: no column .* quantity"),
        ({"stations.csv": "station\nhome"}, "no station may be called 'home'"),
        ({"stations.csv": "station,open_order\nW,2"}, "did you mean 'open_orders'"),
        ({"stations.csv": "station\n"}, "there is no station"),
        (
            {"warehouse.yaml": "pik_s: 3"},
            "warehouse.yaml: unknown key 'pik_s'; did you mean 'pick_s'",
        ),
        ({"warehouse.csv": "pik_s,3\npod_s,4"}, "did you mean 'pick_s'"),
        ({"warehouse.yaml": "format: 2"}, "format 2 is newer"),
    ],
)
def test_bad_own_files_are_named(own_files, message):
    with pytest.raises(lto.InputError, match=message):
        imported(EXPORT, own_files)


@pytest.mark.slow
def test_import_then_solve(command):
    rows = [["=1", "a", 2], ["=1", "b", 1], ["2", "a", 13]]
    Path("my ${export}, é.parquet").write_bytes(parquet(["Ref #, new", "2026", "Qty"], rows))
    keys = ["columns.order=Ref #, new", "columns.sku=2026", "track=false"]
    status, printed = command("import", "my ${export}, é.parquet", "out=my shift", *keys)
    assert status == 0
    advice = shlex.split(printed.splitlines()[-1].removeprefix("Next: lto"))
    assert command(*advice, "method=greedy", "track=false")[0] == 0
    assert json.loads(Path("my shift-plan/summary.json").read_text())["objective"] == 16


def test_an_import_never_replaces_its_own_input(command):
    Path("data").mkdir()
    Path("data/orders.csv").write_text(EXPORT)
    status, printed = command("import", "data/orders.csv", "out=data", "track=false")
    assert (status, "would lose orders.csv" in printed) == (2, True)
    assert Path("data/orders.csv").read_text() == EXPORT


@pytest.mark.parametrize(
    ("name", "orders"), [("picking-route", 3584), ("online-retail", 136), ("groceries", 9835)]
)
def test_the_reference_exports(shared, name, orders):
    instance, _ = lto.import_orders(shared / "orders" / f"{name}.csv")
    assert len(instance.orders) == orders


@pytest.mark.slow
def test_the_referee_reads_what_is_imported(shared):
    instance, _ = imported("order,sku,qty,priority\n-1,''=a,2,high\n'b,@c,1,\n")
    lto.write_instance(instance, "instance")
    result = lto.solve(instance, method="greedy")
    lto.write_plan(result, "plan")
    verdict = subprocess.run([sys.executable, shared / "referee.py", "instance", "plan"])
    assert (verdict.returncode, result.objective) == (0, 3)
