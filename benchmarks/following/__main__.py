"""Follow the advice for 24 weeks, and compare with threshold rules that cost as much.

Cost is the mean square of the share of transmission that is stopped. With --hubs, replay real
history instead.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.following.adviser import follow
from benchmarks.following.history import replay
from benchmarks.following.outbreaks import DISEASES, REVIEWS, Outbreaks
from benchmarks.following.thresholds import deaths_at, stepping_rules, switching_rules

USERS = {"all": ["cases", "admissions", "deaths"], "cases": ["cases"]}
ARMS = [f"{disease}-{user}" for disease in DISEASES for user in USERS]


def trial(arm, count, seed):
    """One line of the table."""
    name, user = arm.split("-")
    disease, seed = DISEASES[name], [seed, ARMS.index(arm)]
    outbreaks, said = follow(disease, USERS[user], count, seed)
    idle = Outbreaks(disease, count, seed)
    for _ in range(REVIEWS):
        idle.advance(np.ones((1, count)))
    followed, unchanged = outbreaks.outcomes(), idle.outcomes()
    deaths, cost = followed["deaths"].mean(), followed["cost"].mean()
    rivals = [deaths_at(cost, x(disease, count, seed)) for x in (stepping_rules, switching_rules)]
    given = [advice for advice in said if advice["now"]]
    inside = [x["now"]["r"]["low"] <= x["true_r"] <= x["now"]["r"]["high"] for x in given]
    cells = [
        f"{unchanged['overflow'].sum()} of {count}",
        f"{unchanged['deaths'].mean():,.0f}",
        f"{followed['overflow'].sum()} of {count}",
        f"{deaths:,.0f}",
        f"{cost:.3f}",
        *(f"{deaths / rival - 1:+.0%}" for rival in rivals),
        f"{np.mean(inside):.0%}",
        f"{len(said) - len(given)} of {len(said)}",
    ]
    return f"| {arm} | {' | '.join(cells)} |"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.following", description=__doc__)
    parser.add_argument("--arms", nargs="+", choices=ARMS, default=ARMS)
    parser.add_argument("--outbreaks", type=int, default=16, help="in each arm")
    parser.add_argument("--seed", type=int, default=2)
    parser.add_argument("--hubs", type=Path, help="a folder that holds the European hub as euro/")
    options = parser.parse_args()
    if options.hubs:
        replay(options.hubs / "euro")
        raise SystemExit
    print(
        "| Arm | Unchanged: beds run out | Deaths | Advised: beds run out | Deaths | Cost "
        "| Against stepping | Against switching | R in its 90% interval | No advice |"
    )
    with ProcessPoolExecutor() as pool:
        trials = [pool.submit(trial, x, options.outbreaks, options.seed) for x in options.arms]
        for finished in trials:
            print(finished.result(), flush=True)
