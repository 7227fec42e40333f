"""Lemma 1, the dynamic regret of projected gradient descent."""

from fractions import Fraction
from itertools import pairwise

from adversary.display import show_number
from proofs_check.claim import Claim, Result, Verdict, refutation
from proofs_check.claims.shared import (
    NO_WINDOW,
    START,
)
from proofs_check.invariants import multiplier
from proofs_check.proving import by_proof
from proofs_check.witness import Replay, Witness
from reference import InputError, Number, Robust
from reference.guarantees import printed_lemma_1
from reference.updates import descend

MAX_ROUNDS = 1_000


def replay(witness: Witness) -> Replay:
    """Descend on linear losses over [0, diameter], and compare the regret with the bound."""
    diameter, eta = witness.number("diameter"), witness.number("eta")
    gradients, comparators = witness.numbers("gradients"), witness.numbers("comparators")
    point: Number = witness.number("start")
    if len(gradients) != len(comparators) or len(gradients) > MAX_ROUNDS:
        raise InputError(f"data needs as many gradients as comparators, at most {MAX_ROUNDS:,}")
    if eta <= 0 or not all(0 <= x <= diameter for x in (point, *comparators)):
        summary = "the lemma needs eta > 0, and the start and comparators inside the set"
        return Replay(reproduced=False, summary=summary)
    regrets: list[Number] = [0]
    for gradient, comparator in zip(gradients, comparators, strict=True):
        regrets.append(regrets[-1] + gradient * (point - comparator))
        point = descend(point, eta, gradient, 0, diameter)
    regret = regrets[-1]
    path = sum(abs(after - before) for before, after in pairwise(comparators))
    steepest, horizon = max(map(abs, gradients)), len(gradients)
    bound = printed_lemma_1(diameter, steepest, eta, horizon, path)
    widened = printed_lemma_1(max(diameter, Fraction(1)), steepest, eta, horizon, path)
    mended = bound < regret <= widened
    return Replay(
        reproduced=regret > bound,
        summary=f"with D = {diameter}, regret is {show_number(regret)} and the stated bound "
        f"is {show_number(bound)}"
        + ("; the paper's own remark on D < 1 mends this" if mended else ""),
        round=horizon,
        slack=bound - regret,
        series={"regret so far": regrets, "the printed bound": [bound] * len(regrets)},
        remarks=(
            f"With D at least 1, as the paper's proof asks, the bound is {show_number(widened)}.",
            "It has no budget, so it does not depend on our reading of Assumption 3.",
        ),
    )


_D = Fraction(1, 50)

SMALL_SET = Witness(
    claim="lemma-1",
    name="small-set",
    note="On a small set, each step crosses it and the comparator is always at the other end.",
    data={
        "diameter": (_D,),
        "eta": (_D,),
        "start": (0 * _D,),
        "gradients": (Fraction(-1), Fraction(1)) * 3,
        "comparators": (_D, 0 * _D) * 3,
    },
)

PRINTED = Claim(
    id="lemma-1",
    origin="paper",
    statement="Projected gradient descent has dynamic regret at most "
    "5*D^2*(1 + path)/(2*eta) + eta*T*G^2/2, where path is the comparators' total movement.",
    place="Lemma 1, Appendix I-C",
    hypotheses=("The set has diameter D.", "The losses are convex, with gradients at most G."),
    expected=Verdict.REFUTED,
    check=lambda _: refutation(SMALL_SET, replay=replay),
    fault="Only the statement is at fault. The last step needs D >= 1, and the proof itself "
    "remarks that a smaller D is to be replaced by 1. The statement omits this, and both theorems "
    "use it with D = M. They also use it on a set that moves each round.",
    repair="lemma-1-repaired",
    replay=replay,
)


REPAIRED = Claim(
    id="lemma-1-repaired",
    origin="repair",
    statement="For every m in [0, M], Algorithm 1 has sum g_t*(mu_t - m) <= K = M^2/(2*eta) + "
    "M*P/eta + (eta/2)*sum g_t^2, where P is the path length of its rolling average.",
    place="Repairs Lemma 1, as Theorems 1 and 2 use it",
    hypotheses=(START, NO_WINDOW, "The sums run over the rounds before retirement."),
    expected=Verdict.PROVED,
    check=by_proof(
        Robust,
        multiplier.regret_is_certified,
        invariant=multiplier.descends,
        tally=multiplier.Descent,
    ),
)


RESULT = Result(
    title="Lemma 1",
    says="Gradient descent loses little against a moving target, if the target moves little.",
    main=PRINTED,
    repairs=(REPAIRED,),
)
