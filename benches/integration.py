"""Orbits and exponents beside XPPAUT, SciPy, heyoka and jitcdde."""

import json
import os
import subprocess
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import heyoka
import jitcdde
import numpy as np
import symengine
from scipy.integrate import solve_ivp

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = 2000
TOLERANCES = [10 ** (-half / 2) for half in range(4, 27)]
GROWTH_RATES = np.linspace(12, 14, 200)
# Errors are judged on these. jitcdde computes no others, and its time is scaled.
JUDGED = slice(10, None, 20)


@dataclass
class Run:
    values: Any
    seconds: float
    setup: float = 0.0


Tool = Callable[[float], Run]


@dataclass
class Work:
    name: str
    bound: float
    error: Callable[[Any], float]
    tools: dict[str, Tool]


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    began = time.perf_counter()
    return work(), time.perf_counter() - began


@cache
def executable() -> str:
    command = ["cargo", "bench", "--bench", "solvers", "--no-run"]
    command += ["--features", "internals"]
    command.append("--message-format=json")
    output = subprocess.check_output(command, cwd=ROOT, text=True)
    messages = [json.loads(line) for line in output.splitlines()]
    built = [m for m in messages if m.get("target", {}).get("name") == "solvers"]
    return str(built[-1]["executable"])


def canard(task: str, model: str, until: float, *settings: str, cores: int = 1) -> Tool:
    def run(tolerance: float) -> Run:
        command = [executable(), task, model, str(until), str(tolerance), *settings]
        threads = os.environ | {"RAYON_NUM_THREADS": str(cores)}
        output = subprocess.check_output(command, env=threads)
        return Run(**json.loads(output))

    return run


def xppaut(equations: str, until: float, method: str, delay: float = 0) -> Tool:
    def launch(total: float, tolerance: float) -> tuple[Any, float]:
        step, stride = until / SAMPLES, 1
        if method == "rk4":
            # A fixed step stands in for the tolerance, by the method's order.
            stride = round(0.3 * tolerance**-0.25) or 1
        options = (
            f"@ total={total},dt={step / stride},nout={stride},meth={method}\n"
            f"@ tol={tolerance},atol={tolerance},delay={delay}\n"
            "@ dtmin=1e-14,dtmax=10,bound=1e9,maxstor=10000\ndone\n"
        )
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "model.ode").write_text(equations + options)
            command = ["xppaut", "model.ode", "-silent"]
            _, seconds = timed(
                lambda: subprocess.run(
                    command, cwd=folder, capture_output=True, check=True
                )
            )
            return np.loadtxt(Path(folder, "output.dat"), ndmin=2)[-1], seconds

    def run(tolerance: float) -> Run:
        last, seconds = launch(until, tolerance)
        setup = min(launch(until / SAMPLES, tolerance)[1] for _ in range(3))
        is_whole = abs(last[0] - until) < 0.1 * until / SAMPLES
        return Run(last[1:] if is_whole else np.nan, seconds - setup, setup)

    return run


def relative_to(reference: Any) -> Callable[[Any], float]:
    return lambda values: float(np.max(np.abs(np.array(values) / reference - 1)))


