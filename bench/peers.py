"""The peers: Z3's Pareto mode and clingo, on encodings written for the one problem.

Both get order literals for the rates, pseudo-Boolean budgets, and symmetry breaking for platforms
and for copies of a stream. Making the encoding is not counted in their time.
"""
import json
import re
from pathlib import Path
from typing import IO

from measure import Command, Front, Point
from scenario import Platform, Scenario, read_scenario

HERE = Path(__file__).resolve().parent
VALUES = ("v1", "v2", "v3", "v4")


def at_most(limit: int, terms: list[tuple[int, str]]) -> str:
    weights = " ".join(str(weight) for weight, _ in terms)
    return f"(assert ((_ pble {limit} {weights}) {' '.join(term for _, term in terms)}))"


def smt_streams(scenario: Scenario) -> list[str]:
    lines = []
    for s, stream in enumerate(scenario.streams):
        lowest, *higher = stream.steps
        value = str(lowest)
        for below, rate in zip(stream.steps, higher):
            lines.append(f"(declare-const atleast{s}_{rate} Bool)")
            if below != lowest:
                lines.append(f"(assert (=> atleast{s}_{rate} atleast{s}_{below}))")
            if stream.twin is not None:
                lines.append(f"(assert (=> atleast{stream.twin}_{rate} atleast{s}_{rate}))")
            value = f"(ite atleast{s}_{rate} {rate} {value})"
        hosts = [f"on{s}_{p}" for p in range(len(scenario.platforms))]
        lines += [f"(declare-const {host} Bool)" for host in hosts]
        lines += [f"(assert (or {' '.join(hosts)}))", at_most(1, [(1, host) for host in hosts]),
                  f"(define-fun objective{s} () Int {value})"]
    return lines


def smt_platform(scenario: Scenario, p: int, platform: Platform) -> list[str]:
    lines = []
    streams = list(enumerate(scenario.streams))
    for field, limit in platform.offer.items():
        terms = [(stream.need[field], f"on{s}_{p}") for s, stream in streams]
        if field == "comp":
            terms += [(extra, f"(and on{s}_{p} atleast{s}_{rate})") for s, stream in streams
                      for rate, extra in stream.steps.items() if extra]
        lines.append(at_most(limit, terms))
    if platform.twin is not None:
        # allowed{s}_{p}: a stream before s runs on the twin before p.
        lines.append(f"(define-fun allowed0_{p} () Bool false)")
        lines += [f"(assert (=> on{s}_{p} allowed{s}_{p}))"
                  f"(define-fun allowed{s + 1}_{p} () Bool"
                  f" (or allowed{s}_{p} on{s}_{platform.twin}))" for s, _ in streams]
    return lines


def z3_pareto(lines: list[str], columns: list[str], zeros: list[str]) -> Command:
    """Z3 maximising objective0, objective1 and so on, asked for points until it has no more."""
    names = [f"objective{i}" for i in range(len(columns))]
    script = ["(set-option :opt.priority pareto)", *lines, *(f"(maximize {n})" for n in names)]

    def talk(ask: IO[str], answer: IO[str]) -> str:
        print(*script, "(check-sat)", sep="\n", file=ask, flush=True)
        points = []
        while (verdict := answer.readline()) == "sat\n":
            print(f"(get-value ({' '.join(names)}))(check-sat)", file=ask, flush=True)
            points.append(" ".join(answer.readline().split()[1].rstrip(")") for _ in names))
            # With one objective, Z3 gives the same optimum for ever.
            if len(names) == 1:
                break
        return "\n".join(points) if verdict in ("sat\n", "unsat\n") else verdict

    def read(output: str) -> Front:
        return [frozenset([*zip(columns, line.split()), *((zero, "0") for zero in zeros)])
                for line in output.splitlines()]

    return Command(["z3", "-in"], read, talk=talk)


def z3_mapping(data: Path) -> Command:
    scenario = read_scenario(data)
    lines = smt_streams(scenario)
    for p, platform in enumerate(scenario.platforms):
        lines += smt_platform(scenario, p, platform)
    return z3_pareto(lines, [stream.column for stream in scenario.streams], [])


def z3_knapsack(data: Path) -> Command:
    instance = json.loads(data.read_text(encoding="utf-8"))
    items = instance["items"]
    columns = [value for value in VALUES if any(item.get(value) for item in items)]

    def total(field: str) -> str:
        return "(+ 0 " + " ".join(f"(* {item.get(field, 0)} x{i})"
                                  for i, item in enumerate(items)) + ")"

    lines = [f"(declare-const x{i} Int)(assert (<= 0 x{i} 1))" for i in range(len(items))]
    lines.append(f"(assert (<= {total('weight')} {instance['capacity']}))")
    lines += [f"(define-fun objective{i} () Int {total(value)})" for i, value in enumerate(columns)]
    return z3_pareto(lines, columns, [value for value in VALUES if value not in columns])


def facts(scenario: Scenario) -> list[str]:
    lines = []
    for s, stream in enumerate(scenario.streams):
        rates = list(stream.steps)
        lines.append(f"stream({s}). lowest({s},{rates[0]}).")
        lines += [f"need({s},{field},{need})." for field, need in stream.need.items()]
        lines += [f"step({s},{below},{rate},{stream.steps[rate]})."
                  for below, rate in zip(rates, rates[1:])]
        if stream.twin is not None:
            lines.append(f"stream_twin({stream.twin},{s}).")
    for p, platform in enumerate(scenario.platforms):
        lines.append(f"platform({p}).")
        lines += [f"offer({p},{field},{limit})." for field, limit in platform.offer.items()]
        if platform.twin is not None:
            lines.append(f"platform_twin({platform.twin},{p}).")
    return lines


def clingo(data: Path, rules: list[str], models: int) -> Command:
    scenario = read_scenario(data)

    def talk(ask: IO[str], answer: IO[str]) -> str:
        print(*facts(scenario), *rules, sep="\n", file=ask)
        ask.close()
        return answer.read()

    def point(atoms: str) -> Point:
        ascending = sorted((int(rate), int(s)) for s, rate in re.findall(r"(\d+),(\d+)", atoms))
        return frozenset({scenario.streams[s].column: str(rate) for rate, s in ascending}.items())

    def read(output: str) -> Front:
        return [point(line) for line in output.splitlines() if line.startswith("atleast")]

    return Command(["clingo", str(HERE / "mapping.lp"), "-", "--heuristic=Domain",
                    "--enum-mode=domRec", "--verbose=0", f"--models={models}"],
                   read, talk=talk, answers=(10, 20, 30))


def clingo_mapping(data: Path) -> Command:
    return clingo(data, [], models=0)


def clingo_best_worst_rate(data: Path) -> Command:
    """The first answer is Pareto-optimal, and has the best worst rate: that is decided first."""
    return clingo(data, ["reaches(S,R) :- step(_,_,R,_), atleast(S,Own), Own >= R.",
                         "worst(R) :- step(_,_,R,_), reaches(S,R) : stream(S).",
                         "#heuristic worst(R) : step(_,_,R,_). [2,true]"], models=1)
