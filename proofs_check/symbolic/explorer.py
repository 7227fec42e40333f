"""Running a function once for each way through its branches."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from proofs_check.logic import terms
from proofs_check.logic.obligations import Hypotheses
from proofs_check.logic.solvers import LinearSolver
from proofs_check.logic.terms import FALSE, TRUE, Formula, negate
from proofs_check.symbolic.execution import NotModelled, current, refuse, unwatched
from proofs_check.symbolic.symbols import RATIO
from proofs_check.symbolic.watch import Watch

Result = TypeVar("Result")

MAX_BRANCHES = 120
MAX_PATHS = 3_000


class TooManyPathsError(Exception):
    """The code has more ways through it than we explore."""


@dataclass(eq=False)
class Path(Generic[Result]):
    """One way through. It has a `result`, an `error` or a `gap`, or else it is `ruled_out`."""

    conditions: list[Formula]  # of the branches that it took
    hypotheses: dict[Formula, str]  # those, with all that was given or assumed on the way
    result: Result | None = None
    error: BaseException | None = None
    where: str = ""  # the error was raised
    gap: str | None = None
    ruled_out: bool = False
    relied_on: set[Formula] = field(default_factory=set)  # hypotheses that settled a branch

    @property
    def trouble(self) -> str | None:
        """Why a proof must show that no run takes this path."""
        if self.gap:
            return f"Not modelled: {self.gap}."
        if self.error:
            where = f"{self.where}: " if self.where else ""
            return f"The code may raise: {where}{type(self.error).__name__}: {self.error}."
        return "A branch that was passed over may be taken." if self.ruled_out else None


@dataclass
class Run:
    """One execution. It takes the branches in `planned`, and after those the first that is open."""

    explorer: "Explorer"
    planned: Sequence[bool]
    hypotheses: dict[Formula, str]
    prunes: bool
    gap: str | None = None
    formatted: str | None = None
    taken: list[bool] = field(default_factory=list)
    conditions: list[Formula] = field(default_factory=list)
    relied_on: set[Formula] = field(default_factory=set)
    untried: list[list[bool]] = field(default_factory=list)
    ruled_out: list[dict[Formula, str]] = field(default_factory=list)

    @unwatched
    def fork(self, condition: Formula) -> bool:
        for truth, formula in ((True, condition), (False, negate(condition))):
            if formula is TRUE or formula in self.hypotheses:
                self.relied_on.add(formula)
                return truth
        if len(self.taken) >= MAX_BRANCHES:
            refuse(f"a loop that depends on the numbers passes {MAX_BRANCHES} branches")
        replaying = len(self.taken) < len(self.planned)
        truth = self.planned[len(self.taken)] if replaying else self._first_open(condition)
        self.taken.append(truth)
        self.conditions.append(condition if truth else negate(condition))
        self.hypotheses[self.conditions[-1]] = ""
        return truth

    def _first_open(self, condition: Formula) -> bool:
        for truth, other in ((True, negate(condition)), (False, condition)):
            if self.prunes and (core := self.explorer.against(other, self.hypotheses)):
                self.ruled_out.append({fact: self.hypotheses.get(fact, "") for fact in core})
                return truth
        self.untried.append([*self.taken, False])
        return True

    def assume(self, fact: Formula, name: str = "") -> None:
        if fact is not TRUE:
            self.hypotheses[fact] = self.hypotheses.get(fact) or name


class Explorer:
    """What the runs of one proof share."""

    def __init__(self) -> None:
        self.linear, self.watch = LinearSolver(), Watch()
        self.lemmas: dict[object, list[Path[Formula]] | None] = {}  # None: being explored
        self._cores: dict[Formula, list[list[Formula]]] = {}
        self._open: set[frozenset[Formula]] = set()

    def paths(
        self, function: Callable[[], Result], given: Hypotheses | None = None
    ) -> Iterator[Path[Result]]:
        """With `given`, a branch that plainly contradicts it is reported and not followed."""
        plans: list[list[bool]] = [[]]
        for _ in range(MAX_PATHS):
            if not plans:
                return
            run = Run(self, plans.pop(), dict(given or {}), prunes=given is not None)
            path = self._follow(run, function)
            if str(path.gap).endswith(RATIO) and not self.watch.models_ratios:
                self.watch.models_ratios = True  # not before, since it slows every Fraction
                plans.append(list(run.planned))
                continue
            plans += run.untried
            yield path
            yield from (Path([], hypotheses, ruled_out=True) for hypotheses in run.ruled_out)
        if plans:
            raise TooManyPathsError(f"The code has more than {MAX_PATHS:,} paths.")

    def against(self, branch: Formula, known: Hypotheses) -> list[Formula] | None:
        """The branch with those of the known facts that rule it out, if some plainly do."""
        cores = self._cores.setdefault(branch, [])
        for core in cores:
            if all(fact is branch or fact in known for fact in core):
                return core
        question = frozenset([*known, branch])
        if question not in self._open:
            if found := self.linear.contradiction([*known, branch]):
                cores.append(found)
                return found
            self._open.add(question)
        return None

    def _follow(self, run: Run, function: Callable[[], Result]) -> Path[Result]:
        path: Path[Result] = Path(run.conditions, run.hypotheses, relied_on=run.relied_on)
        token, outer = current.set(run), self.watch.raised
        self.watch.begin()
        try:
            path.result = function()
            if run.formatted:
                refuse("a number is turned into text", run.formatted)
        except NotModelled:
            pass
        except (Exception, SystemExit) as error:
            first, path.where = self.watch.raised or (error, "")
            path.error = error
            if first is not error and not run.gap:
                run.gap = f"{path.where}: {type(first).__name__} is raised and then swallowed"
        finally:
            current.reset(token)
            self.watch.raised = outer
        path.gap = run.gap
        if path.trouble:
            path.result = None
        return path


def running() -> Run | None:
    run = current.get(None)
    return run if isinstance(run, Run) else None


def merged(paths: Sequence[Path[Formula]], otherwise: Formula = FALSE, depth: int = 0) -> Formula:
    """One formula for a function that returns a truth. Where it has none, that is `otherwise`."""
    if len(paths[0].conditions) == depth:
        result, known = paths[0].result or otherwise, paths[0].conditions
        return TRUE if result in known else FALSE if negate(result) in known else result
    condition = paths[0].conditions[depth]
    yes = [path for path in paths if path.conditions[depth] is condition]
    no = [path for path in paths if path.conditions[depth] is not condition]
    branches = (merged(side, otherwise, depth + 1) if side else otherwise for side in (yes, no))
    return terms.either(condition, *branches)
