"""A day's trades, best first, compiled by Numba.

A day is a minimum-cost flow: energy is bought in one interval, rests in storage, and is sold in
another, earlier or later. The method of successive shortest paths makes the best trade that is
still open until a limit stops it, and repeats. No trade is ever undone, so the first x MWh of
the list are the best way to draw x MWh, for every x at once. All amounts are MWh of storage.
"""

import numpy as np

from wearproof.battery.compiling import compiled, helper
from wearproof.battery.schedule import Floats

# Less than this share of a limit or a price is rounding error.
ROUNDING = 1e-12


@helper
def _best_pair(
    cost: Floats, gain: Floats, level: Floats, floor: float, ceiling: float
) -> tuple[float, int, int]:
    """The widest margin, and where it buys and sells.

    Energy cannot be carried past a full battery, nor borrowed past an empty one.
    """
    margin, buy, sell = 0.0, 0, 0
    least, cheapest, most, dearest = np.inf, 0, -np.inf, 0
    for now in range(len(level)):
        if cost[now] < least:
            least, cheapest = cost[now], now
        if gain[now] > most:
            most, dearest = gain[now], now
        if gain[now] - least > margin:
            margin, buy, sell = gain[now] - least, cheapest, now
        if most - cost[now] > margin:
            margin, buy, sell = most - cost[now], now, dearest
        if level[now] >= ceiling:
            least = np.inf
        if level[now] <= floor:
            most = -np.inf
    return margin, buy, sell


@compiled("(f8[::1], f8[::1], f8, f8, f8, f8)")
def trades(
    prices: Floats, limits: Floats, one_way: float, floor: float, ceiling: float, cap: float
) -> Floats:
    """Rows of (margin per MWh, MWh, interval of purchase, interval of sale).

    `limits` is the MWh that the grid can take or give in each interval. `floor` and `ceiling`
    are measured from the level at midnight, and `cap` is the most that the day may draw.
    """
    cost, gain = prices / one_way, np.where(prices < 0, -np.inf, prices * one_way)
    can_buy, can_sell = limits * one_way, limits / one_way
    level = np.zeros(len(prices))
    dust = ROUNDING * min(ceiling - floor, can_buy.sum())
    made = [(0.0, 0.0, 0.0, 0.0)]  # Numba cannot make an array of an empty list
    while cap > dust:
        margin, buy, sell = _best_pair(cost, gain, level, floor + dust, ceiling - dust)
        if margin <= 0 or margin <= ROUNDING * gain[sell]:
            break
        between = level[min(buy, sell) : max(buy, sell)]
        room = ceiling - between.max() if buy < sell else between.min() - floor
        amount = min(can_buy[buy], can_sell[sell], room, cap)
        between += amount if buy < sell else -amount
        can_buy[buy] -= amount
        can_sell[sell] -= amount
        cap -= amount
        if can_buy[buy] <= dust:
            cost[buy] = np.inf
        if can_sell[sell] <= dust:
            gain[sell] = -np.inf
        made.append((margin, amount, float(buy), float(sell)))
    return np.array(made)[1:]


@compiled("(f8[:, ::1], f8, f8, f8, f8)")
def corners(
    made: Floats, calendar_wear: float, wear_per_mwh: float, payment: float, discount: float
) -> Floats:
    """Rows of (wear, reward), from idling to making every trade. Equal margins share a line."""
    points = [(calendar_wear, discount * payment)]
    drawn, revenue = 0.0, payment
    for row in range(len(made)):
        margin, amount = made[row, 0], made[row, 1]
        drawn, revenue = drawn + amount, revenue + margin * amount
        wear = calendar_wear + wear_per_mwh * drawn
        bends = row + 1 == len(made) or made[row + 1, 0] < margin * (1 - ROUNDING)
        if bends and wear > points[-1][0]:
            points.append((wear, discount * revenue))
    return np.array(points)


@compiled("(f8[:, ::1], f8, i8)")
def inflows(made: Floats, drawn: float, intervals: int) -> Floats:
    """Each interval's net inflow to storage under the first `drawn` MWh of the trades."""
    flow = np.zeros(intervals)
    for _, amount, buy, sell in made:
        part = max(0.0, min(amount, drawn))
        flow[int(buy)] += part
        flow[int(sell)] -= part
        drawn -= part
    return flow
