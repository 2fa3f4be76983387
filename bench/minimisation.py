"""The minimisation routine alone, on the points of minimise.c.

moocore's filter is not run. The targets are times that were recorded for it on two cores, so the
verdicts hold only for such a machine. docs/performance.md has both side by side.
"""
import subprocess

from setting import Setting, seconds_text

# The shape, the rows, the columns, and moocore's seconds.
CASES = [("uniform", 1000000, 3, 0.45), ("uniform", 1000000, 5, 1.06),
         ("plane", 1000000, 3, 1.7), ("plane", 100000, 5, 0.51)]


def run(setting: Setting) -> None:
    table = []
    for shape, rows, columns, recorded in CASES:
        words = subprocess.check_output([setting.build / "bench" / "bench_minimise", shape,
                                         str(rows), str(columns)], text=True).split()
        kept, seconds = int(words[words.index("kept") - 1]), float(words[-2]) / 1000
        table.append([shape, f"{rows:,}", str(columns), f"{kept:,}", seconds_text(seconds)])
        setting.judge(f"{rows:,} points in {columns} dimensions, {shape}: within moocore's "
                      f"recorded {recorded} s", seconds_text(seconds), seconds < recorded)
    setting.print_table("Minimisation", ["Shape", "Points", "Dimensions", "Kept", "Processor time"],
                        table)
