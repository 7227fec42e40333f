"""What the paper says of Algorithm 2 with its printed guard."""

from dataclasses import replace
from fractions import Fraction

from proofs_check.claim import Claim, Effort, Evidence, Verdict, refutation
from proofs_check.claims.step_invariants import found_inconsistency
from proofs_check.witness import Replay, Witness
from reference import Bounds, Curve, Instance, Menu, PaperGuard, Settings
from reference.augmented import Blend

ASSUMPTIONS = (
    "Assumptions 1 to 4, with the third read as: a battery with less than lo left retires.",
    "eps > 0.",
    "ROB is Algorithm 1, and the advice is any.",
)


def _witness(
    claim: str, name: str, note: str, instance: Instance, mu1: str, epsilon: str = "1"
) -> Witness:
    settings = Settings(
        mu1=Fraction(mu1),
        eta=Fraction(1, 100),
        mu_max=Fraction(3),
        epsilon=Fraction(epsilon),
        guard=PaperGuard,
        bisection=claim == "bisection",
    )
    return Witness(
        claim=claim, name=name, note=note, instance=instance, policy="augmented", settings=settings
    )


THIN_MARKET = _witness(
    "proposition-1",
    "thin-market",
    "(15) lets us pass up round 1, counting on l*hi in round 2, which offers only idling.",
    Instance([Menu([(1, 1), (3, 5)]), Menu([(1, 1)])], 5, advice=0),
    mu1="3",
)
STRANDED = _witness(
    "proposition-1",
    "stranded",
    "(16) counts on earning l*R from a remainder R below lo, which no action can spend.",
    Instance([Curve([(1, 1), (2, 2)]), Curve([(1, "7/3"), (2, "14/3")])], "5/2", advice=2),
    mu1="1/2",
)
PROPOSITION_1 = Claim(
    id="proposition-1",
    statement="Algorithm 2 with (14) to (17) ends with (1 + eps) F >= F_adv.",
    place="Proposition 1, Section V-D",
    hypotheses=ASSUMPTIONS,
    expected=Verdict.REFUTED,
    check=lambda effort: refutation(THIN_MARKET, STRANDED, *found_inconsistency(effort)),
    fault="The endgames count on greedy play earning l*hi a round, or l*R in all. No assumption "
    "makes a request offer more wear than lo, and a remainder below lo cannot be spent.",
    repair="proposition-1-repaired",
)

_CREDITS = (
    replace(THIN_MARKET, claim="endgame-credit", name="credit-17a"),
    replace(STRANDED, claim="endgame-credit", name="credit-17b"),
    _witness(
        "endgame-credit",
        "credit-17c",
        "The advice retires in round 1. We have 2 left, and can spend only 3/2 of it.",
        Instance([Menu([(1, 1), (3, 3)]), *[Menu([(1, 1), ("3/2", "3/2")])] * 2], 3, advice=0),
        mu1="3",
        epsilon="2",
    ),
    _witness(
        "endgame-credit",
        "credit-17d",
        "The last round begins with 2 left, and offers only idling.",
        Instance([Menu([(1, 1)])], 2, bounds=Bounds(1, 2, 2, 1, 1), advice=0),
        mu1="1",
    ),
)
ENDGAME_CREDIT = Claim(
    id="endgame-credit",
    statement="Greedy play earns at least l*hi*n in endgame (17a), and l*R in the other three.",
    place="Proof of Proposition 1, cases 1 to 4",
    hypotheses=ASSUMPTIONS,
    expected=Verdict.REFUTED,
    check=lambda _: refutation(*_CREDITS),
    fault="Each case takes it that a multiplier of 0 spends hi a round, or all that remains.",
    repair="proposition-1-repaired",
)

