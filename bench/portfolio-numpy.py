"""The peer of portfolio.bench.ts: a one-factor Gaussian copula in single-precision NumPy, on one thread.

Reads {correlation, paths, thresholds, losses} from stdin. Per obligor, `thresholds` are the ascending cumulative
probabilities of its outcomes, worst first, and `losses` has one entry per outcome. Prints the seconds and the mean loss.
"""
import json
import os
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np
from scipy.special import ndtr, ndtri

PATHS_AT_ONCE = 8  # Keeps every array in the cache.

job = json.load(sys.stdin)
common, own = np.sqrt(job["correlation"]), np.sqrt(1 - job["correlation"])
thresholds = ndtri(np.clip(job["thresholds"], 0, 1))
losses = np.array(job["losses"], np.float32)
random = np.random.Generator(np.random.SFC64(1))
draws = np.empty((PATHS_AT_ONCE, len(losses)), np.float32)
passed = np.empty(draws.shape, bool)
outcomes = np.empty(draws.shape, np.uint8)


def with_own_thresholds():
    """Default or not: a normal per obligor, against its own barrier."""
    barriers, at_default = (thresholds[:, 0] / own).astype(np.float32), losses[:, 0].copy()

    def simulate(factor):
        random.standard_normal(dtype=np.float32, out=draws)
        np.add(draws, (factor * common / own).astype(np.float32), out=draws)
        np.less(draws, barriers, out=draws, casting="unsafe")
        return draws @ at_default

    return simulate


def with_shared_thresholds():
    """Migration: a uniform per obligor, against the conditional probabilities of its rating. Ratings stand together."""
    firsts = np.flatnonzero(np.append(True, (thresholds[1:] != thresholds[:-1]).any(1)))
    ratings = [slice(first, end) for first, end in zip(firsts, [*firsts[1:], None])]
    rows, table = np.arange(len(losses)) * losses.shape[1], losses.ravel()

    def simulate(factor):
        random.random(dtype=np.float32, out=draws)
        bounds = ndtr((thresholds[firsts] - common * factor[:, :, None]) / own).astype(np.float32)
        outcomes.fill(0)
        for rung in range(thresholds.shape[1]):
            for rating, obligors in enumerate(ratings):
                np.greater_equal(draws[:, obligors], bounds[:, rating, rung, None], out=passed[:, obligors])
            np.add(outcomes, passed.view(np.uint8), out=outcomes)
        return table.take(rows + outcomes, out=draws, mode="clip").sum(1)

    return simulate


simulate = with_own_thresholds() if thresholds.shape[1] == 1 else with_shared_thresholds()
start = time.perf_counter()
sample = np.concatenate([simulate(random.standard_normal((PATHS_AT_ONCE, 1))) for _ in range(job["paths"] // PATHS_AT_ONCE)])
seconds = time.perf_counter() - start
print(json.dumps(dict(seconds=seconds, mean=float(sample.mean()), error=float(sample.std() / np.sqrt(len(sample))))))
