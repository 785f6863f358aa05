"""Time and peak memory of ``lto import``, by format and by the number of order lines.

Each export has eight columns, about three lines an order, and a SKU for every 20 lines.
"""

import argparse
from collections.abc import Callable
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from experiments.benchmarks.commands import measure_command
from lto.files.tables.table import write_table
from lto.launching.terminal import show_table

LINES_PER_ORDER = 3
LINES_PER_SKU = 20

COLUMNS = ("format", "lines", "seconds", "peak_mb")
# By format, which is also the file's suffix.
WRITERS: dict[str, Callable[..., object]] = {
    "csv": pd.DataFrame.to_csv,
    "csv.gz": pd.DataFrame.to_csv,
    "parquet": pd.DataFrame.to_parquet,
    "xlsx": pd.DataFrame.to_excel,
}


def export(lines: int) -> pd.DataFrame:
    """So many made-up order `lines`, as a shop's system would export them."""
    rng = np.random.default_rng(0)
    orders = np.sort(rng.integers(lines // LINES_PER_ORDER, size=lines))
    # Squaring makes the SKUs with low numbers the popular ones.
    sku_count = lines // LINES_PER_SKU
    skus = pd.Series((sku_count * rng.random(lines) ** 2).astype(int))
    return pd.DataFrame(
        {
            "Order No": 500_000 + orders,
            "Item Code": "S" + skus.astype(str),
            "Description": "Article number " + skus.astype(str),
            "Qty": rng.geometric(0.6, lines),
            "Order Date": pd.Timestamp("2026-03-02") + pd.to_timedelta(orders, "s"),
            "Unit Price": 0.99 + skus % 50,
            "Customer": orders % 10_000,
            "Country": "Netherlands",
        }
    )


def main() -> None:
    """Import an export of each format and length, and write ``importing.csv``."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", nargs="+", type=int, default=[100_000, 1_000_000])
    parser.add_argument("--formats", nargs="+", choices=WRITERS, default=list(WRITERS))
    parser.add_argument("--out", type=Path, default=Path("outputs/importing"))
    options = parser.parse_args()

    rows = []
    with TemporaryDirectory() as folder:
        for file_format, lines in product(options.formats, options.lines):
            file = Path(folder, f"orders.{file_format}")
            WRITERS[file_format](export(lines), file, index=False)
            cost = measure_command("import", str(file), "out=instance", folder=file.parent)
            rows.append((file_format, lines, cost.seconds, cost.peak_mb))

    options.out.mkdir(parents=True, exist_ok=True)
    write_table(options.out / "importing.csv", COLUMNS, rows)
    show_table(COLUMNS, rows)


if __name__ == "__main__":
    main()
