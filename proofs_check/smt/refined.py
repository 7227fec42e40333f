"""The refined guard keeps Algorithm 2 consistent.

Z3 cannot take a whole round at once. So each case first proves how the round moves the four
numbers of the `Outlook`, and then works from those facts alone, with the four left free.
"""

from collections.abc import Iterator

import z3

from proofs_check.smt.consistency import Round, consistency, solvent
from proofs_check.smt.obligation import Obligation
from proofs_check.smt.symbols import AnyRequest, Hypotheses, Term, any_action
from reference import Action, SoundGuard
from reference.numbers import maximum
from reference.repairs.refined_guard import Outlook, RefinedGuard

PROSE = (
    "Induction over the rounds.",
    "Algorithm 2's control flow is read from the code: line 5 keeps the guard, or the fallback "
    "copies the advice if that keeps it and idles if not; an endgame plays (7) at multiplier 0; "
    "no action overdraws its budget.",
    "Each obligation's goal is reused as a hypothesis of the next, with some terms made variables.",
)


def obligations() -> list[Obligation]:
    steps = _Steps()
    ends = [step for step in consistency(RefinedGuard) if step.name in ("start", "end")]
    rounds = *steps.cannot_copy(), *steps.copy(), *steps.copy_or_idle(), *steps.greedy()
    return [*ends, *rounds, *steps.below_sound()]


