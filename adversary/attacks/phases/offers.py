"""Building one round's request from its phase, by probing the policy."""

import math
from collections.abc import Sequence

from adversary.attacks.phases.black_box import BlackBox, Question
from adversary.attacks.phases.flips import Bracket
from adversary.attacks.phases.scenario import Offer, Phase, Pricing
from adversary.attacks.request_space import RequestSpace
from reference import Action, Menu

CHECKS_TO_TRUST, CHECK_EVERY = 3, 16
"""An overheard price that was right so many times running is checked only now and then."""


def offer_wear(space: RequestSpace, offer: Offer) -> float:
    """The wear that an offer states."""
    budget, horizon, _ = space.problem
    extra = max(offer.wear * (space.heaviest - space.lightest), space.wear_step)
    spare = float(budget) - horizon * space.lightest
    if offer.packed and spare > 0:
        count = max(math.ceil(spare / extra - 1e-9), 1)
        return space.round_wear(space.lightest + spare / count, -1)
    return space.round_wear(space.lightest + extra)


class Rounds:
    """The requests of one phase. Once the policy has retired, no offer is probed."""

    def __init__(
        self,
        space: RequestSpace,
        phase: Phase,
        box: BlackBox,
        *,
        oblivious: bool = False,
    ) -> None:
        self._space, self._phase, self._box = space, phase, box
        self._oblivious = oblivious  # the run that we probe is one of many, and others may go on
        wears = [(offer_wear(space, offer), offer) for offer in phase.offers]
        self._offers = sorted(wears, key=lambda pair: pair[0])
        self._padding = phase.padding
        if space.requests == "two-point":
            self._offers, self._padding = self._offers[:1], 0
        self._flips: list[list[float]] = [[] for _ in self._offers]  # so far, for each offer
        self._hints_right = [0] * len(self._offers)
        self.advice = self._advice()
        self._bait: Rounds | None = None
        if phase.bait:
            baiting = phase._replace(offers=(phase.bait,), bait=None)
            self._bait = Rounds(space, baiting, box, oblivious=oblivious)
        self.steady = not self._bait and all(
            offer.pricing is Pricing.FIXED and offer.final_level is None for offer in phase.offers
        )

    def request(self, progress: float = 0, most_wear: float = math.inf) -> Menu:
        """For a round that is a share `progress` of the way through the phase."""
        space, box = self._space, None if self._box.retired else self._box
        if box is None and not self._oblivious:  # whatever is offered goes to OPT alone
            return self._richest()
        points = [Action(space.lightest, space.reward_at(space.lightest, self._phase.idle))]
        for index, (wear, offer) in enumerate(self._offers):
            if wear > most_wear:
                wear = space.round_wear(most_wear, -1)
            if wear <= points[-1].wear:
                continue
            action: Action | None = Action(wear, self._level_reward(offer, wear, progress))
            if box and action and offer.pricing is Pricing.FLIP:
                action = self._at_flip(box, index, points, action)
            elif box and offer.pricing is Pricing.TOO_HEAVY:
                action = self._too_heavy(box, index, points)
            if action:
                points.append(action)
        request = self._shaped(points)
        if box and self._bait and box.probe(request, self.advice).wear > space.lightest:
            return self._bait.request(progress, most_wear)
        return request

    def _richest(self) -> Menu:
        space = self._space
        wears = sorted({space.lightest, *(wear for wear, _ in self._offers)})
        return self._shaped([Action(wear, space.rewards(wear)[1]) for wear in wears])

    def _advice(self) -> float:
        """A share of the steepest slope that an offer can have; at 1, well above it."""
        space, level = self._space, self._phase.advice
        wear = self._offers[0][0] if self._offers else space.heaviest
        steepest = space.rewards(space.heaviest)[1] / max(wear - space.lightest, space.wear_step)
        return space.round_reward(steepest * (10 if level == 1 else level))

    def _level_reward(self, offer: Offer, wear: float, progress: float) -> float:
        space = self._space
        first = space.reward_at(wear, offer.level)
        if offer.final_level is None:
            return first
        least, most = space.rewards(wear)
        first = first or space.tiny * most  # a geometric path cannot start or end at zero
        last = space.reward_at(wear, offer.final_level) or space.tiny * most
        reward = space.round_reward(first ** (1 - progress) * last**progress)
        return min(max(reward, least), most)

    def _shaped(self, points: Sequence[Action]) -> Menu:
        """The request, with its padding on the line from idling to the first offer."""
        space, padded = self._space, [points[0]]
        padding = self._padding if len(points) > 1 else 0
        for count in range(1, padding + 1):
            (lightest, idling), (heavier, reward) = points[:2]
            wear = space.round_wear(
                float(lightest + (heavier - lightest) * count / (self._padding + 1))
            )
            if padded[-1].wear < wear < heavier:
                on_line = idling + (reward - idling) * (wear - lightest) / (heavier - lightest)
                least, most = space.rewards(wear)
                below = space.round_reward(float(on_line), -1)  # so that it changes no response
                padded.append(Action(wear, min(max(below, least), most)))
        return space.request([*padded, *points[1:]], curve=self._phase.curve)

    def _accepts(self, box: BlackBox, points: list[Action], action: Action) -> bool:
        """Whether the policy goes most of the way from the lighter points to this one."""
        played = box.probe(self._shaped([*points, action]), self.advice)
        return played.wear > (points[-1].wear + action.wear) / 2

    def _at_flip(
        self, box: BlackBox, index: int, points: list[Action], cap: Action
    ) -> Action | None:
        """The least reward that is accepted if that is at most the cap's, else the most refused."""
        space, wear = self._space, float(cap.wear)
        least, most = space.rewards(wear)
        low = max(least, space.round_reward(space.tiny * most))
        bracket = Bracket(
            lambda reward: self._accepts(box, points, Action(wear, reward)),
            space.round_reward,
            low,
            most,
        )
        earlier = self._flips[index]
        if not self._close_by_hint(box, index, bracket, points, wear):
            _close_by_trend(bracket, earlier)
        earlier.append(most if bracket.above is None else bracket.above)
        if bracket.above is not None and bracket.above <= cap.reward:
            return Action(wear, bracket.above)
        return None if bracket.below is None else Action(wear, bracket.below)

    def _close_by_hint(
        self, box: BlackBox, index: int, bracket: Bracket, points: list[Action], wear: float
    ) -> bool:
        """Most policies ask the request to respond to a price. That price gives the flip away."""
        right = self._hints_right[index]
        if right < -CHECKS_TO_TRUST and len(self._flips[index]) % CHECK_EVERY:
            return False
        richest = Action(wear, self._space.rewards(wear)[1])
        played, questions = box.overhear(self._shaped([*points, richest]), self.advice)
        hints = [self._tie(question, points, richest) for question in questions]
        plain = len(questions) == 1 and questions[0].answer == played
        if plain and right >= CHECKS_TO_TRUST and right % CHECK_EVERY:
            bracket.assume(hints[0])
            closed = True
        else:
            closed = any(map(bracket.guess, list(dict.fromkeys(hints))[:3]))
        self._hints_right[index] = max(right, 0) + 1 if closed else min(right, 0) - 1
        return closed

    def _tie(self, question: Question, points: list[Action], richest: Action) -> float:
        """The reward at which (7) would turn to the last point; out of reach if it cannot."""
        price, beyond = question.multiplier, 2 * float(richest.reward)
        divisible = self._phase.curve or self._space.requests == "concave"
        needed = (points[-1].wear + richest.wear) / 2 if divisible else richest.wear
        if question.limit < needed * (1 - 1e-9) or not math.isfinite(price):
            return beyond
        tie = max(reward + price * (richest.wear - wear) for wear, reward in points)
        return min(float(tie), beyond)

    def _too_heavy(self, box: BlackBox, index: int, points: list[Action]) -> Action | None:
        space = self._space

        def richest(wear: float) -> Action:
            return Action(wear, space.rewards(wear)[1])

        def refused(wear: float) -> bool:
            return not self._accepts(box, points, richest(wear))

        lightest = space.round_wear(float(points[-1].wear), 1)
        bracket = Bracket(refused, space.round_wear, lightest, space.heaviest)
        if not bracket.guess(box.remaining):
            _close_by_trend(bracket, self._flips[index])
        self._flips[index].append(bracket.above or space.heaviest)
        return None if bracket.above is None else richest(bracket.above)


def _close_by_trend(bracket: Bracket, earlier: list[float]) -> None:
    """Expect the flip where it last was, or else where its last move would take it."""
    if not earlier:
        bracket.close()
    elif not bracket.guess(earlier[-1] * (1 - 4e-6)):
        before_last = earlier[-2] if len(earlier) > 1 else earlier[-1]
        bracket.close(2 * earlier[-1] - before_last)
