"""Two guards that ask for less than the sound one: a closed form, and the game's own value."""

import random
from collections.abc import Iterator
from fractions import Fraction

from adversary.game import ExactGuard, Game, Offer, attack, margin, punish
from adversary.game.comparison import positions
from proofs_check.claim import Claim, Effort, Evidence, Verdict, refutation
from proofs_check.monitors.report import monitor
from proofs_check.witness import Witness
from reference import Action, Augmented, Bounds, Guard, Menu, Number, Problem, Settings
from reference.guards import State

GAMES, THOROUGH_GAMES = 8, 150
RUNS = 10
FIRST = Problem(Fraction(7), 4, Bounds(*map(Fraction, (1, 3, 12, 1, 4))))
"""A game in which copying the advice is at times unsafe. The others are random."""

SHORTFALL = Fraction(1, 10**9)
"""How far below V the adversary is started."""


def random_game(rng: random.Random) -> Game:
    """A small game, in which l may be 0, u may equal l, and fmax may bind."""
    lo, horizon = rng.choice([1, 1, 2]), rng.randint(2, 4)
    hi, rate_min = lo + rng.randint(1, 3), Fraction(rng.randint(0, 2), 2)
    rate_max = rate_min + Fraction(rng.randint(0, 6), 2)
    reward_max = rate_max * rng.choice([lo, hi - 1, hi, hi])
    bounds = Bounds(Fraction(lo), Fraction(hi), reward_max, rate_min, rate_max)
    budget = Fraction(horizon * lo + rng.randint(1, 3))
    return Game(Problem(budget, horizon, bounds), Fraction(1, rng.choice([1, 2, 10])))


def random_offer(rng: random.Random, bounds: Bounds) -> Offer:
    """Any menu on whole wears, with any advice."""
    lo, hi, reward_max, rate_min, rate_max = bounds
    points = []
    for wear in [lo, *(rng.randint(int(lo), int(hi)) for _ in range(rng.randint(1, 3)))]:
        least, most = rate_min * wear, min(rate_max * wear, reward_max)
        if least <= most:
            points.append(Action(wear, least + (most - least) * Fraction(rng.randint(0, 4), 4)))
    return Offer(Menu(points), rate_max * Fraction(rng.randint(0, 3), 3))


def slacks(game: Game, guard: Guard, rng: random.Random) -> Iterator[tuple[Number, Number]]:
    """For each position: our margin after the guard's fallback, and our deficit from below it.

    The first is the least over the adversary's best offer and a random one, starting from just
    the surplus that the guard requires. The second is the least over all our replies.
    """
    bounds = game.bounds
    for position in positions(game.problem):
        edge = State(position, Fraction(0), -guard.required(position))
        below = edge._replace(advice_earned=edge.advice_earned + SHORTFALL)
        best, margins = attack(game, below), []
        for offer in (best, random_offer(rng, bounds)):
            reply = offer.replies(bounds, position)[-1]
            if not bounds.retired(position.remaining):
                reply = guard.fallback(offer.request, edge, offer.advised(bounds, position), reply)
            margins.append(margin(game, offer.played(bounds, edge, reply)))
        escapes = (best.played(bounds, below, reply) for reply in best.replies(bounds, position))
        yield min(margins), -max(margin(game, state) for state in escapes)


def check_exact(effort: Effort, guard: type[Guard] = ExactGuard) -> Evidence:
    rng, count = random.Random(effort.seed), THOROUGH_GAMES if effort.thorough else GAMES
    found: list[tuple[Number, Number]] = []
    for game in [Game(FIRST, Fraction(1, 2)), *(random_game(rng) for _ in range(count - 1))]:
        found += slacks(game, guard(game.problem, game.epsilon), rng)
        for _ in range(RUNS):
            mu1 = game.bounds.rate_max * Fraction(rng.randint(0, 3), 3)
            settings = Settings(mu1=mu1, mu_max=2 * mu1, epsilon=game.epsilon, guard=guard)
            past = [
                random_offer(rng, game.bounds) for _ in range(rng.randrange(game.problem.horizon))
            ]
            trace = punish(game, Augmented, settings, past=past)
            if any(broken.claim == EXACT.id for broken in monitor(trace).violations):
                return refutation(
                    Witness(
                        claim=EXACT.id,
                        name=EXACT.id,
                        instance=trace.instance,
                        policy="augmented",
                        settings=settings,
                    )
                )
    unsafe = sum(safe < 0 for safe, _ in found)
    needless = sum(deficit <= 0 for _, deficit in found)
    return Evidence(
        verdict=Verdict.UNKNOWN if unsafe or needless else Verdict.SUPPORTED,
        kind="exact game",
        summary=f"unsafe in {unsafe} and needless in {needless} of {len(found):,} positions",
        details=(
            f"Every position of {count} small games was played for one round, in rationals. From "
            "a surplus of V, the guard's fallback must end at or above V, against the adversary's "
            "best request and against a random one.",
            f"From {float(SHORTFALL):g} below V, every reply to the adversary must end below V.",
            f"Algorithm 2 kept the guard and ended consistent in {count * RUNS:,} runs, each on "
            "random requests and then against the adversary.",
        ),
        cases=len(found) + count * RUNS,
        least_slack=float(min(safe for safe, _ in found)),
    )


def _check_refined(effort: Effort) -> Evidence:
    from proofs_check.smt import prove, refined

    return prove(refined.obligations(), effort, prose=refined.PROSE)


EXACT = Claim(
    id="exact-guard",
    statement="With surplus >= V(n, R, A) as its guard, Algorithm 2 is consistent. From any "
    "smaller surplus, later requests make every algorithm inconsistent.",
    place="Repairs Proposition 2",
    hypotheses=(
        "The budget and all wears are whole numbers.",
        "A request may be any menu that obeys Assumptions 1, 2 and 4.",
        "Where line 5 has no solution we copy the advice, or idle if copying breaks the guard.",
    ),
    expected=Verdict.SUPPORTED,
    check=check_exact,
)

REFINED = Claim(
    id="refined-guard",
    statement="The refined guard, a closed form that never asks for more surplus than the sound "
    "guard, keeps Algorithm 2 consistent.",
    place="Repairs Proposition 1",
    hypotheses=(
        "Every action has 0 < lo <= b <= hi and l*b <= f <= u*b, with l >= 0.",
        "eps > 0 and B >= T*lo.",
        "Where line 5 has no solution we copy the advice, or idle if copying breaks the guard.",
    ),
    expected=Verdict.PROVED,
    check=_check_refined,
)
