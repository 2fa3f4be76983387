"""Time and memory at one size and at ten times that size.

Each kind of input is a function that writes it, at a size, and returns qrm's arguments for it.
`check` loads, instantiates and finds the symmetries, and does not search.
"""
import json
import random
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from measure import Front
from setting import KNAPSACK, MAPPING, VIDEO, Setting, cost_text, figure

Arguments = list[str | Path]

LINEAR = 15  # the most that ten times the input may cost and still count as about linear


def written(path: Path, text: str) -> Path:
    path.write_text(text, encoding="utf-8")
    return path


def hospital(folder: Path, stream_count: int, platform_count: int) -> Arguments:
    data = json.loads((VIDEO / "hospital70.json").read_text(encoding="utf-8"))
    for row in data["streams"]:
        row["count"] = row["count"] * stream_count // 70
    data["platforms"][0]["count"] = platform_count
    return [MAPPING, "--data", written(folder / "data.json", json.dumps(data))]


def streams(folder: Path, size: int) -> Arguments:
    """One platform short of what the full rates need, so that the front stays small."""
    return hospital(folder, size, (size * 13 - 1) // 28)


def platforms(folder: Path, size: int) -> Arguments:
    return hospital(folder, 70, size)


def table_rows(folder: Path, size: int) -> Arguments:
    draw = random.Random(size)
    items: list[dict[str, Any]] = [
        {"name": f"i{i}"} | {field: draw.randrange(1, 300) for field in ("weight", "v1", "v2")}
        for i in range(size)]
    data = {"capacity": 75 * size, "items": items}
    return [KNAPSACK, "--data", written(folder / "data.json", json.dumps(data))]


def model_text(folder: Path, size: int) -> Arguments:
    parts = [f"component Part{i} {{ parameter Level level quality natural gain from {i} * level }}"
             for i in range(size)]
    uses = [f"contains Part{i} part{i} {{ gain >= {i} }}" for i in range(size)]
    lines = ["typedef Level integer in 1..4", *parts, "main component Whole {", *uses,
             "quality natural gain from part1.gain }"]
    return [written(folder / "model.qrml", "\n".join(lines))]


def points(folder: Path, size: int) -> Arguments:
    return [written(folder / "model.qrml", f"""
        typedef Share integer in 1..{size}
        component Split {{ quality Share mine quality natural yours from {size} - mine }}""")]


def csv_rows(folder: Path, size: int) -> Arguments:
    draw = random.Random(size)
    rows = (f"design{i},{draw.random():.6f},{draw.random():.6f},{draw.random():.6f}\n"
            for i in range(size))
    return [written(folder / "rows.csv", "name,a,b,c\n" + "".join(rows)),
            "--maximize", "a", "--maximize", "b", "--minimize", "c"]


# What grows, from which size, the command, and whether that must grow about linearly.
WORK: list[tuple[str, Callable[[Path, int], Arguments], int, str, bool]] = [
    ("streams", streams, 700, "check", True),
    ("streams", streams, 70, "explore --engine explicit", False),
    ("streams", streams, 70, "explore --engine symbolic", False),
    ("platforms", platforms, 3000, "check", True),
    ("platforms", platforms, 40, "explore --engine explicit", False),
    ("platforms", platforms, 40, "explore --engine symbolic", False),
    ("table rows", table_rows, 3000, "check", True),
    ("table rows", table_rows, 3000, "export --to json", True),
    ("components", model_text, 3000, "check", True),
    ("points", points, 10000, "explore --engine explicit --format json", True),
    ("CSV rows", csv_rows, 100000, "minimize", True),
]


def unread(_: str) -> Front:
    return []


def run(setting: Setting) -> None:
    rows = []
    for what, write, size, command, linear in WORK:
        verb, *flags = command.split()
        if "--engine" in flags and flags[1] not in setting.engines:
            continue
        with tempfile.TemporaryDirectory() as folder:
            small, large = (
                setting.measure(f"{count} {what}, {command}",
                                setting.qrm(verb, *write(Path(folder), count), *flags, read=unread))
                for count in (size, 10 * size))
        finished = small.finished and large.finished
        time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
        factors = [figure(time), figure(memory)] if finished else ["", ""]
        rows.append([f"{size:,} {what}", command, cost_text(small), cost_text(large), *factors])
        if linear:
            setting.judge(f"10 times the {what}: {verb} costs at most {LINEAR} times as much",
                          f"time {factors[0]}, memory {factors[1]}" if finished else "no answer",
                          finished and max(time, memory) <= LINEAR)
    setting.print_table("Growth", ["Input", "Command", "At that size", "At 10 times", "Time factor",
                                   "Memory factor"], rows, text_columns=2)