NO_BLEND = _witness(
    "line-5-feasible",
    "no-blend",
    "In round 2 the advice cannot afford wear 4 and we can, so every blend takes it.",
    Instance(
        [Menu([(1, 1), (2, 2)]), Menu([(1, 0), (4, 4)]), Menu([(1, 0), (2, 10)])], 5, advice=0
    ),
    mu1="5/4",
)
SMALL_BUDGET = _witness(
    "line-5-feasible",
    "small-budget",
    "With B below hi - lo, (14) fails after round 1 whatever is played.",
    Instance([Menu([(1, 1)])] * 2, 2, bounds=Bounds(1, 4, 1, 1, 1), advice=0),
    mu1="1",
)
LINE_5_FEASIBLE = Claim(
    id="line-5-feasible",
    statement="Outside the endgames, some lambda in [0, 1] meets (14) to (16).",
    place="Algorithm 2, line 5; proof of Proposition 1, case 5",
    hypotheses=ASSUMPTIONS,
    expected=Verdict.REFUTED,
    check=lambda _: refutation(NO_BLEND, SMALL_BUDGET),
    fault="Lemma 2 is about the advice's action. At lambda = 0 we use its multiplier with our own "
    "budget, which can give another action. The start also needs B >= hi - lo, as the proof notes.",
    repair="lemma-2",
)

TWO_INTERVALS = _witness(
    "bisection",
    "two-intervals",
    "In round 1 wears 1 and 5 are admissible, and 2 and 8 are not. Bisection settles on 1.",
    Instance([Menu([(1, 1), (2, 2), (5, "9/2"), (8, 5)]), Menu([(1, 0)])], 16, advice="9/5"),
    mu1="1/100",
    epsilon="2",
)


def _check_bisection(_: Effort) -> Evidence:
    evidence = refutation(TWO_INTERVALS)
    return replace(evidence, summary=f"{evidence.summary}; the paper promises only a good one")


BISECTION = Claim(
    id="bisection",
    statement="Bisection, which the paper suggests for good solutions to line 5, finds the best "
    "one. The paper does not itself claim this much.",
    place="Section V-C",
    hypotheses=ASSUMPTIONS,
    expected=Verdict.REFUTED,
    check=_check_bisection,
    fault="Reward and wear are monotone in lambda, but (16) rises with one and falls with the "
    "other. So the admissible lambda need not form an interval. Our line 5 lists the responses.",
)


def _timid(pairs: int) -> Witness:
    requests = [Menu([(1, 0), (3, 3)])] * pairs + [Menu([(1, 0)])] * pairs
    return _witness(
        "algorithm-2-robust",
        "timid-advice",
        "The advice never spends. With l = 0 the guard lets us spend only out of surplus, and "
        "there is none.",
        Instance(requests, 4 * pairs, bounds=Bounds(1, 3, 3, 0, 1), advice=2),
        mu1="1/2",
        epsilon="1/10",
    )


def _replay_robustness(witness: Witness) -> Replay:
    trace = witness.run()
    blend, rounds = trace.steps[-1].note, len(trace.steps)
    if not isinstance(blend, Blend):
        return Replay(reproduced=False, summary="the policy is not Algorithm 2", trace=trace)
    return Replay(
        reproduced=trace.reward == 0 < blend.robust.earned,
        summary=f"at l = {trace.instance.problem.bounds.rate_min}, it earns {trace.reward} and ROB "
        f"{blend.robust.earned} in {rounds} rounds",
        round=rounds,
        trace=trace,
    )


def _check_robustness(_: Effort) -> Evidence:
    evidence = refutation(_timid(2), replay=_replay_robustness)
    longer = (f"Scaled up: {_replay_robustness(_timid(n)).summary}." for n in (10, 100, 1000))
    return replace(evidence, details=(*evidence.details, *longer))


ROBUSTNESS = Claim(
    id="algorithm-2-robust",
    statement="However poor the advice, and for every l >= 0, Algorithm 2 earns some fixed share "
    "of what ROB earns.",
    place="Abstract, and the opening of Section V",
    hypotheses=ASSUMPTIONS,
    expected=Verdict.REFUTED,
    check=_check_robustness,
    fault="The paper gives no proof, and its Remark 2 warns that l = 0, the battery's case, all "
    "but forces us to follow the advice. For l > 0, calendar wear alone earns any policy a share "
    "of about l*lo/(u*hi).",
    replay=_replay_robustness,
)
