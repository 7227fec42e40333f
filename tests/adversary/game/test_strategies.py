import random
from fractions import Fraction

import pytest

from adversary.game import Game, Offer, attack, defend, duel, margin, punish
from adversary.game.comparison import positions
from proofs_check.measure.games import random_offer
from reference import (
    POLICIES,
    Advice,
    Augmented,
    Bounds,
    InputError,
    Menu,
    PaperGuard,
    Problem,
    Settings,
    run,
)
from reference.guards import State

GAMES = [
    ((1, 3, 12, 1, 4), "1/2", 3, 6, False),
    ((1, 2, 1, 0, 1), "1/10", 3, 4, False),
    ((2, 5, 6, 1, 2), "3", 3, 9, True),
    ((1, 3, 3, 1, 1), "1", 3, 5, True),
]


def solved(bounds, epsilon, horizon, budget, full_range=False):
    problem = Problem(Fraction(budget), horizon, Bounds(*map(Fraction, bounds)))
    return Game(problem, Fraction(epsilon), full_range=full_range)


def short_by(game, position, deficit):
    return State(position, Fraction(0), deficit - game.value(position))


@pytest.mark.parametrize("rules", GAMES)
def test_just_below_the_value_every_reply_stays_below(rules):
    game = solved(*rules)
    for position in positions(game.problem):
        state = short_by(game, position, Fraction(1, 10**12))
        offer = attack(game, state)
        for point in offer.request.points:
            game.bounds.check(point)
        for reply in offer.replies(game.bounds, position):
            assert margin(game, offer.played(game.bounds, state, reply)) < 0


@pytest.mark.parametrize("rules", GAMES)
def test_at_the_value_the_defence_holds_against_any_request(rules):
    game, rng = solved(*rules), random.Random(0)
    for position in positions(game.problem):
        state, (request, advice) = short_by(game, position, 0), random_offer(rng, game.bounds)
        offer = Offer(Menu([*request.points, *game.plain_actions()]), advice)
        assert margin(game, offer.played(game.bounds, state, defend(game, state, offer))) >= 0


@pytest.mark.parametrize("deficit", [0, Fraction(1, 1000)])
def test_best_play_on_both_sides_ends_at_the_margin(deficit):
    game = solved(*GAMES[0])
    for position in list(positions(game.problem))[::7]:
        start = short_by(game, position, deficit)
        offers, end = duel(game, start, lambda state, offer: defend(game, state, offer))
        assert (len(offers), end.surplus(game.epsilon)) == (position.rounds_left, -deficit)


@pytest.mark.parametrize("name", sorted(set(POLICIES) - {"advice", "replan"}))
def test_a_policy_that_slips_below_the_value_is_punished(name):
    game = solved((1, 3, 6, 1, 2), 1, 2, 5)
    settings = Settings(mu1=3, mu_max=3, epsilon=1, guard=PaperGuard)
    # Greedy wears too much for a poor reward. The others pass up a good one.
    past = [Offer(Menu([(1, 1), (3, 5)]))]
    if name == "greedy":
        game, past = solved((1, 3, 30, 1, 10), 1, 2, 4), [Offer(Menu([(1, 1), (3, 3)]), 9)]
    trace = punish(game, POLICIES[name], settings, past=past)
    assert trace.steps == run(trace.instance, POLICIES[name], settings).steps
    assert 2 * trace.reward < run(trace.instance, Advice).reward


@pytest.mark.parametrize(
    ("point", "rounds", "message"), [((1, 1), 4, "horizon is 3"), ((3, 3), 3, "must offer it")]
)
def test_an_impossible_past_is_refused(point, rounds, message):
    with pytest.raises(InputError, match=message):
        punish(solved(*GAMES[0]), Augmented, Settings(), past=[Offer(Menu([point]))] * rounds)
