"""What Z3 proves about Algorithm 1. Each check loads Z3 only when it runs."""

from proofs_check.claim import Claim, Effort, Evidence, Verdict

_INDUCTION = "Induction over the rounds."
_ACTIONS = "Every action has 0 < lo <= b <= hi and 0 <= f <= fmax."
_START = "eta > 0 and 0 <= mu_1 <= M."
_RULE = "Requests answer by (7). They need not be convex."
_STOPPING = (
    "Induction over the rounds, up to T_A and then from it. T_A is the first time, from 0 on, "
    "with R <= hi, or else T.",
    "A round is read from Player.play: decide, spend, learn; a retired battery plays (0, 0) and "
    "learns nothing.",
)


def _lemma_1(effort: Effort) -> Evidence:
    from proofs_check.smt import multiplier, prove

    return prove(multiplier.lemma_1(), effort, prose=[_INDUCTION])


def _path_length(effort: Effort) -> Evidence:
    from proofs_check.smt import multiplier, prove

    harmonic = "The harmonic bound: 1 + 1/2 + ... + 1/t <= 1 + ln T for t <= T."
    return prove(multiplier.path_length(), effort, prose=[_INDUCTION, harmonic])


def _monotone_responses(effort: Effort) -> Evidence:
    from proofs_check.smt import prove, responses

    loop = "Induction over the loop of Menu.respond, whose body is the step named scan."
    return prove(responses.monotone_responses(), effort, prose=[loop])


def _weak_duality(effort: Effort) -> Evidence:
    from proofs_check.smt import prove, responses

    additive = "Each request adds to D what it would add to D of no requests."
    return prove(responses.weak_duality(), effort, prose=[_INDUCTION, additive])


def _theorem_1(effort: Effort) -> Evidence:
    from proofs_check.smt import prove, theorems

    return prove(theorems.theorem_1(), effort, prose=_STOPPING)


def _theorem_2(effort: Effort) -> Evidence:
    from proofs_check.smt import prove, theorems

    return prove(theorems.theorem_2(), effort, prose=_STOPPING)


def _example_1(effort: Effort) -> Evidence:
    from proofs_check.smt import prove, responses

    prose = (
        "The mean of a linear function over an interval is its value at the midpoint.",
        "A continuous drift that changes sign on [0, 1] has a zero there.",
    )
    return prove(responses.example_1(), effort, prose=prose)


LEMMA_1_REPAIRED = Claim(
    id="lemma-1-repaired",
    statement="For every m in [0, M], Algorithm 1 has sum g_t*(mu_t - m) <= K = M^2/(2*eta) + "
    "M*P/eta + (eta/2)*sum g_t^2, where P is the path length of its rolling average.",
    place="Repairs Lemma 1, as Theorems 1 and 2 use it",
    hypotheses=(_START, "Wear is positive. The sums run over the rounds before retirement."),
    expected=Verdict.PROVED,
    check=_lemma_1,
)

PATH_LENGTH = Claim(
    id="path-length",
    statement="The rolling average (8), started at mu_1, has path length P <= M + Chat*(1 + ln T), "
    "where Chat = (fmax/lo)*(1 + hi/lo).",
    place="Appendix, proof of Theorem 1",
    hypotheses=(_ACTIONS, "0 <= mu_1 <= M.", "The average has no window."),
    expected=Verdict.PROVED,
    check=_path_length,
)

MONOTONE_RESPONSES = Claim(
    id="monotone-responses",
    statement="On one request and one remaining budget, a higher multiplier never raises the wear "
    "or the reward of the response (7).",
    place="Section V-C",
    hypotheses=("Multipliers are not negative.", "In a tie, the least wear wins.", _RULE),
    expected=Verdict.PROVED,
    check=_monotone_responses,
)

WEAK_DUALITY = Claim(
    id="weak-duality",
    statement="The full-horizon OPT is at most D(mu) for every mu >= 0.",
    place="Appendix, proof of Theorem 1",
    hypotheses=("The plan takes an offered action in all T rounds, within the budget.", _RULE),
    expected=Verdict.PROVED,
    check=_weak_duality,
)

THEOREM_1_PATHWISE = Claim(
    id="theorem-1-pathwise",
    statement="On every request sequence, Algorithm 1 has sum over t <= T_A of (f*_t(mu_t) + "
    "rho*mu_t) + (T - T_A)*fmax - ALG <= C_1 + K. T_A is the first time with R <= hi, or else T.",
    place="Repairs the proof of Theorem 1, up to its expectation step",
    hypotheses=(_ACTIONS, _RULE, "rho >= lo.", "M >= fmax/rho.", _START),
    expected=Verdict.PROVED,
    check=_theorem_1,
)

THEOREM_2_REPAIRED = Claim(
    id="theorem-2-repaired",
    statement="With alpha = max(1, (hi - lo)/(rho - lo)), Algorithm 1 has OPT - alpha*ALG <= C_1 + "
    "alpha*K on every request sequence, for the retiring and the full-horizon OPT.",
    place="Repairs Theorem 2",
    hypotheses=(
        _ACTIONS,
        "Every request offers wear lo.",
        _RULE,
        "rho > lo.",
        "M >= fmax/(alpha*rho).",
        _START,
    ),
    expected=Verdict.PROVED,
    check=_theorem_2,
)

EXAMPLE_1_FIXED_POINT = Claim(
    id="example-1-fixed-point",
    statement="In Example 1, the expected change of the average of ratios (13) is zero at one mu "
    "in [0, 1] and points towards it elsewhere. That mu is within delta/3 of sqrt(2) - 1.",
    place="Example 1",
    hypotheses=(
        "Wear is delta + x and reward is a*x, with delta > 0, x in [0, 1] and a uniform on [0, 1].",
        "The budget still affords x = 1, and the average has no window.",
    ),
    expected=Verdict.PROVED,
    check=_example_1,
)
