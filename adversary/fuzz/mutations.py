"""Random edits of a case. Many use what the policy did on it: its budget, and its prices."""

from collections.abc import Callable
from fractions import Fraction
from random import Random

from adversary.fuzz import variables
from adversary.fuzz.corpus import Sample
from adversary.fuzz.draft import Draft, Round, rounded, tidy
from adversary.fuzz.space import heaviest_wear, reward_range
from adversary.play.advice import noted_advice
from reference import Action, Curve, Number, Step
from reference.model import tightest_bounds


class Editor:
    """Edits a draft of a sample, often at `focus`, which is the index of a round of interest."""

    def __init__(self, draft: Draft, sample: Sample, focus: int | None, random: Random) -> None:
        self.draft, self.random, self.focus = draft, random, focus
        self.steps = sample.trial.trace.steps if sample.trial.trace else ()
        self.prices = sample.coverage.prices

    def mutate(self) -> None:
        """One edit, or now and then a few."""
        edits, weights = zip(*EDITS.items(), strict=True)
        for edit in self.random.choices(edits, weights, k=self.random.choice((1, 1, 1, 2, 2, 3))):
            edit(self)

    def any_variable(self) -> variables.Variable:
        """A number of one request, or of the problem, or epsilon."""
        draft = self.draft
        groups = [
            list(variables.request_variables(draft, self.span(), widening=False))[1:],
            [each for each in variables.problem_variables(draft) if "unit" not in each.name],
            [each for each in variables.setting_variables(draft) if each.name == "epsilon"],
        ]
        return self.random.choice(
            self.random.choice([each for each in groups[:1] + groups if each])
        )

    def index(self) -> int:
        last = len(self.draft.rounds) - 1
        if self.focus is not None and self.random.random() < 0.5:
            return min(self.focus, last)
        return self.random.randint(0, last)

    def span(self) -> range:
        """One round, its phase, or the rounds from it to another or to either end."""
        index, horizon = self.index(), len(self.draft.rounds)
        one, some = range(index, index + 1), range(index, self.random.randint(index + 1, horizon))
        ends = range(index + 1), range(index, horizon)
        return self.random.choice((one, one, one, self.draft.phase(index), some, *ends))

    def step(self, index: int) -> Step | None:
        return self.steps[index] if 0 <= index < len(self.steps) else None

    def remaining(self, index: int) -> Number:
        """What the policy, or else the advice that it simulates, had before this round."""
        step = self.step(index - 1)
        if step is None:
            return self.draft.budget
        return self.random.choice((step, noted_advice(step) or step)).remaining

    def sliver(self) -> Fraction:
        """A share from a thousandth to a tenth."""
        return Fraction(1, 10 ** self.random.randint(1, 3))

    def between(self, low: Number, high: Number) -> Number:
        inside = rounded(self.random.uniform(float(low), float(high)), self.random.randint(1, 3))
        return self.random.choice((low, high, high, inside, inside))

    def nudged(self, value: Number) -> Number:
        """A step of any size from a thousandth of the value to a few times it, or to zero."""
        if self.random.random() < 0.05:
            return Fraction(0)
        step = rounded(float(value or 1) * 10 ** self.random.uniform(-2.5, 0.3), 1)
        return value + self.random.choice((step, -min(step, value * 3 / 4)))

    def any_wear(self, index: int) -> Number:
        """Often the most, or what just uses up the budget, or just cannot be paid for."""
        lightest, heaviest = self.draft.bounds.wear_min, heaviest_wear(self.draft.bounds)
        left, anywhere = self.remaining(index), self.between(lightest, heaviest)
        return self.random.choice((heaviest, anywhere, anywhere, left, self.just_over(index)))

    def just_over(self, index: int) -> Number:
        """A little more wear than remains before this round."""
        return self.remaining(index) + self.draft.bounds.wear_min * self.sliver()


def change_request_number(edit: Editor) -> None:
    choices = list(variables.request_variables(edit.draft, edit.span(), widening=False))
    name, value, assign = edit.random.choice(choices)
    _, _, _, rate_min, rate_max = edit.draft.bounds
    if name == "rate":
        assign(edit.draft, edit.between(rate_min, rate_max))
    else:
        assign(edit.draft, edit.nudged(value))


def change_problem(edit: Editor) -> None:
    choices = [v for v in variables.problem_variables(edit.draft) if "unit" not in v.name]
    if choices:
        _, value, assign = edit.random.choice(choices)
        assign(edit.draft, edit.nudged(value))
    else:
        change_request_number(edit)


def change_budget(edit: Editor) -> None:
    """By a little, or so that at some round it runs out or leaves too little for one more."""
    draft = edit.draft
    if draft.space.budget is not None:
        strand(edit)
    elif edit.random.random() < 0.5:
        draft.budget = edit.nudged(draft.budget)
    else:
        wear = edit.random.choice((draft.bounds.wear_min, draft.bounds.wear_max))
        leave = wear * edit.random.choice((0, 1, 1 - edit.sliver()))
        draft.budget += leave - edit.remaining(edit.index() + 1)


def change_advice(edit: Editor) -> None:
    rate_max = edit.draft.bounds.rate_max
    advice = edit.random.choice((Fraction(0), 4 * rate_max, edit.between(0, rate_max)))
    edit.draft.advise(edit.span(), advice)


