"""Lemmas: plain functions of numbers that return True for all arguments, as Z3 then proves."""

from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from inspect import Parameter, signature
from typing import Any, Generic, ParamSpec, get_type_hints

from proofs_check.logic import terms
from proofs_check.logic.obligations import Obligation
from proofs_check.logic.printing import show
from proofs_check.logic.rewriting import Substitution, subterms
from proofs_check.logic.terms import FALSE, ZERO, Formula, Polynomial, Variable
from proofs_check.symbolic.execution import refuse, unwatched
from proofs_check.symbolic.explorer import Explorer, Path, merged, running
from proofs_check.symbolic.symbols import as_formula, number, term_of
from reference import InputError

Arguments = ParamSpec("Arguments")

LEMMA = "by the lemma"
"""How the name of a hypothesis begins, if it is an instance of one."""

_RESERVED = ("true", "false", "abs", "ite", "xor", "distinct", "div", "mod", "pi", "euler")
_premises: ContextVar[list[Formula] | None] = ContextVar("premises", default=None)


class Lemma(Generic[Arguments]):
    def __init__(self, function: Callable[Arguments, bool]) -> None:
        kinds = {parameter.kind for parameter in signature(function).parameters.values()}
        if kinds - {Parameter.POSITIONAL_OR_KEYWORD}:
            raise InputError(f"the lemma {function.__name__} must have plain parameters alone")
        self.function = function
        self.name = function.__name__.strip("_").replace("_", "-")

    @unwatched
    def __call__(self, *arguments: Arguments.args, **named: Arguments.kwargs) -> None:
        run = running()
        if run is None:
            return
        free, bound = self._parameters(), signature(self.function).bind(*arguments, **named)
        bound.apply_defaults()
        given = bound.arguments
        values = {v: t for name in free for v, t in _matched(free[name], given[name])}
        followed = [path for path in self.paths(run.explorer) if not path.ruled_out]
        statement = merged(followed, otherwise=terms.TRUE)
        instance = Substitution(values).formula(statement)
        run.assume(terms.implies(_defined(values.values()), instance), f"{LEMMA} {self.name}")

    def paths(self, explorer: Explorer) -> list[Path[Formula]]:
        """The result of each is that its assumptions imply its conclusion."""
        if self not in explorer.lemmas:
            explorer.lemmas[self] = None
            explorer.lemmas[self] = list(explorer.paths(lambda: self._statement(explorer), {}))
        paths = explorer.lemmas[self]
        if paths is None:
            refuse(f"the lemma {self.name} rests on itself")
        return paths

    def obligations(self, explorer: Explorer) -> Iterator[tuple[Obligation, str | None]]:
        """Each with the trouble on its path, if it is one that must be impossible."""
        for path in self.paths(explorer):
            goal = FALSE if path.result is None else _conclusion(path)
            yield Obligation(self.name, path.hypotheses, goal), path.trouble

    def _statement(self, explorer: Explorer) -> Formula:
        premises: list[Formula] = []
        token = _premises.set(premises)
        try:
            explorer.watch.vet(self.function)
            conclusion = explorer.watch.watched(self.function, *self._parameters().values())
        finally:
            _premises.reset(token)
        return terms.implies(terms.all_of(premises), as_formula(conclusion))

    def _parameters(self) -> dict[str, Any]:
        hints = get_type_hints(self.function)
        return {name: _free(name, hints.get(name)) for name in signature(self.function).parameters}


def lemma(function: Callable[Arguments, bool]) -> Lemma[Arguments]:
    """Declare a function of numbers to return True for all arguments, as Z3 must then prove.

        @lemma
        def square_grows(x: Number) -> bool:
            assume(x > 1)
            return x * x > x

    A parameter is any real, or with the annotation `int` any whole number, or with that of a
    NamedTuple a tuple of those. Calling a lemma within a proof makes it known for those arguments,
    and the proof then includes the lemma's own. In a run on real numbers the call does nothing.
    """
    return Lemma(function)


@unwatched
def assume(condition: bool, name: str = "") -> None:
    """Within a lemma: a hypothesis. A report calls it by `name`, or else by its formula."""
    run, premises = running(), _premises.get()
    if run is None or premises is None:
        refuse("only a lemma may assume something")
    if not isinstance(name, str):
        raise TypeError("assume takes one condition and a name; join conditions with &")
    premises.append(as_formula(condition))
    run.assume(premises[-1], name or show(premises[-1]))


def _defined(arguments: Iterable[Polynomial]) -> Formula:
    """That no divisor in them is 0. The instance cancels divisors, and is used on other paths."""
    sums = (term for term in subterms(arguments) if isinstance(term, Polynomial))
    parts = (part for each in sums for monomial in each.coefficients for part in monomial)
    bases = (base for base, power in parts if power < 0)
    divisors = (base if isinstance(base, Polynomial) else terms.lone(base) for base in bases)
    return terms.all_of(terms.negate(terms.equal(divisor, ZERO)) for divisor in divisors)


def _conclusion(path: Path[Formula]) -> Formula:
    """The result without its premises, which are among the path's hypotheses."""
    assert path.result is not None
    known = {part for hypothesis in path.hypotheses for part in terms.conjuncts(hypothesis)}
    denial = terms.conjuncts(terms.negate(path.result))
    return terms.negate(terms.all_of(part for part in denial if part not in known))


def _free(name: str, kind: Any) -> Any:
    if not hasattr(kind, "_fields"):
        return number(name + "_" * (name in _RESERVED), whole=kind is int)
    hints = get_type_hints(kind)
    return kind(*(_free(f"{name}.{field}", hints[field]) for field in kind._fields))


def _matched(free: Any, given: Any) -> Iterator[tuple[Variable, Polynomial]]:
    if isinstance(free, tuple):
        for pair in zip(free, given, strict=True):
            yield from _matched(*pair)
        return
    (name,) = free.term.variables
    value = term_of(given)
    if name.whole and not terms.is_whole(value):
        refuse(f"{name.name} must be a whole number, and {show(value)} may not be one")
    yield name, value