def budworm(name: str, epsilon: float, until: float, bound: float) -> Work:
    def rates(_: float, state: Any) -> list[Any]:
        b, s = state
        fast = b * (1 - b / (9.1 * s)) - b * b / (0.66 * (s * s + b * b))
        return [fast / epsilon, s * (1 - s) - b / 10]

    start, grid = [3.0, 0.8], np.linspace(0, until, SAMPLES + 1)
    variables = heyoka.make_vars("b", "s")
    system = list(zip(variables, rates(0, variables), strict=True))

    @cache
    def compiled(tolerance: float) -> tuple[Any, float]:
        return timed(lambda: heyoka.taylor_adaptive(system, start, tol=tolerance))

    def taylor(tolerance: float) -> Run:
        integrator, setup = compiled(tolerance)
        integrator.time, integrator.state[:] = 0.0, start
        result, seconds = timed(lambda: integrator.propagate_grid(grid))
        return Run(result[-1][-1], seconds, setup)

    def scipy(tolerance: float) -> Run:
        options = {"t_eval": grid, "rtol": tolerance, "atol": tolerance / 1000}
        result, seconds = timed(
            lambda: solve_ivp(rates, (0, until), start, "LSODA", **options)
        )
        return Run(result.y[:, -1], seconds)

    wide = np.longdouble
    exact = heyoka.taylor_adaptive(system, np.array(start, dtype=wide), fp_type=wide)
    exact.propagate_until(wide(until))
    equations = (
        f"b'=(b*(1-b/(9.1*s))-b*b/(0.66*(s*s+b*b)))/{epsilon}\n"
        "s'=s*(1-s)-b/10\ninit b=3,s=0.8\n"
    )
    method = "cvode" if epsilon < 1e-3 else "83dp"
    tools = {
        "Canard": canard("orbit", "budworm", until, "α=9.1", f"ε={epsilon}"),
        "heyoka": taylor,
        f"XPPAUT ({method})": xppaut(equations, until, method),
        "SciPy (LSODA)": scipy,
    }
    return Work(name, bound, relative_to(exact.state.astype(float)), tools)


def nicholson() -> Work:
    # The reference is by the method of steps, one lag at a time.
    past: Any = np.ones_like
    state = [1.0]
    for _ in range(100):

        def rate(t: float, n: Any, past: Any = past) -> Any:
            lagged = past(t)
            return 5 * lagged * np.exp(-0.02 * lagged) - 0.3 * n

        options = {"rtol": 1e-12, "atol": 1e-12, "dense_output": True}
        piece = solve_ivp(rate, (0, 10), state, "DOP853", max_step=0.1, **options)
        past, state = piece.sol, piece.y[:, -1]

    lagged = jitcdde.y(0, jitcdde.t - 10)
    rates = [5 * lagged * symengine.exp(-0.02 * lagged) - 0.3 * jitcdde.y(0)]
    solver = jitcdde.jitcdde(rates, max_delay=10, verbose=False)
    _, setup = timed(lambda: solver.compile_C(simplify=False))

    def hermite(tolerance: float) -> Run:
        solver.purge_past()
        solver.constant_past([1.0])
        solver.set_integration_parameters(
            rtol=tolerance, atol=tolerance, first_step=1e-3, min_step=1e-14
        )
        solver.adjust_diff(1e-8)
        grid = np.linspace(0, 1000, SAMPLES + 1)[1:]
        rows, seconds = timed(lambda: [solver.integrate(t) for t in grid])
        return Run(rows[-1], seconds, setup)

    equations = "n'=5*delay(n,10)*exp(-0.02*delay(n,10))-0.3*n\nn(0)=1\ninit n=1\n"
    tools = {
        "Canard": canard("orbit", "nicholson", 1000),
        "jitcdde": hermite,
        "XPPAUT (rk4)": xppaut(equations, 1000, "rk4", delay=11),
    }
    return Work("Nicholson, t to 1000", 1e-6, relative_to(state), tools)


