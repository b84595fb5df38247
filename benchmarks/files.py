"""Times the import of large parts lists, and a large PDF.

python benchmarks/files.py
"""

import tempfile
import time
import tracemalloc
from pathlib import Path

from series import series_data, series_project

import core
from core.files.sheets.writing import write_sheets
from main import main


def seconds(work, *arguments):
    started = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - started


if __name__ == "__main__":
    folder = Path(tempfile.mkdtemp())
    for suffix, count in ((suffix, count) for suffix in ("csv", "xlsx") for count in (1_000, 10_000)):
        rows = [[f"Block {n // 3}", f"P-{n}", 40_000 + n, 12.5 + n, 3.25, 4] for n in range(count)]
        write_sheets(
            path := folder / f"list.{suffix}", {"Parts": [["Block", "Part", "MTBF", "Cost", "Weight", "Max"], *rows]}
        )
        taken = seconds(core.import_parts, path)
        tracemalloc.start()
        core.import_parts(path)
        print(f"{count:6,} rows of {suffix}: {taken:.2f} s, {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB")
        tracemalloc.stop()
    core.save(core.Project.from_dict(series_project(*series_data(200, 2))), folder / "large.json")
    taken = seconds(main, ["report", str(folder / "large.json"), "-o", str(folder / "large.pdf")])
    print(f"A PDF of 200 blocks, solving and loading Qt included: {taken:.2f} s")
