"""Example 1: wear 0.01 + x and reward a x, for x in [0, 1] and a uniform on [0, 1]."""

from typing import NamedTuple

import numpy as np

from adversary.play.batch import Floats, run_batch
from reference import POLICIES, Bounds, Curve, Instance, PolicyFactory, Problem, Settings

CALENDAR_WEAR, PACE, HORIZON = 0.01, 0.1, 2000
BOUNDS = Bounds(CALENDAR_WEAR, CALENDAR_WEAR + 1, 1.0, 0.0, 1 / (CALENDAR_WEAR + 1))
PRINTED_REWARDS = {"robust": 171.08, "mirror-descent": 166.10, "average-of-ratios": 140.19}
LOW_START, HIGH_START = 0.01, 0.5  # The paper gives no mu1. Its numbers fit the low one.


class Best(NamedTuple):
    value: float
    multiplier: float


def draw(horizon: int, seed: int, samples: int) -> Floats:
    """Each round's a, as (rounds, samples). A sample does not depend on how many are drawn."""
    return np.random.default_rng([seed, horizon]).random((samples, horizon)).T.copy()


def instance(rates: Floats) -> Instance:
    requests = (Curve([(BOUNDS.wear_min, 0.0), (BOUNDS.wear_max, rate)]) for rate in rates)
    return Instance(requests, PACE * len(rates), bounds=BOUNDS)


def rewards(policy: PolicyFactory, settings: Settings, rates: Floats) -> Floats:
    """What the policy earns on each sample."""
    problem = Problem(PACE * len(rates), len(rates), BOUNDS)
    wears = np.array(BOUNDS[:2]).reshape(1, 2, 1)
    offers = np.stack([np.zeros_like(rates), rates], axis=1)
    return run_batch(policy, problem, settings, wears, offers, curves=True).reward


def optima(rates: Floats) -> tuple[Best, Best]:
    """One sample's retiring and full-horizon optimum.

    This is `reference.dual.relax` for segments of width 1, without the cost of building requests.
    Each multiplier's dual bounds the optimum of every lifetime, so few lifetimes need solving.
    """
    room = PACE * len(rates) - CALENDAR_WEAR * np.arange(1, len(rates) + 1)
    retiring = full = latest = _best_of(rates, room[-1])
    bounds, last = np.full(len(rates), np.inf), len(rates) - 1
    while True:
        duals = latest.multiplier * room + np.cumsum(np.maximum(rates - latest.multiplier, 0))
        bounds = np.minimum(bounds, duals)
        bounds[last] = -np.inf  # it is solved
        last = int(bounds.argmax())
        if bounds[last] <= retiring.value:
            return retiring, full
        latest = _best_of(rates[: last + 1], room[last])
        retiring = max(retiring, latest)


def _best_of(rates: Floats, room: float) -> Best:
    """The highest rates fill the room, and the first that does not fit whole is the multiplier."""
    whole = int(room)
    if whole >= len(rates):
        return Best(float(rates.sum()), 0.0)
    price, *taken = np.partition(rates, -whole - 1)[-whole - 1 :].tolist()
    return Best(sum(taken) + (room - whole) * price, price)


class Quantity(NamedTuple):
    """One of the example's numbers: the paper's, from one sample, beside ours over many."""

    name: str
    printed: float | None
    mean: float
    spread: float  # the standard deviation over samples

    @property
    def fits(self) -> bool:
        """Whether the printed number could be one of our samples."""
        return self.printed is not None and abs(self.printed - self.mean) <= 3 * self.spread


def settings(mu1: float) -> Settings:
    return Settings(mu1=mu1, eta=HORIZON**-0.5)


def quantities(seed: int, samples: int, mu1: float) -> list[Quantity]:
    """The optima, then the three policies from the start `mu1`."""
    rates = draw(HORIZON, seed, samples)
    retiring, full = np.array([optima(sample) for sample in rates.T]).transpose(1, 2, 0)
    measured = {
        "OPT, retiring": (173.90, retiring[0]),
        "OPT, full-horizon": (None, full[0]),
        "mu*, retiring": (0.87, retiring[1]),
        "mu*, full-horizon": (None, full[1]),
    } | {
        name: (printed, rewards(POLICIES[name], settings(mu1), rates))
        for name, printed in PRINTED_REWARDS.items()
    }
    return [
        Quantity(name, printed, float(values.mean()), float(values.std(ddof=1)))
        for name, (printed, values) in measured.items()
    ]