def exponents() -> Work:
    # In logarithms, as Canard does by itself: the population crashes deeply.
    r = symengine.Symbol("r")
    old, young = (symengine.exp(jitcdde.y(0, jitcdde.t - lag)) for lag in (1, 0.15))
    solver = jitcdde.jitcdde_lyap(
        [r * (1 - 0.25 * (1 - old) - young)],
        control_pars=[r],
        delays=[1, 0.15],
        max_delay=1,
        simplify=False,
        verbose=False,
    )
    _, setup = timed(lambda: solver.compile_C(simplify=False))

    def exponent(growth: float, tolerance: float, until: int) -> float:
        solver.purge_past()
        solver.constant_past([np.log(0.05)])
        solver.set_parameters(growth)
        solver.set_integration_parameters(
            rtol=tolerance, atol=tolerance, first_step=1e-3
        )
        solver.adjust_diff()
        local = [solver.integrate(t)[1:] for t in range(10, until + 1, 10)]
        kept = local[len(local) // 10 :]
        return float(np.average([x[0] for x, _ in kept], weights=[w for _, w in kept]))

    def hermite(tolerance: float, until: int = 2000) -> Run:
        sample = GROWTH_RATES[JUDGED]
        values, seconds = timed(
            lambda: [exponent(growth, tolerance, until) for growth in sample]
        )
        return Run(values, seconds * len(GROWTH_RATES) / len(sample), setup)

    def ours(cores: int, tolerance: float) -> Run:
        settings = [f"r={growth}" for growth in GROWTH_RATES]
        run = canard("exponents", "two-lag", 2000, *settings, cores=cores)(tolerance)
        return Run(run.values[JUDGED], run.seconds, run.setup)

    reference = np.array(hermite(1e-7, 10_000).values)
    # Near the periodic windows, chaos comes in bursts that are longer than the run.
    # No tolerance pins those exponents down, so the worst three of ten are left out.
    return Work(
        f"Two lags, {len(GROWTH_RATES)} exponents, t to 2000",
        0.03,
        lambda values: float(np.sort(np.abs(values - reference))[-4]),
        {
            "Canard": partial(ours, 1),
            "Canard, two cores": partial(ours, 2),
            "jitcdde": hermite,
        },
    )


def loosest(work: Work, tool: Tool) -> tuple[float | None, float]:
    """The tolerance and its error, or None and the least error seen.

    The next tighter tolerance must pass too, so that luck does not count.
    """
    errors = [np.inf]
    for index, tolerance in enumerate(TOLERANCES):
        try:
            errors.append(work.error(tool(tolerance).values))
        except (subprocess.CalledProcessError, jitcdde.UnsuccessfulIntegration):
            errors.append(np.inf)
        if errors[-2] <= work.bound and errors[-1] <= work.bound:
            return TOLERANCES[index - 1], errors[-2]
    return None, float(np.nanmin(errors))


def rows(work: Work) -> Iterator[list[str]]:
    ours = np.nan
    for name, tool in work.tools.items():
        label = f"{work.name}, within {work.bound:g}" if name == "Canard" else ""
        tolerance, error = loosest(work, tool)
        if tolerance is None:
            yield [label, name, "misses the bound", f"{error:.1e}", "", "", ""]
            continue
        runs, began = [tool(tolerance)], time.perf_counter()
        while time.perf_counter() - began < 1:
            runs.append(tool(tolerance))
        # Each time is a least one, so XPPAUT's start-up is taken off only after that.
        setup = min(run.setup for run in runs)
        seconds = min(run.seconds for run in runs)
        if name.startswith("XPPAUT"):
            seconds = min(run.seconds + run.setup for run in runs) - setup
        ours = seconds if name == "Canard" else ours
        figures = [f"{tolerance:.0e}", f"{error:.1e}"]
        figures += [f"{1e3 * seconds:.2f}", f"{seconds / ours:.2f}"]
        yield [label, name, *figures, f"{1e3 * setup:.1f}"]


def print_table(numbers: list[int]) -> None:
    warnings.simplefilter("ignore")
    heyoka.llvm_state.set_memcache_limit(0)
    works: list[Callable[[], Work]] = [
        lambda: budworm("Budworm, α = 9.1, t to 200", 0.1, 200, 1e-6),
        lambda: budworm("The same, ε = 1e-5, t to 20", 1e-5, 20, 1e-4),
        nicholson,
        exponents,
    ]
    print("| Work | Tool | Tolerance | Error | ms | ÷ Canard | Start-up, ms |")
    print("|---|---|---|---|--:|--:|--:|")
    for number in numbers:
        for row in rows(works[number - 1]()):
            print("|", " | ".join(row), "|", flush=True)
