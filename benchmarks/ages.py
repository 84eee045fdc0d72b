"""16 ages for a year, by the equations and by chance, beside each peer, in CPU time on one core."""

import os
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.peers import ages
from benchmarks.timing import cores, duration, in_new_process, peak_megabytes, show, show_ratio
from lockdownlab import load_study

R0 = np.linspace(1.5, 3, 96)
REGIONS = 100


def cpu_time(work, repeats=5):
    """The least of some repeats, after one to compile; and what the work returns."""
    result, times = work(), []
    for _ in range(repeats):
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return min(times), result


def study(folder=".", **settings):
    return load_study("ages", folder, **{"model": ages.model(), **settings})


def ours(**solver):
    simulate = partial(study(solver=solver).simulate, ages.DAYS + 1, {"r0": R0})
    seconds, runs = cpu_time(simulate)
    return seconds / len(R0), runs["dead"][:, -1]


def compile_time():
    """Of a model that is new, where the solver, which all models share, is compiled already."""
    with tempfile.TemporaryDirectory() as cache:
        os.environ["LOCKDOWNLAB_CACHE"] = cache
        study(model={"compartments": {"X": 1}}).simulate(2)
        began = time.process_time()
        study().simulate(2)
        return time.process_time() - began


def many_regions():
    with tempfile.TemporaryDirectory() as folder:
        rows = (f"r{x},1000000,{x // 10},{x % 10}" for x in range(REGIONS))
        Path(folder, "places.csv").write_text("\n".join(["region,people,lat,lon", *rows]))
        gravity = {"population": "people", "latitude": "lat", "longitude": "lon"}
        large = study(
            folder,
            model=ages.model(doses=True),
            data={"places": {"file": "places.csv", "kind": "regions"}},
            regions={"data": "places", "gravity": gravity},
        )
        return cpu_time(partial(large.simulate, ages.DAYS + 1), 3)[0], peak_megabytes()


def main():
    solved, dead = ours()
    seconds, theirs = cpu_time(partial(ages.by_jax(), R0))
    show_ratio("Equations, a run: RK4 in JAX", seconds / len(R0), solved)
    show("Their deaths beside ours", f"differ by {abs(theirs[:, -1] / dead - 1).max():.0e}")
    stepped = {}
    for steps in (1, 4):
        stepped[steps], drawn = ours(chance={"method": "stepped", "steps_per_day": steps})
        loop = partial(ages.binomial_loop, R0, steps, np.random.default_rng(1))
        seconds, theirs = cpu_time(loop)
        show_ratio(f"Chance, {steps} a day: Numba loop", seconds / len(R0), stepped[steps], 1)
        gaps = (100 * (x.mean() / dead.mean() - 1) for x in (theirs[:, -1, 1], drawn))
        show("Deaths beside the equations'", "theirs {:+.1f}%, ours {:+.1f}%".format(*gaps))
    seconds, _ = cpu_time(partial(ages.by_epydemix, 2.25, 10), 2)
    show_ratio("Chance, 1 a day: epydemix", seconds / 10, stepped[1], 50)
    seconds = in_new_process(compile_time)
    show("Compiling a new model of 16 ages", duration(seconds), "5 s", seconds <= 5)
    seconds, megabytes = in_new_process(many_regions)
    found, met = f"{duration(seconds)}, {megabytes:.0f} MB", seconds < 1 and megabytes < 1024
    show(f"16 ages × 3 doses × {REGIONS} regions", found, "1 s, 1 GB", met)


if __name__ == "__main__":
    with cores(1):
        main()
