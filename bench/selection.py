"""One point in place of the front: a run-time manager's latency, and `select` on 24 streams."""
import subprocess

import peers
from fronts import CAP
from measure import Result
from setting import MAPPING, VIDEO, Setting, cost_text, seconds_text

DATA = VIDEO / "distinct24.json"
BEST_WORST_RATE = 30


def run_latency(setting: Setting) -> None:
    program = setting.build / "bench" / "bench_latency"
    done = subprocess.run([program, MAPPING, VIDEO / "paper7.json"], capture_output=True, text=True)
    if done.returncode != 0:
        setting.faults.append(f"latency: {done.stderr.strip()}")
        return
    points, median, slowest = done.stdout.split()
    if points != "3":
        setting.faults.append(f"latency: paper7 has 3 points, not {points}")
    setting.print_table("From a loaded model, through the library",
                        ["Instance", "Points", "Median", "Slowest"],
                        [["paper7", points, seconds_text(float(median)),
                          seconds_text(float(slowest))]])
    setting.judge("paper7: explicit within 1 ms from a loaded model", seconds_text(float(median)),
                  float(median) <= 0.001)


def worst_rate(result: Result) -> int | None:
    return min((int(rate) for point in result.front for _, rate in point), default=None)


def run_select(setting: Setting) -> None:
    commands = {engine: setting.qrm("select", MAPPING, "--data", DATA, "--engine", engine,
                                    "--maximize", "min(rate)", "--format", "csv")
                for engine in setting.engines}
    if "clingo" in setting.tools:
        commands["clingo"] = peers.clingo_best_worst_rate(DATA)
    results = {}
    for tool, command in commands.items():
        result = results[tool] = setting.measure(f"select, {tool}", command)
        result.front = [frozenset(cell for cell in point if cell[0].startswith("rate["))
                        for point in result.front]
        if result.finished and worst_rate(result) != BEST_WORST_RATE:
            setting.faults.append(f"select: {tool} gives a worst rate of {worst_rate(result)}")
            result.failure = "wrong point"
    setting.print_table("A Pareto-optimal point of distinct24 with the best worst rate",
                        ["Tool", "Worst rate", "Cost"],
                        [[tool, str(worst_rate(result) or ""), cost_text(result)]
                         for tool, result in results.items()])
    if len(setting.engines) == 2:
        both = sorted((results[engine] for engine in setting.engines),
                      key=lambda result: (not result.finished, result.seconds))
        for which, result, seconds in zip(("one engine", "the other"), both, (CAP / 10, CAP)):
            setting.judge(f"distinct24: select by {which} within {seconds:g} s and 1 GB",
                          cost_text(result),
                          result.finished and result.seconds <= seconds and result.megabytes < 1024)
