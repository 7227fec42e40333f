"""Random edits of a case."""

from collections.abc import Callable
from fractions import Fraction

from adversary.fuzz import variables
from adversary.fuzz.draft import Round
from adversary.fuzz.editor import Editor
from adversary.fuzz.informed_edits import dry_up, exhaust, reprice, save_the_best_for_last, strand
from adversary.fuzz.space import heaviest_wear, reward_range
from reference import Action, Curve, Number
from reference.model import tightest_bounds


def mutate(edit: Editor) -> None:
    """Make one edit, or now and then a few."""
    count = edit.random.choice((1, 1, 1, 2, 2, 3))
    for change in edit.random.choices(list(EDITS), list(EDITS.values()), k=count):
        change(edit)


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
    dry_up: 2,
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
