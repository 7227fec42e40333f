"""Line 5 of Algorithm 2: whether it has a solution, and how to find it."""

from dataclasses import replace

from proofs_check.claim import Claim, Effort, Evidence, Result, Verdict, refutation
from proofs_check.claims.shared import (
    ALGORITHM_2,
    RULE,
    guard_witness,
    replay_guard,
)
from proofs_check.invariants import responses
from proofs_check.proving import by_lemmas
from reference import Bounds, Instance, Menu

NO_BLEND = guard_witness(
    "line-5-feasible",
    "no-blend",
    "In round 2 the advice cannot afford wear 4 and we can, so every blend takes it.",
    Instance(
        [Menu([(1, 1), (2, 2)]), Menu([(1, 0), (4, 4)]), Menu([(1, 0), (2, 10)])], 5, advice=0
    ),
    mu1="5/4",
)

SMALL_BUDGET = guard_witness(
    "line-5-feasible",
    "small-budget",
    "With B below hi - lo, (14) fails after round 1 whatever is played.",
    Instance([Menu([(1, 1)])] * 2, 2, bounds=Bounds(1, 4, 1, 1, 1), advice=0),
    mu1="1",
)

FEASIBLE = Claim(
    id="line-5-feasible",
    origin="paper",
    statement="Outside the endgames, some lambda in [0, 1] meets (14) to (16).",
    place="Algorithm 2, line 5; proof of Proposition 1, case 5",
    hypotheses=ALGORITHM_2,
    expected=Verdict.REFUTED,
    check=lambda _: refutation(NO_BLEND, SMALL_BUDGET, replay=replay_guard),
    replay=replay_guard,
    fault="Lemma 2 is about the advice's action. At lambda = 0 we use its multiplier with our own "
    "budget, which can give another action. The start also needs B >= hi - lo, as the proof notes.",
    repair="lemma-2",
)


MONOTONE_RESPONSES = Claim(
    id="monotone-responses",
    origin="paper",
    statement="On one request and one remaining budget, a higher multiplier never raises the wear "
    "or the reward of the response (7).",
    place="Section V-C",
    hypotheses=("Multipliers are not negative.", "In a tie, the least wear wins.", RULE),
    expected=Verdict.PROVED,
    check=by_lemmas(responses.monotone),
    rests_on=("respond",),
)

TWO_INTERVALS = guard_witness(
    "bisection",
    "two-intervals",
    "In round 1 wears 1 and 5 are admissible, and 2 and 8 are not. Bisection settles on 1.",
    Instance([Menu([(1, 1), (2, 2), (5, "9/2"), (8, 5)]), Menu([(1, 0)])], 16, advice="9/5"),
    mu1="1/100",
    epsilon="2",
)


def _check_bisection(_: Effort) -> Evidence:
    evidence = refutation(TWO_INTERVALS, replay=replay_guard)
    return replace(evidence, summary=f"{evidence.summary}; the paper promises only a good one")


BISECTION = Claim(
    id="bisection",
    origin="ours",
    statement="Bisection, which the paper suggests for good solutions to line 5, finds the best "
    "one. The paper does not itself claim this much.",
    place="Section V-C",
    hypotheses=ALGORITHM_2,
    expected=Verdict.REFUTED,
    check=_check_bisection,
    replay=replay_guard,
    fault="Reward and wear are monotone in lambda, but (16) rises with one and falls with the "
    "other. So the admissible lambda need not form an interval. Our line 5 lists the responses.",
)


RESULT = Result(
    title="Line 5 of Algorithm 2",
    says="Some blend of the advice's and the robust algorithm's prices of wear always meets the "
    "constraints.",
    main=FEASIBLE,
    supporting=(MONOTONE_RESPONSES, BISECTION),
)