def change_shape(edit: Editor) -> None:
    """Add a point, drop one, or turn a menu into a curve or back."""
    span = edit.span()
    request = edit.draft.rounds[span[0]].request
    points, curve = list(request.points), isinstance(request, Curve)
    change = edit.random.choice(("add", "drop", "drop", "turn"))
    if change == "turn":
        curve = not curve
    elif change == "drop" and len(points) > 1:
        del points[edit.random.randrange(1, len(points))]
    else:
        wear = edit.any_wear(span[0])
        points.append(Action(wear, edit.between(*reward_range(edit.draft.bounds, wear))))
    edit.draft.offer(span, points, curve=curve)


def make_offer(edit: Editor, span: range | None = None) -> None:
    """Idling beside one offer, most often the poorest idling beside the richest offer."""
    span, bounds = span or edit.span(), edit.draft.bounds
    least, most = reward_range(bounds, bounds.wear_min)
    idle = Action(bounds.wear_min, edit.random.choice((least, least, least, most)))
    wear = min(edit.any_wear(span[0]), heaviest_wear(bounds))
    least, most = reward_range(bounds, wear)
    offer = Action(wear, edit.random.choice((most, edit.between(least, most))))
    edit.draft.offer(span, [idle, offer], curve=edit.random.random() < 0.1)
    if edit.random.random() < 0.5:
        edit.draft.advise(span, edit.random.choice((Fraction(0), Fraction(0), 4 * bounds.rate_max)))


def save_the_best_for_last(edit: Editor) -> None:
    """From some round on, offer the top rate at a wear that the policy can no longer afford."""
    draft, start = edit.draft, edit.index() + 1
    heaviest = heaviest_wear(draft.bounds)
    if draft.space.budget is None:
        if edit.random.random() < 0.7:
            draft.rounds[start:] = draft.rounds[-1:] * edit.random.choice((1, 1, 1, 2, 3))
        if edit.random.random() < 0.5:
            draft.budget += heaviest * edit.random.choice((1, 1 - edit.sliver())) - edit.remaining(
                start
            )
    span = range(min(start, len(draft.rounds) - 1), len(draft.rounds))
    wear = min(edit.random.choice((heaviest, edit.just_over(start))), heaviest)
    draft.offer(span, [Action(0, 0), Action(wear, draft.bounds.rate_max * wear)], curve=False)
    draft.advise(span, Fraction(0))


def exhaust(edit: Editor) -> None:
    """Offer the top rate for all that remains, with a round still to come."""
    draft, index = edit.draft, edit.index()
    wear = edit.remaining(index)
    offer = Action(wear, (draft.bounds.rate_max or 1) * wear)
    draft.make_room_for(offer)
    if index == len(draft.rounds) - 1:
        draft.rounds.append(draft.rounds[index])
    points = draft.rounds[index].request.points
    draft.offer(range(index, index + 1), [*(points[:-1] or points), offer])


def tighten_bounds(edit: Editor) -> None:
    edit.draft.bound(tightest_bounds(each.request for each in edit.draft.rounds))


def change_settings(edit: Editor) -> None:
    """A little, or to a multiplier that takes every offer or none."""
    for name, value, assign in list(variables.setting_variables(edit.draft)):
        if name == "epsilon" and edit.random.random() < 0.5:
            assign(edit.draft, edit.nudged(value))
        elif name != "epsilon" and edit.random.random() < 0.3:
            extremes = (Fraction(0), 4 * edit.draft.bounds.rate_max) if name != "eta" else ()
            assign(edit.draft, edit.random.choice((edit.nudged(value), *extremes)))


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


def copy_round(edit: Editor) -> None:
    source = edit.draft.rounds[edit.index()]
    for index in edit.span():
        edit.draft.rounds[index] = source


def move_round(edit: Editor) -> None:
    rounds = edit.draft.rounds
    moved = rounds.pop(edit.index())
    rounds.insert(edit.random.randint(0, len(rounds)), moved)


def sort_rounds(edit: Editor) -> None:
    """The best offers last, which is when an online policy regrets its spending most."""

    def best_rate(each: Round) -> Number:
        return each.request.points[-1].reward / each.request.points[-1].wear

    edit.draft.rounds.sort(key=best_rate)


def add_rounds(edit: Editor) -> None:
    """Repeat a round, or put a new offer after it. The budget may grow to pay for that."""
    draft, count = edit.draft, edit.random.choice((1, 1, 1, 2, 3))
    index = edit.random.choice((edit.index(), len(draft.rounds) - 1))
    draft.rounds[index:index] = [draft.rounds[index]] * count
    if edit.random.random() < 0.5:
        make_offer(edit, range(index + 1, index + 1 + count))
    step = edit.step(index)
    draft.budget += count * edit.random.choice((0, draft.bounds.wear_min, step.wear if step else 0))


def drop_round(edit: Editor) -> None:
    draft, index = edit.draft, edit.index()
    if len(draft.rounds) > 1:
        del draft.rounds[index]
        step = edit.step(index)
        draft.budget -= edit.random.choice((0, draft.bounds.wear_min, step.wear if step else 0))


EDITS: dict[Callable[[Editor], None], int] = {
    change_request_number: 5,
    change_problem: 1,
    change_settings: 2,
    tighten_bounds: 1,
    exhaust: 2,
    save_the_best_for_last: 5,
    change_budget: 3,
    change_advice: 2,
    change_shape: 1,
    make_offer: 4,
    reprice: 3,
    strand: 1,
    copy_round: 1,
    move_round: 1,
    sort_rounds: 1,
    add_rounds: 3,
    drop_round: 2,
}
"""Each edit, and how often it is picked."""
