"""The classic adaptive adversary: pay the policy just its price, and then offer the top rate."""

from fractions import Fraction
from random import Random

from adversary.fuzz.coverage import TooManyDigits, check_length
from adversary.fuzz.draft import Draft, rounded
from adversary.fuzz.space import heaviest_wear, reward_range
from reference import Action, Bounds, Instance, Menu, Number, PolicyFactory, Step
from reference.numbers import clip, exact

MARGIN = Fraction(1, 10**5)


class _Haggler(Menu):
    """Answers any multiplier with an offer that only just beats idling, if the bounds allow one."""

    bounds: Bounds

    def __init__(self, bounds: Bounds, wear: Number) -> None:
        super().__init__([(w, bounds.rate_min * w) for w in (bounds.wear_min, wear)])
        object.__setattr__(self, "bounds", bounds)

    def respond(self, multiplier: Number, remaining: Number) -> Action:
        check_length(multiplier)
        idle, (wear, _) = self.points
        price = rounded(multiplier * (1 + MARGIN), 7) or self.bounds.rate_max * MARGIN
        least, most = reward_range(self.bounds, wear)
        reward = idle.reward + price * (wear - idle.wear)
        return Action(wear, max(reward, least)) if wear <= remaining and reward <= most else idle


def drain(draft: Draft, policy: PolicyFactory, seed: int, random: Random) -> None:
    """Make the draft buy up some or all of the policy's budget as cheaply as it will sell."""
    bounds = draft.bounds
    heaviest = heaviest_wear(bounds)
    share = random.choice((1, 1, Fraction(1, 2), Fraction(random.randint(20, 99), 100)))
    wear = clip(heaviest * exact(share), bounds.wear_min, heaviest)
    steps = _haggle(draft, policy, wear, seed)
    sold = [index for index, step in enumerate(steps) if step.wear == wear]
    if not sold:
        return
    short = next((index for index in sold if steps[index].remaining < heaviest), sold[-1])
    last = random.choice((short, short, random.choice(sold)))
    idle = Action(bounds.wear_min, bounds.rate_min * bounds.wear_min)
    offers = [max(idle, step.action) for step in steps[: last + 1]]
    # The last sale need only leave too little for a heaviest action.
    enough = steps[last].remaining + wear - heaviest + bounds.wear_min
    if bounds.wear_min <= enough < wear and random.random() < 0.7:
        offers[last] = Action(enough, offers[last].reward * enough / wear)
    for index, offer in enumerate(offers):
        draft.offer(range(index, index + 1), {idle, offer}, curve=False)
    if rest := range(last + 1, len(steps)):
        draft.offer(rest, [idle, Action(heaviest, bounds.rate_max * heaviest)], curve=False)


def _haggle(draft: Draft, policy: PolicyFactory, wear: Number, seed: int) -> tuple[Step, ...]:
    """A rehearsal, which is not judged: only the case made from it is."""
    case = draft.case(seed)
    budget, horizon, bounds = case.instance.problem
    requests = [_Haggler(bounds, wear)] * horizon
    instance = Instance(requests, budget, bounds=bounds, advice=case.instance.advice)
    try:
        return case._replace(instance=instance).run(policy).steps
    except (Exception, TooManyDigits):  # whatever the policy makes of such a request
        return ()
