"""The contracts behind which the proofs leave a loop, each checked on the real function."""

from dataclasses import replace
from functools import partial

from proofs_check.claim import Claim, Effort, Evidence, Verdict
from proofs_check.contracts import CONTRACTS
from proofs_check.invariants import responses
from proofs_check.proving import by_lemmas

TRIALS, THOROUGH_TRIALS = 2_400, 80_000


def _tried(name: str, effort: Effort) -> Evidence:
    contract, trials = CONTRACTS[name], THOROUGH_TRIALS if effort.thorough else TRIALS
    if failure := contract.first_failure(effort.seed, trials):
        return Evidence(verdict=Verdict.REFUTED, kind="exact counterexample", summary=failure)
    return Evidence(
        verdict=Verdict.SUPPORTED,
        kind="search",
        summary=f"no violation in {trials // contract.cost:,} exact trials",
        cases=trials // contract.cost,
        up_to=contract.up_to,
    )


def _respond(effort: Effort) -> Evidence:
    """Small requests are also run on symbols, so that no single number can escape the trials."""
    tried = _tried("respond", effort)
    if not tried.verdict.holds:
        return tried
    small = by_lemmas(responses.menu_of_three, responses.curve_of_two)(effort)
    if small.verdict is not Verdict.PROVED:
        return small
    proved = "For menus of 3 points and curves of 2, Z3 proves it for all numbers."
    return replace(tried, details=(proved,), smtlib=small.smtlib)


def _contract(name: str, function: str, statement: str) -> Claim:
    return Claim(
        id=name,
        statement=statement,
        place=f"A contract of {function}",
        hypotheses=("The numbers are exact, and any limit on wear is at least lo.",),
        expected=Verdict.SUPPORTED,
        check=_respond if name == "respond" else partial(_tried, name),
    )


CLAIMS = (
    _contract(
        "respond",
        "Menu.respond and respond_within",
        "A menu or a curve answers (7): with an action that it offers within the limit, that "
        "scores most, and of those has the least wear.",
    ),
    _contract(
        "line-5-search",
        "search_blends, with frontier, bisect and follow",
        "Line 5's search tries and returns only actions that are on offer and affordable.",
    ),
    _contract(
        "least-wear",
        "least_wear, with frontier",
        "The search for the least wear that earns a reward returns a wear within the limit.",
    ),
    _contract(
        "whole-run",
        "run, with Instance and Settings",
        "A run is one player playing each request in turn, with the problem, the advice and the "
        "settings that were given.",
    ),
    _contract(
        "rounded-runs",
        "Rounded's constructor",
        "Over whole runs, Rounded's books are the run's own, and it aims with the stated K.",
    ),
    _contract(
        "dual-sum",
        "dual_function",
        "The dual function that we compute is mu*B plus the sum of each round's best score.",
    ),
)
