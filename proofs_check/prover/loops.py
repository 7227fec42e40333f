"""What the prover's requests answer in place of the functions that stand behind a contract."""

from collections.abc import Callable

from proofs_check.logic import terms
from proofs_check.prover.any_policy import Opaque
from proofs_check.prover.any_request import AnyRequest, Offer
from proofs_check.symbolic.execution import refuse, unwatched
from proofs_check.symbolic.explorer import running
from proofs_check.symbolic.symbols import FLOAT, as_formula, condition
from reference import Action, Number, Step
from reference.frontier import least_wear
from reference.line_5 import Choice, follow, search_blends
from reference.numbers import maximum
from reference.repairs.lasting import respond_within


@search_blends.register
@unwatched
def _any_blend(
    request: AnyRequest,
    wear_min: Number,
    remaining: Number,
    robust: Step,
    advice: Step,
    admissible: Callable[[Action], bool],
    bisection: bool,
) -> Choice:
    """The contract `line-5-search`: it returns an affordable action, and changes nothing."""
    offer = request._round
    _check_inputs(offer, wear_min, robust, advice)
    offer.contracts.add("line-5-search")
    action = offer.pick("blend", remaining, offer.unknown("call"))
    if run := running():
        before = offer.changes()
        run.explorer.watch.watched(admissible, action)
        if offer.changes() != before:
            refuse("asking the guard changes its state, and line 5 may ask it any number of times")
    for step in (robust, advice):  # the search may hand back its lack of a multiplier
        if step.multiplier is None and offer.unknown("priced") <= 0:
            return None, action
        if isinstance(step.multiplier, Opaque):
            return Opaque(offer.unknown("multiplier")), action
    return offer.unknown("multiplier"), action


def _check_inputs(offer: Offer, wear_min: Number, *steps: Step) -> None:
    """The search may hand back a step's own action, so that must be on offer, or null."""
    if wear_min != offer.bounds.wear_min:
        refuse("a search is given another wear_min than the problem's")
    for step in steps:
        if isinstance(step.multiplier, float):
            refuse(FLOAT)
        if not condition(terms.any_of([offer.offers(step.action), as_formula(step.wear == 0)])):
            raise ValueError("ROB or the advice played an action that may not be on offer")


@least_wear.register
@unwatched
def _any_wear(request: AnyRequest, wear_min: Number, limit: Number, reward: Number) -> Number:
    """The contract `least-wear`: it returns an exact number, and changes nothing."""
    offer = request._round
    _check_inputs(offer, wear_min)
    if limit < wear_min or isinstance(reward, float):
        raise ValueError("least_wear needs exact numbers, and a limit of at least wear_min")
    offer.contracts.add("least-wear")
    return offer.unknown("least_wear")


@follow.register
@unwatched
def _any_following(request: AnyRequest, step: Step, wear_min: Number, remaining: Number) -> Choice:
    """Under the contract `line-5-search` too."""
    offer = request._round
    _check_inputs(offer, wear_min, step)
    offer.contracts.add("line-5-search")
    return step.multiplier, offer.pick("followed", remaining, offer.unknown("call"))


@respond_within.register
@unwatched
def _response_within(
    request: AnyRequest, multiplier: Number | Opaque | None, limit: Number, wear_min: Number
) -> Action:
    """Under the contract `respond`: in exact numbers it is the plain response."""
    _check_inputs(request._round, wear_min)
    price = multiplier._or_zero if isinstance(multiplier, Opaque) else multiplier
    return request.respond(0 if price is None else price, maximum(limit, wear_min))
