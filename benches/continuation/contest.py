"""Canard's whole search against the sum of AUTO's runs for the same branches."""

import json
import math
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median

from .auto import Auto
from .runs import Points, Problem
from .timing import Seconds, launch

ROOT = Path(__file__).resolve().parents[2]
REPEATS = 5
# A slow program is not repeated once it has taken this long.
PATIENCE = 5.0
# A point further than this from its reference is some other point.
MISSED = 1e-3

Tool = Callable[[], tuple[Points, Seconds]]


def build_canard() -> Path:
    command = ["cargo", "build", "--release", "--bin", "canard"]
    command.append("--message-format=json")
    output = subprocess.check_output(command, cwd=ROOT, text=True)
    messages = [json.loads(line) for line in output.splitlines()]
    built = [message for message in messages if message.get("executable")]
    return Path(built[-1]["executable"])


def canard_diagram(problem: Problem, binary: Path) -> tuple[Points, Seconds]:
    command = [str(binary.resolve()), "branches", str(problem.model)]
    command += ["--param", problem.parameter]
    command += ["--range", f"{problem.low}..{problem.high}"]
    output, seconds = launch(command)
    points: Points = {}
    for point in json.loads(output)["points"]:
        points.setdefault(point["kind"], []).append(point["value"])
    return points, seconds


def auto_diagram(auto: Auto) -> tuple[Points, Seconds]:
    points: Points = {}
    total = Seconds()
    for run in auto.problem.runs:
        found, seconds = auto.follow(run)
        total += seconds
        for kind, values in found.items():
            points.setdefault(kind, []).extend(values)
    return points, total


def errors(found: Points, references: Points) -> Iterator[float]:
    """The relative distance from each reference to the nearest point of its kind."""
    for kind, values in references.items():
        for reference in values:
            distances = [abs(value / reference - 1) for value in found.get(kind, [])]
            yield min(distances, default=math.inf)


def accuracy(problem: Problem, found: Points) -> list[str]:
    every = [error for run in problem.runs for error in errors(found, run.points)]
    hits = [error for error in every if error < MISSED]
    return [f"{len(hits)} of {len(every)}", f"{max(hits, default=math.nan):.1e}"]


def race(tools: dict[str, Tool]) -> dict[str, tuple[Points, Seconds]]:
    """Median times. The tools take turns, so that a busy host slows them alike."""
    points: dict[str, Points] = {}
    times: dict[str, list[Seconds]] = {name: [] for name in tools}
    for _ in range(REPEATS):
        for name, tool in tools.items():
            if sum(times[name], Seconds()).wall < PATIENCE:
                points[name], seconds = tool()
                times[name].append(seconds)
    return {name: (points[name], medians(times[name])) for name in tools}


def medians(times: list[Seconds]) -> Seconds:
    wall = median(seconds.wall for seconds in times)
    processor = median(seconds.processor for seconds in times)
    return Seconds(wall, processor)


def rows(problem: Problem, binary: Path) -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        ours = partial(canard_diagram, problem, binary)
        theirs = partial(auto_diagram, Auto(problem, Path(folder)))
        results = race({"Canard": ours, "AUTO": theirs})
    _, our_seconds = results["Canard"]
    title = f"{problem.name}, {problem.parameter} in {problem.low}..{problem.high}"
    for name, (points, seconds) in results.items():
        label = title if name == "Canard" else ""
        figures = [f"{1e3 * seconds.wall:.0f}", f"{1e3 * seconds.processor:.0f}"]
        figures.append(f"{seconds.wall / our_seconds.wall:.2f}")
        yield [label, name, *accuracy(problem, points), *figures]


def print_table(problems: list[Problem], binary: Path) -> None:
    print("| Diagram | Tool | Points | Worst error | ms | Processor ms | ÷ Canard |")
    print("|---|---|---|---|--:|--:|--:|")
    for problem in problems:
        for row in rows(problem, binary):
            print("|", " | ".join(row), "|", flush=True)


def print_references(problems: list[Problem]) -> None:
    for problem in problems:
        with tempfile.TemporaryDirectory() as folder:
            auto = Auto(problem, Path(folder))
            for run in problem.runs:
                points, _ = auto.follow(replace(run, settings=run.settings.refined()))
                print(f"{problem.name}, {run.name}: {points}", flush=True)
