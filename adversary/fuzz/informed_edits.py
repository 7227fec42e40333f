"""Edits that use what the policy did: the budget that it had left, and the prices that it asked."""

from fractions import Fraction

from adversary.fuzz.draft import rounded, tidy
from adversary.fuzz.editor import Editor
from adversary.fuzz.space import heaviest_wear
from reference import Action


def save_the_best_for_last(edit: Editor) -> None:
    """From some round on, offer the top rate at a wear that the policy can no longer afford.

    Free bounds may part so that idling then earns nothing, and the advice may hold back till then.
    """
    draft, random, start = edit.draft, edit.random, edit.index() + 1
    if random.random() < 0.5:
        _, wear_max, _, _, rate_max = draft.bounds
        draft.bound(draft.bounds._replace(rate_min=Fraction(0), reward_max=rate_max * wear_max))
    heaviest = heaviest_wear(draft.bounds)
    if draft.space.budget is None and random.random() < 0.7:
        draft.rounds[start:] = draft.rounds[-1:] * random.choice((1, 1, 1, 2, 3))
    if draft.space.budget is None and random.random() < 0.5:
        draft.budget += heaviest * random.choice((1, 1 - edit.sliver())) - edit.remaining(start)
    if random.random() < 0.3:
        draft.advise(range(start), 4 * draft.bounds.rate_max)
    span = range(min(start, len(draft.rounds) - 1), len(draft.rounds))
    wear = min(random.choice((heaviest, edit.just_over(start))), heaviest)
    draft.offer(span, [Action(0, 0), Action(wear, draft.bounds.rate_max * wear)], curve=False)
    draft.advise(span, Fraction(0))


def dry_up(edit: Editor) -> None:
    """From some round on, offer nothing but idling, so that the budget that was saved is wasted.

    A free budget may grow to what those rounds could have used.
    """
    draft, random, start = edit.draft, edit.random, edit.index() + 1
    if draft.space.budget is None and random.random() < 0.7:
        draft.rounds[start:] = draft.rounds[-1:] * random.choice((1, 1, 2, 3))
    span = range(min(start, len(draft.rounds) - 1), len(draft.rounds))
    if draft.space.budget is None and random.random() < 0.7:
        draft.budget += len(span) * draft.bounds.wear_max - edit.remaining(span[0])
    if random.random() < 0.3:
        draft.advise(range(span[0]), Fraction(0))
    draft.offer(span, [Action(0, 0)], curve=False)


def exhaust(edit: Editor) -> None:
    """Offer the top rate for all that remains, with a round still to come."""
    draft = edit.draft
    index = edit.index() if edit.focus is None else min(edit.focus, len(draft.rounds) - 1)
    wear = edit.remaining(index)
    if draft.space.budget is None and wear and edit.random.random() < 0.3:
        # Start the run here, with calendar ageing so light that this budget leaves a choice.
        draft.rounds, draft.budget, index = [draft.rounds[index]] * 2, wear, 0
        draft.bound(draft.bounds._replace(wear_min=min(draft.bounds.wear_min, wear / 4)))
    offer = Action(wear, (draft.bounds.rate_max or 1) * wear)
    draft.make_room_for(offer)
    if index == len(draft.rounds) - 1:
        draft.rounds.append(draft.rounds[index])
        draft.budget += draft.bounds.wear_min * edit.random.choice((0, 1))
    points = draft.rounds[index].request.points
    draft.offer(range(index, index + 1), [*(points[:-1] or points), offer])


def reprice(edit: Editor) -> None:
    """Pay as little as is still taken, and offer as much as is still refused, at the prices asked.

    Or make every offer just good enough, or just too poor.
    """
    draft = edit.draft
    span = edit.random.choice((edit.span(), range(len(draft.rounds))))
    outcome = edit.random.choice(("same", "same", "taken", "refused"))
    asked, margin = edit.random.choice((0, -1)), edit.sliver() / 100
    for index in span[:100]:
        (idle, *heavier), step = draft.rounds[index].request.points, edit.step(index)
        prices = edit.prices.get(index)
        if not (step and heavier and prices and 0 <= prices[asked] < 1e100):
            continue
        taken = step.wear > idle.wear
        wear = step.wear if taken else heavier[-1].wear
        tempt = taken if outcome == "same" else outcome == "taken"
        price = rounded(prices[asked] * (1 + margin if tempt else 1 - margin), 7)
        if tempt and not price:
            price = tidy(draft.bounds.rate_max * margin)
        offer = Action(wear, idle.reward + price * (wear - idle.wear))
        draft.offer(range(index, index + 1), [idle, offer])


def strand(edit: Editor) -> None:
    """Resize an action that was played, so that the budget ends just short of a heaviest one."""
    draft = edit.draft
    played = [i for i, step in enumerate(edit.steps) if step.wear > draft.bounds.wear_min]
    index = edit.random.choice(played or [0])
    if not played or index >= len(draft.rounds):
        return
    wear, reward = edit.steps[index].action
    heaviest = heaviest_wear(draft.bounds)
    left = edit.steps[edit.random.choice(played[played.index(index) :])].remaining
    resized = (wear + left + heaviest * edit.sliver()) % heaviest
    idle = draft.rounds[index].request.points[0]
    draft.offer(range(index, index + 1), [idle, Action(resized, reward / wear * resized)])