class _Steps(Round):
    """One round, in which the outlook moves from `first`."""

    guard: RefinedGuard

    def __init__(self) -> None:
        super().__init__(RefinedGuard)
        self.first = self.guard.outlook(self.state.position)
        self.can_copy = z3.And(self.advised.wear > 0, self.advised.wear <= self.remaining)
        self.sheltered = z3.And(self.first.gap > 0, self.first.spare > 0)

    def outlook(self, ours: Action) -> Outlook:
        return self.guard.outlook(self.after(ours).position)

    def keeps(self, ours: Action) -> Term:
        return z3.Implies(self.guard.holds(self.state), self.guard.holds(self.after(ours)))

    def cannot_copy(self) -> Iterator[Obligation]:
        """Any action keeps the guard: the gap shrinks by all that the advice spends."""
        ours = any_action("own")
        first, then, spent = self.first, self.outlook(ours), self.played(ours, self.remaining).wear
        case = z3.And(z3.Not(self.can_copy), self.unless_retired(ours.wear <= self.remaining))
        freed = first.gap - then.gap - self.advised.wear
        moved = z3.And(
            z3.Not(self.sheltered),
            freed >= 0,
            first.sure - then.sure <= spent,
            first.alone - then.alone <= spent + freed,
        )
        yield from self._case("cannot-copy", case, moved, self.keeps(ours), [ours])

    def copy(self) -> Iterator[Obligation]:
        """With no gap, or no spare wear, copying keeps the guard."""
        first, then = self.first, self.outlook(self.offered)
        freed = first.gap - then.gap
        moved = z3.And(
            z3.Not(self.sheltered),
            freed >= 0,
            first.sure - then.sure <= self.offered.wear,
            first.alone - then.alone <= freed,
        )
        case = z3.And(self.can_copy, z3.Not(self.sheltered))
        yield from self._case("copy", case, moved, self.keeps(self.offered), [self.offered])

    def copy_or_idle(self) -> Iterator[Obligation]:
        """Copying uses up spare wear and idling narrows the gap. One of them keeps the guard."""
        lo, exposure, epsilon = self.bounds.wear_min, self.guard.exposure, self.guard.epsilon
        idle, extra = Action(lo, any_action("idle").reward), self.offered.wear - lo
        first, copied, idled = self.first, self.outlook(self.offered), self.outlook(idle)
        worst_copied = first._replace(spare=maximum(first.spare - extra, 0))
        worst_idled = first._replace(gap=first.gap - extra)
        credit = z3.And(first.alone == 0, *(first.sure - o.sure <= lo for o in (copied, idled)))
        moved = z3.And(credit, _within(copied, worst_copied), _within(idled, worst_idled))
        case = {"the case": z3.And(self.can_copy, self.sheltered)}
        facts = {"the outlook": z3.And(moved, _signs(first, copied, idled))}
        yield Obligation("idle-outlook", self.before() | case, facts["the outlook"])

        mean = exposure(worst_copied) + epsilon * exposure(worst_idled)
        lemmas = {
            "copied": exposure(copied) <= exposure(worst_copied),
            "idled": exposure(idled) <= exposure(worst_idled),
            "mean": mean <= (1 + epsilon) * exposure(first),
        }
        known = self.assumptions(self.offered, idle) | facts
        for name, lemma in lemmas.items():
            yield _freed(Obligation(f"idle-{name}", known, lemma), *first, *copied, *idled)

        goal = z3.Or(self.keeps(self.offered), self.keeps(idle))
        known |= {"the exposures": z3.And(*lemmas.values()), "we can copy": self.can_copy}
        exposures = map(exposure, (first, copied, idled, worst_copied, worst_idled))
        yield _freed(Obligation("idle", known, goal), *first, *copied, *idled, *exposures)

    def greedy(self) -> Iterator[Obligation]:
        """An endgame lasts, and greedy play keeps the guard in it if any other action does."""
        other = any_action("own")
        request = AnyRequest(other)
        greedy = request.respond(0, self.remaining)
        then, otherwise, end = self.outlook(greedy), self.outlook(other), self.after(greedy)
        affordable = self.unless_retired(z3.And(other.wear <= self.remaining, request.rule()))
        case = z3.And(z3.Or(*self.guard.endgames(self.state.position).values()), affordable)
        moved = z3.And(
            z3.Or(self.guard.rich(end.position), end.position.rounds_left == 0),
            self.unless_retired(greedy.reward >= other.reward),
            then.gap == 0,
            otherwise.gap == 0,
            then.sure == otherwise.sure,
            then.alone == otherwise.alone,
        )
        goal = z3.Implies(self.guard.holds(self.after(other)), self.guard.holds(end))
        yield from self._case("greedy", case, moved, goal, [other, greedy])

    def below_sound(self) -> Iterator[Obligation]:
        """The guard never asks for more than the sound guard does."""
        sound, position = SoundGuard(self.problem, self.guard.epsilon), self.state.position
        anywhere = self.assumptions() | {
            "n >= 0": position.rounds_left >= 0,
            "R, A >= 0": solvent(self.state),
        }
        risk, sure = sound.risk(position), sound.sure_wear(position)
        facts = z3.And(
            _signs(self.first),
            risk == self.bounds.rate_max * self.first.gap,
            sure <= self.first.sure,
        )
        yield Obligation("below-sound-outlook", anywhere, facts)
        goal = self.guard.required(position) <= sound.required(position)
        step = Obligation("below-sound", self.assumptions() | {"the outlook": facts}, goal)
        yield _freed(step, *self.first, risk, sure)

    def _case(
        self, name: str, case: Term, moved: Term, goal: Term, actions: list[Action]
    ) -> Iterator[Obligation]:
        outlooks = [self.first, *map(self.outlook, actions)]
        facts = z3.And(moved, _signs(*outlooks))
        yield Obligation(f"{name}-outlook", self.before(*actions) | {"the case": case}, facts)
        known: Hypotheses = self.assumptions(self.offered, *actions)
        step = Obligation(name, known | {"the case": case, "the outlook": facts}, goal)
        yield _freed(step, *(term for outlook in outlooks for term in outlook))


def _signs(*outlooks: Outlook) -> Term:
    return z3.And([term >= 0 for outlook in outlooks for term in outlook])


def _within(outlook: Outlook, worst: Outlook) -> Term:
    return z3.And(outlook.gap <= worst.gap, outlook.spare >= worst.spare)


def _freed(step: Obligation, *terms: Term) -> Obligation:
    """A more general obligation, with a new variable in place of each of these terms."""
    pairs = [(term, z3.Real(f"x{index}")) for index, term in enumerate(terms)]
    hypotheses = {name: z3.substitute(term, *pairs) for name, term in step.hypotheses.items()}
    return Obligation(step.name, hypotheses, z3.substitute(step.goal, *pairs))
