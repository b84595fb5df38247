"""Seeded series systems, and the same as a model for HiGHS."""

import sys
import time
from pathlib import Path

import highspy
import numpy as np

sys.path.insert(0, str(Path(__file__).parent.parent))

PARTS, MOST_UNITS = 3, 6


def series_data(blocks, limits, hard=False, seed=0):
    """In the hard kind every use rises with the part's reliability."""
    rng = np.random.default_rng([seed, blocks, limits, hard])
    r = rng.uniform(0.7, 0.98, (blocks, PARTS)).round(4)
    uses = rng.uniform(1, 10, (blocks, PARTS, limits))
    if hard:
        uses = 1 + 8 * (r[:, :, None] - 0.7) / 0.28 + uses / 10
    uses = uses.round(2)
    return r, uses, (2.5 * uses.mean(axis=1).sum(axis=0)).round(2)


def series_project(r, uses, caps):
    names = ["cost", "weight", "volume", "power", "space"][: len(caps)]
    blocks = [
        {
            "name": f"B{b}",
            "max": MOST_UNITS,
            "parts": [
                {
                    "name": f"P{p}",
                    "reliability": float(r[b, p]),
                    "data": dict(zip(names, uses[b, p].tolist(), strict=True)),
                }
                for p in range(PARTS)
            ],
        }
        for b in range(len(r))
    ]
    resources = [{"name": name, "limit": float(cap)} for name, cap in zip(names, caps, strict=True)]
    return {
        "format": "ninefold",
        "goal": {"objective": "max_reliability"},
        "resources": resources,
        "system": {"blocks": blocks},
    }


def solve_by_highs(r, uses, caps, time_limit):
    """The seconds that it ran, whether it proved its answer, and that answer's unreliability."""
    counts = np.arange(1, MOST_UNITS + 1)
    hazards = -np.log1p(-((1 - r[:, :, None]) ** counts)).ravel()
    totals = (uses[:, :, None, :] * counts[:, None]).reshape(len(hazards), -1)
    return pick_by_highs(hazards, totals, caps, len(r), time_limit)


def pick_by_highs(hazards, totals, caps, blocks, time_limit, scale=1e4):
    """One option from each block, which all have as many."""
    size, each, highs = len(hazards), len(hazards) // blocks, highspy.Highs()
    columns, ones = np.arange(size, dtype=np.int32), np.ones(blocks)
    for name, value in {
        "output_flag": False,
        "mip_rel_gap": 1e-9,
        "mip_abs_gap": 0.0,
        "time_limit": float(time_limit),
    }.items():
        highs.setOptionValue(name, value)
    highs.addVars(size, np.zeros(size), np.ones(size))
    highs.changeColsCost(size, columns, hazards * scale)
    highs.changeColsIntegrality(size, columns, np.ones(size, dtype=np.uint8))
    highs.addRows(blocks, ones, ones, size, columns[::each].copy(), columns, np.ones(size))
    for use, cap in zip(totals.T, caps, strict=True):
        highs.addRow(-np.inf, cap, size, columns, use.copy())
    started = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - started
    picked = np.array(highs.getSolution().col_value) > 0.5
    return seconds, highs.getModelStatus() == highspy.HighsModelStatus.kOptimal, -np.expm1(-hazards[picked].sum())
