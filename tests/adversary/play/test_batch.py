import numpy as np
import pytest

from adversary.play.batch import run_batch
from reference import POLICIES, Bounds, Curve, InputError, Instance, Menu, Problem, Settings, run

BOUNDS = Bounds(1.0, 4.0, 2.0, 0.0, 2.0)
PRICING = [name for name in POLICIES if POLICIES[name].decide is POLICIES["fixed"].decide]


@pytest.mark.parametrize("name", PRICING)
@pytest.mark.parametrize("kind", [Menu, Curve])
@pytest.mark.parametrize("window", [None, 3])
def test_a_batch_equals_the_scalar_loop(name, kind, window):
    """Coarse numbers make ties, and the tight budget makes capped rounds and retirement."""
    rng = np.random.default_rng(1)
    rounds, size = 14, 25
    wears = np.array([1, 1.5, 3])[:, None] + np.array([0, 1, 1])[:, None] * (
        rng.integers(0, 3, (rounds, 3, size)) / 2
    )
    rewards = rng.integers(0, 5, (rounds, 3, size)) / 2
    advice = rng.integers(0, 4, (rounds, size)) / 2
    settings = Settings(mu1=0.5, eta=0.125, mu_max=1, window=window)
    problem = Problem(21.0, rounds, BOUNDS)
    batch = run_batch(
        POLICIES[name], problem, settings, wears, rewards, curves=kind is Curve, advice=advice
    )
    for i in range(size):
        requests = map(kind, map(zip, wears[..., i].tolist(), rewards[..., i].tolist()))
        instance = Instance(requests, 21.0, bounds=BOUNDS, advice=advice[:, i].tolist())
        trace = run(instance, POLICIES[name], settings)
        assert (batch.reward[i], batch.wear[i]) == pytest.approx((trace.reward, trace.wear))
        assert batch.rounds_alive[i] == sum(step.wear > 0 for step in trace.steps)
        if batch.rounds_alive[i] < rounds and name != "advice":
            assert batch.multiplier[i] == pytest.approx(trace.steps[-1].multiplier)


def test_one_request_broadcasts_over_rounds_and_members():
    rewards = [[0, 0], [1, 2]]
    batch = run_batch(POLICIES["greedy"], Problem(10, 5, BOUNDS), Settings(), [[1], [4]], rewards)
    assert batch.reward.tolist() == [2, 4]
    assert batch.wear.tolist() == [10, 10]
    assert batch.rounds_alive.tolist() == [4, 4]


def test_a_policy_with_its_own_decision_is_refused():
    with pytest.raises(InputError, match="cannot run in batches"):
        run_batch(POLICIES["augmented"], Problem(10, 5, BOUNDS), Settings(), [[1]], [[0]])
