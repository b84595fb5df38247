"""A repaired block again, by a plain linear solve in sixty digits. It shares no code with the engine."""

import math
from decimal import Decimal, localcontext
from functools import cache
from itertools import product


@cache
def sound_units(n, k, s, crews, standby, rate, dormancy, repair, lead):
    """The long-run chance of each number of sound units, the failure rate with that number, and P(m > s - k)."""

    def failing(w):
        return rate * (min(w, k) + dormancy * max(w - k, 0) if standby else w)

    states = [(m, f) for m in range(n + s + 1 if lead else 1) for f in range(n - max(m - s, 0) + 1)]
    number = {state: index for index, state in enumerate(states)}
    with localcontext(prec=60):
        rows = [[Decimal(0)] * (len(states) + 1) for _ in states]
        for (m, f), source in number.items():
            moves = [((m + 1, f + (m < s)) if lead else (0, f + 1), failing(n - f - max(m - s, 0)))]
            moves += [((m - 1, f + (m > s)), m / lead if m else 0), ((m, f - 1), min(f, crews or n) / repair)]
            for target, flow in moves:
                if flow:
                    rows[number[target]][source] += Decimal(flow)
                    rows[source][source] -= Decimal(flow)
        rows[0] = [Decimal(1)] * (len(states) + 1)
        for column in range(len(states)):
            pivot = max(range(column, len(states)), key=lambda row: abs(rows[row][column]))
            rows[column], rows[pivot] = rows[pivot], rows[column]
            for row in rows:
                if row is not rows[column] and (factor := row[column] / rows[column][column]):
                    row[column:] = [a - factor * b for a, b in zip(row[column:], rows[column][column:], strict=True)]
        chances, short = [0.0] * (n + 1), 0
        for (m, f), index in number.items():
            chance = float(rows[index][-1] / rows[index][index])
            chances[n - f - max(m - s, 0)] += chance
            short += chance if m > s - k else 0
    return chances, [failing(w) for w in range(n + 1)], short


def like_units(block, n, k, s, standby, rate, repair, lead):
    """The unavailability, and the outages and the unit failures an hour."""
    beta = block.get("common_cause", 0) if n > 1 else 0
    own = (1 - beta) * rate
    crews, dormancy = block.get("crews"), block.get("dormancy", 0)
    chances, failing, short = sound_units(n, k, s, crews, standby, own, dormancy, repair, lead)
    down, outages = sum(chances[:k]), k * own * chances[k]
    failures = sum(chance * each for chance, each in zip(chances, failing, strict=True))
    if standby:
        z = (1 - block.get("switch", 1)) * k * own * sum(chances[k + 1 :])
        stop = z * block.get("changeover_hours", repair)
        down, outages, failures = (down + stop) / (1 + stop), (outages + z) / (1 + stop), failures / (1 + stop)
    y, lasts = beta * rate, repair + lead * short
    return (down + y * lasts) / (1 + y * lasts), (outages + y * (1 - down)) / (1 + y * lasts), failures + n * y


def unlike_units(units, meets):
    """`units` has each one's size, failure rate and hours out. It gives the unavailability and the outages."""
    down = outages = 0
    for up in product([False, True], repeat=len(units)):
        chance = math.prod((1 if is_up else r * h) / (1 + r * h) for (_, r, h), is_up in zip(units, up, strict=True))
        sound = [unit for unit, is_up in zip(units, up, strict=True) if is_up]
        total = sum(size for size, _, _ in sound)
        down += chance * (not meets(total))
        outages += chance * meets(total) * sum(rate for size, rate, _ in sound if not meets(total - size))
    return down, outages
