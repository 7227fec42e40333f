"""The start of a run and any one round of it, as formulas, found by running the real code."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from proofs_check.logic import terms
from proofs_check.logic.printing import show
from proofs_check.logic.rewriting import Substitution, subterms
from proofs_check.logic.terms import FALSE, TRUE, Formula, conjuncts
from proofs_check.prover import loops  # noqa: F401 (it registers the contracts)
from proofs_check.prover.any_request import Offer, same
from proofs_check.prover.books import OF_THE_ADVICE, OPTIONAL, Books, Call, first_moment
from proofs_check.prover.inspector import Inspector
from proofs_check.prover.layout import Layout, Snapshot, Values
from proofs_check.prover.parameters import any_problem, any_settings, assumptions, source
from proofs_check.prover.state import Resolve, State
from proofs_check.prover.task import Statement, Task
from proofs_check.symbolic.execution import refuse
from proofs_check.symbolic.explorer import Explorer, Path, merged
from proofs_check.symbolic.symbols import as_formula, is_truth
from proofs_check.symbolic.watch import definition_of
from reference import Action, InputError
from reference.settings import Parameters

TOTALS = ("rounds_left", "remaining", "earned", *OPTIONAL)
NULL = Action(0, 0)
HASTY_PASSES = 3


class PathEnd(NamedTuple):
    """Where a path of the start, or of a round, ends."""

    values: Values  # of the state's variables; one that is left out is unchanged
    duties: dict[str, Formula]  # what every proof shows of a round
    offered: list[Action]  # the actions that its request is known to have
    played: Action | None
    picks: Sequence[str] = ()  # the name of each action that its request gave out


@dataclass
class Rounds:
    """Call `explore`. It runs the code until the state's layout has stopped growing."""

    task: Task
    explorer: Explorer
    kept: set[str] = field(default_factory=set)
    contracts: set[str] = field(default_factory=set)
    layout: Layout = field(init=False)
    facts: dict[Formula, str] = field(init=False)  # of the parameters, so true in every round
    starts: list[Path[PathEnd]] = field(init=False)
    steps: list[Path[PathEnd]] = field(init=False)
    refusals: list[str] = field(init=False)  # where the policy refuses some parameters
    needs_advice: bool = False  # some path fails for lack of it
    claim: Formula = TRUE
    invariant: Formula = TRUE
    instances: dict[Formula, str] = field(default_factory=dict)  # of lemmas, in statements
    gaps: dict[Formula, str] = field(default_factory=dict)  # where a statement is not modelled
    gaps_at_the_start: dict[Formula, str] = field(default_factory=dict)  # those of `assuming`

    def explore(self) -> None:
        self.layout = Layout()
        for name in set(OPTIONAL) - self.kept:
            self.layout.set_free(name)
        starts = list(self.explorer.paths(self._start, assumptions() | self._assumed_beforehand()))
        refused = [p for p in starts if isinstance(p.error, InputError) and not p.gap]
        self.refusals = [path.where for path in refused]
        self.starts = [path for path in starts if path not in refused]
        self.facts, self.steps = assumptions(), []
        for attempt in count() if any(path.result for path in self.starts) else ():
            self._explore_step(hasty=attempt < HASTY_PASSES)
            if newly := self._optional_totals_read() - self.kept:
                self.kept |= newly if newly == {"offered"} else newly | set(OF_THE_ADVICE)
                return self.explore()
            if not self.layout.is_outdated():
                break
        return None

    def _explore_step(self, *, hasty: bool) -> None:
        """A hasty pass ends as soon as it is known that there must be another."""
        self.layout.start_afresh()
        self.gaps, self.gaps_at_the_start, self.instances, self.steps = {}, {}, {}, []
        self.facts = assumptions() | self._beginning()
        self.claim = self._formula(self.task.claim, FALSE)
        self.invariant = self._formula(self.task.invariant, FALSE)
        if self._optional_totals_read() - self.kept:
            return
        simple = filter(_is_simple, conjuncts(terms.all_of([self.claim, self.invariant])))
        some_left = terms.at_least(self.layout.read("rounds_left"), terms.ONE)
        given = self.facts | dict.fromkeys([some_left, *simple], "")
        for path in self.explorer.paths(self._step, given):
            if self.task.advised or not _lacks_advice(path):
                self.steps.append(path)
            else:
                self.needs_advice = True
            if hasty and self.layout.is_outdated():
                return

    def _optional_totals_read(self) -> set[str]:
        read = set(self.claim.variables | self.invariant.variables)
        for path in self.steps:
            values = path.result.values if path.result else {}
            read.update(*(v.variables for name, v in values.items() if name not in OPTIONAL))
            read.update(*(hypothesis.variables for hypothesis in path.hypotheses))
        return {variable.name for variable in read if variable.name in OPTIONAL}

    def _assumed_beforehand(self) -> dict[Formula, str]:
        """What `assuming` says without looking at the policy. It may spare the constructor."""
        assuming, watch = self.task.assuming, self.explorer.watch

        def ask() -> Formula:
            number = source()
            moment = first_moment(any_problem(number), Parameters(*map(number, Parameters._fields)))
            watch.vet(assuming)
            return truth(assuming, watch.watched(assuming, moment)) if assuming else TRUE

        paths = list(self.explorer.paths(ask))
        if any(path.trouble for path in paths if not isinstance(path.error, ZeroDivisionError)):
            if self.task.any_rob_and_adviser:  # it may look at the policy
                watch.show_notes()
            return {}
        return {part: show(part) for part in conjuncts(merged(paths, TRUE))}

    def _start(self) -> PathEnd:
        watch, number, task = self.explorer.watch, source(), self.task
        for given in (task.policy, task.guard, task.tally, task.adviser):
            watch.vet(given)
        books = Books(
            task, any_problem(number), any_settings(number, task), self.kept, watch.watched
        )
        snapshot = Inspector(self.layout, watch, None).snapshot(books)
        return PathEnd(self.layout.learn(snapshot, watch, starting=True), {}, [], None)

    def _step(self) -> PathEnd:
        watch = self.explorer.watch
        snapshot, outcome = self.play(lambda term: term, watch.watched)
        return outcome._replace(values=self.layout.learn(snapshot, watch, starting=False))

    def play(
        self, resolve: Resolve, call: Call, picks: Sequence[str] = ()
    ) -> tuple[Snapshot, PathEnd]:
        """One round from any state, on symbols or on a model's values."""
        with State(self.layout, self.explorer.watch, resolve) as state:
            bounds = state.root.problem.bounds
            offer = Offer(bounds, self.task.requests, source(resolve), state.changes, picks)
            try:
                return self._round(state, offer, call)
            finally:  # also for a path that ends in trouble, which (7) may rule out
                offer.relate()
                self.contracts |= offer.contracts

    def _round(self, state: State, offer: Offer, call: Call) -> tuple[Snapshot, PathEnd]:
        books = state.root
        bounds, remaining = offer.bounds, books.remaining
        step = books.play(offer.request, offer.advice() if self.task.advised else None, call)
        if books.tally is not None:
            before = _beside_the_tally(state.changes())
            call(books.tally.add, offer.request, step, books.moment())
            if _beside_the_tally(state.changes()) != before:
                refuse("the tally changes the run")
        alive = as_formula(remaining >= bounds.wear_min)
        totals = Action(books.remaining, books.earned), Action(step.remaining, step.earned)
        duties = {
            "on-offer": terms.either(alive, offer.offers(step.action), same(step.action, NULL)),
            "affordable": as_formula(step.wear <= remaining),
            "books": same(*totals),
        }
        return state.snapshot(), PathEnd({}, duties, offer.actions, step.action, offer.picks)

    def _formula(self, statement: Statement | None, otherwise: Formula) -> Formula:
        """A statement about any state. Where it raises or is not modelled, it is `otherwise`."""
        if statement is None:
            return TRUE
        watch = self.explorer.watch

        def ask() -> Formula:
            watch.vet(statement)
            with State(self.layout, watch, lambda term: term) as state:
                answer = watch.watched(statement, state.root.moment())
                for slot in state.changes():
                    where = watch.stores.get(slot.attribute) or definition_of(statement)
                    refuse(f"asking the claim, the invariant or `assuming` changes {slot}", where)
                return truth(statement, answer)

        paths = list(self.explorer.paths(ask))
        for path in paths:
            if isinstance(path.error, NoTruthError):
                raise path.error
            self.instances |= {fact: name for fact, name in path.hypotheses.items() if name}
            if path.trouble:
                gaps = self.gaps if otherwise is FALSE else self.gaps_at_the_start
                gaps[terms.all_of(path.conditions)] = path.trouble
        return merged(paths, otherwise)

    def _beginning(self) -> dict[Formula, str]:
        """That the policy accepted the parameters, and that `assuming` held."""
        assuming, known = self._formula(self.task.assuming, TRUE), assumptions()
        begun = FALSE
        for path in (path for path in self.starts if path.result):
            conditions = path.conditions if self.refusals or len(assuming.variables) else []
            given = terms.all_of([*conditions, self.after(path, starting=True).formula(assuming)])
            common = set(conjuncts(given)) & set(conjuncts(begun))
            rest = (terms.all_of(set(conjuncts(each)) - common) for each in (given, begun))
            begun = terms.all_of([*common, terms.any_of(rest)])
        news = list(conjuncts(begun))
        for part in sorted(news, key=lambda part: -len(show(part))):
            others = [other for other in news if other is not part]
            if self.explorer.linear.contradiction([*known, *others, terms.negate(part)]):
                news = others
        return {part: show(part) for part in news}

    def after(self, path: Path[PathEnd], *, starting: bool = False) -> Substitution:
        """Turns a formula about a state into one about the state in which this path ends."""
        assert path.result is not None
        values, layout = path.result.values, self.layout
        names = [name for name in layout.variables() if starting or name in values]
        return Substitution({layout.variable(name): values.get(name, terms.ZERO) for name in names})


class NoTruthError(InputError):
    """A statement returned something other than True or False."""


def truth(statement: Statement, answer: object) -> Formula:
    if not is_truth(answer):
        name = getattr(statement, "__name__", "the claim")
        raise NoTruthError(f"{name} must return True or False, as in `return slack >= 0`")
    return as_formula(answer)


def _lacks_advice(path: Path[PathEnd]) -> bool:
    """Whether it ends as a policy does that is given None where it needs a multiplier."""
    uses_none = isinstance(path.error, TypeError) and "NoneType" in str(path.error)
    return not path.gap and (uses_none or isinstance(path.error, InputError))


def _is_simple(formula: Formula) -> bool:
    """One comparison with no choice in it, which is cheap to rule branches out with."""
    return not any(isinstance(term, terms.IfElse | terms.And) for term in subterms([formula]))


def _beside_the_tally(changes: Snapshot) -> Snapshot:
    return {slot: now for slot, now in changes.items() if slot.owner.split(".")[0] != "tally"}
