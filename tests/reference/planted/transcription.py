"""The paper's algorithms once more, as naively as possible, in Fractions.

The monitor and the proofs call reference's own formulas, so they cannot see a slip that leaves
the code consistent with itself. This file imports nothing from reference, and uses the paper's
letters. A point is (b, f).
"""

from fractions import Fraction
from itertools import combinations, pairwise
from typing import NamedTuple

NULL = (0, 0)


class Setup(NamedTuple):
    B: Fraction
    T: int
    lo: Fraction
    hi: Fraction
    l: Fraction  # noqa: E741
    u: Fraction
    mu1: Fraction
    eta: Fraction
    M: Fraction
    eps: Fraction
    window: int | None
    requests: list  # of (points, whether it is a curve)
    advice: list


def feasible(request, R):
    points, curve = request
    found = [(b, f) for b, f in points if b <= R]
    for (b0, f0), (b1, f1) in pairwise(sorted(points)):
        if curve and b0 < R < b1:
            found.append((R, (f0 * (b1 - R) + f1 * (R - b0)) / (b1 - b0)))
    return found


def act(request, mu, R):
    """(7). Of equals, the least wear."""
    return max(feasible(request, R), key=lambda x: (x[1] - mu * x[0], -x[0]))


def priced(name, s):
    """(multiplier, point) for each round of Algorithm 1 or a baseline."""
    R, rho, mu, phi = s.B, s.B / s.T, 0 if name == "greedy" else s.mu1, 0
    past, rounds = [], []
    for request, advice in zip(s.requests, s.advice, strict=True):
        if s.lo > R:
            rounds.append((mu, NULL))
            continue
        if name == "advice":
            mu = advice
        x = act(request, mu, R)
        rounds.append((mu, x))
        R -= x[0]
        past.append(x)
        recent = past[-s.window :] if s.window else past
        rolling = sum(f for _, f in recent) / sum(b for b, _ in recent)  # (8)
        g = rho - x[0]  # (9)
        if name in ("robust", "retirement-aware"):
            phi = min(max(phi - s.eta * g, -rolling), s.M - rolling)  # (10)
            if name == "retirement-aware":
                phi = min(phi, 0)
            mu = rolling + phi  # (11)
        elif name == "mirror-descent":
            mu = min(max(mu - s.eta * g, 0), s.M)
        elif name == "ratio-of-averages":
            mu = rolling
        elif name == "average-of-ratios":
            mu = sum(f / b for b, f in recent) / len(recent)  # (13)
    return rounds


def paper_margin(s, n, R, A, F, F_adv):
    """The least of left side minus right side, over those of (14) to (16) that apply."""
    beta, ours = A - R, (1 + s.eps) * F
    margins = []
    if n * s.hi >= R:
        margins.append(ours + s.eps * s.l * (R - s.hi + s.lo) - F_adv)
    if n * s.hi < R:
        margins.append(ours + s.eps * s.l * s.hi * n - F_adv)
    if beta > 0:
        margins.append(ours + s.eps * s.l * R - F_adv - s.u * (min(s.hi, R) + beta))
    return min(margins)


def sound_margin(s, n, R, A, F, F_adv):
    reach = 0 if s.lo > A else min(A, n * s.hi)
    risk = s.u * (reach - R + min(R, s.hi)) if reach > R else 0
    credit = s.eps * s.l * max(0, min(n * s.lo, R - s.lo))
    return (1 + s.eps) * F + credit - F_adv - risk


MARGINS = {"paper": paper_margin, "sound": sound_margin}


def endgames(guard, s, n, R, A):
    """Those of (17) that hold before a round, with n rounds to play."""
    holds = {"17a": n * s.hi < R, "17d": n == 1}
    if guard == "paper":
        holds |= {"17b": s.hi >= R and A - R > 0, "17c": s.lo > A}
    return sorted(name for name in holds if holds[name])


def line_5(request, R, rob, adv):
    """What each lambda would play, from 1 down to 0. (7) can change only where two points tie."""
    pairs = combinations(feasible(request, R), 2)
    ties = {(f1 - f0) / (b1 - b0) for (b0, f0), (b1, f1) in pairs if b0 != b1}
    marks = sorted({rob, adv, *(mu for mu in ties if min(rob, adv) < mu < max(rob, adv))})
    middles = [Fraction(a + b) / 2 for a, b in pairwise(marks)]
    return [act(request, mu, R) for mu in sorted(marks + middles, key=lambda mu: abs(mu - rob))]


def bisection(request, R, rob, adv, admissible):
    """Section V-C: lambda = 1, and then the best that 40 halvings find."""

    def play(share):
        return act(request, share * rob + (1 - share) * adv, R)

    low, high = Fraction(0), Fraction(1)
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if admissible(play(middle)) else (low, middle)
    return [play(1), play(low)]


def copy(request, R, s, x):
    """Remark 3: another policy's action. Idle if it is retired; be greedy if it is too dear."""
    return act(request, 0, s.lo) if x == NULL else x if x[0] <= R else act(request, 0, R)


def augmented(guard, s, rob, adv, *, bisect=False):
    """(mode, point) for each round of Algorithm 2, given the rounds of ROB and of the advice."""
    R, A, F, F_adv, endgame, rounds = s.B, s.B, 0, 0, None, []
    for t, request in enumerate(s.requests, 1):
        (mu_rob, _), (mu_adv, x_adv) = rob[t - 1], adv[t - 1]
        endgame = endgame or next(iter(endgames(guard, s, s.T - t + 1, R, A)), None)
        A, F_adv = A - x_adv[0], F_adv + x_adv[1]

        def admissible(x, n=s.T - t, R=R, A=A, F=F, F_adv=F_adv):
            return MARGINS[guard](s, n, R - x[0], A, F + x[1], F_adv) >= 0

        if s.lo > R:
            mode, x = "retired", NULL
        elif endgame:
            mode, x = endgame, act(request, 0, R)
        else:
            if mu_adv is None:
                first, last = act(request, mu_rob, R), copy(request, R, s, x_adv)
                options = [first, *_between(request, R, first, last), last]
            elif bisect and not admissible(act(request, mu_rob, R)):
                options = bisection(request, R, mu_rob, mu_adv, admissible)
            else:
                options = line_5(request, R, mu_rob, mu_adv)
            mode, x = "blend", next(filter(admissible, options), None)
            if x is None:
                mode, x = "no-blend", x_adv if 0 < x_adv[0] <= R else options[-1]
        rounds.append((mode, x))
        R, F = R - x[0], F + x[1]
    return rounds


def _between(request, R, first, last):
    """The responses to (7), short of the greedy one, with wear between two actions'."""
    low, high = sorted((first[0], last[0]))
    high = min(high, act(request, 0, R)[0])
    inside = [x for x in line_5(request, R, 0, 10**9) if low < x[0] < high]
    return sorted(inside, key=lambda x: abs(x[0] - first[0]))
