"""Times whole processes under a cap.

The first run is under GNU time, for its peak memory, and its output is the one that is checked.
Where that run is short it only warms the caches, since the wrapper would show in the figure.
"""
import contextlib
import csv
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import IO

Point = frozenset[tuple[str, str]]  # each column with its cell
Front = list[Point]

SHORT = 0.5  # seconds
KILLED = (-9, 137)


@dataclass
class Command:
    argv: list[str]
    read: Callable[[str], Front]  # the points in its output
    talk: Callable[[IO[str], IO[str]], str] = lambda ask, answer: answer.read()
    answers: tuple[int, ...] = (0, 1)  # the exit codes of a run that finished


@dataclass
class Result:
    seconds: float
    megabytes: float
    capped: bool
    failure: str  # empty unless it ended by itself with no answer
    front: Front
    messages: str

    @property
    def finished(self) -> bool:
        return not self.capped and not self.failure


def read_csv(text: str) -> Front:
    return [frozenset(row.items()) for row in csv.DictReader(text.splitlines())]


@dataclass
class Stopwatch:
    cap: float  # seconds for one run
    runs: int

    def run(self, command: Command, wrapper: list[str]) -> tuple[float, int, str, str]:
        """The seconds, exit code, output and messages of one run."""
        output = ""
        with tempfile.TemporaryFile("w+", encoding="utf-8") as messages:
            # Before the clock starts, or starting its thread would show in a short run.
            guard = threading.Timer(self.cap + (1 if wrapper else 0), lambda: process.kill())
            guard.daemon = True
            guard.start()
            start = time.perf_counter()
            process = subprocess.Popen(wrapper + command.argv, stdin=subprocess.PIPE,
                                       stdout=subprocess.PIPE, stderr=messages, encoding="utf-8")
            assert process.stdin and process.stdout
            # A process that is killed at the cap breaks off in the middle of the conversation.
            with contextlib.suppress(BrokenPipeError, IndexError), process.stdin:
                output = command.talk(process.stdin, process.stdout)
            code = process.wait()
            seconds = time.perf_counter() - start
            guard.cancel()
            process.stdout.close()
            messages.seek(0)
            return seconds, code, output, messages.read()

    def measure(self, command: Command) -> Result:
        """The median of the runs. No further run starts once they have taken the cap together."""
        with tempfile.NamedTemporaryFile() as report:
            seconds, code, output, messages = self.run(command, [
                "/usr/bin/time", "--format=%M", f"--output={report.name}",
                "timeout", "--foreground", "--signal=KILL", str(self.cap)])
            megabytes = int(Path(report.name).read_text().split()[-1]) / 1024
        if code in KILLED and seconds >= self.cap:
            return Result(self.cap, megabytes, True, "", [], messages)
        if code not in command.answers:
            return Result(seconds, megabytes, False, f"exit {code}", [], messages)
        times = [seconds] if seconds >= SHORT else []
        while len(times) < self.runs and sum(times) + seconds < self.cap:
            again, code, _, _ = self.run(command, [])
            if code not in command.answers + KILLED:
                return Result(again, megabytes, False, f"exit {code} on a later run", [], messages)
            times.append(again)
        return Result(statistics.median(times or [seconds]), megabytes, False, "",
                      command.read(output), messages)
