"""One proof from start to end."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from proofs_check.claim import Verdict
from proofs_check.logic.obligations import Closer, find_model
from proofs_check.logic.terms import Formula
from proofs_check.prover.any_policy import AnyFactory, OpaqueRead, Tested
from proofs_check.prover.any_request import CHORD, RULE
from proofs_check.prover.cross_check import MismatchError, Models, replay_paths
from proofs_check.prover.evidence import failing_lemma
from proofs_check.prover.explanation import failed_step, invariant_lines
from proofs_check.prover.induction import first_failure
from proofs_check.prover.inference import essential, infer
from proofs_check.prover.refutation import find_run
from proofs_check.prover.rounds import Rounds
from proofs_check.prover.task import Task
from proofs_check.symbolic.explorer import Explorer, TooManyPathsError
from proofs_check.symbolic.lemmas import LEMMA, Lemma
from proofs_check.symbolic.symbols import WHOLE_DIVISION
from reference import Trace

_NONE_OR_NOTE = (
    "this test for None may be of ROB's or the adviser's note, which multiplies the paths; "
    "keep a flag of your own instead"
)


@dataclass
class Attempt:
    """How far a proof came. It is proved only if `run` ends with no `obstacle`."""

    task: Task
    seed: int = 0
    searches: bool = True  # for a real run, when a step fails
    explorer: Explorer = field(default_factory=Explorer)
    obstacle: list[str] = field(default_factory=lambda: ["The proof has not run."])
    witness: Trace | None = None
    unmodelled: bool = False
    invariant: tuple[str, ...] = ()
    needs_advice: bool = True  # so that runs without it are left out
    paths: int = 0
    replayed: int = 0
    contracts: set[str] = field(default_factory=lambda: {"whole-run"})
    refusals: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.closer = Closer(self.explorer.linear, costly=(LEMMA, CHORD, RULE))
        self._inferred: list[Formula] = []
        self._models: Models = {}

    @property
    def verdict(self) -> Verdict:
        if self.witness:
            return Verdict.REFUTED
        return Verdict.UNKNOWN if self.obstacle else Verdict.PROVED

    def run(self, lemmas: Sequence[Lemma[Any]] = ()) -> "Attempt":
        try:
            obstacles = (self._induction(variant) for variant in self._variants())
            self.obstacle = next((found for found in obstacles if found), []) or self._lemmas(
                lemmas
            )
        except TooManyPathsError as error:
            self.obstacle, self.unmodelled = [str(error)], True
            if where := self.explorer.watch.may_test_a_note:
                self.obstacle.append(f"{where}: {_NONE_OR_NOTE}.")
        except OpaqueRead as error:
            self.obstacle, self.unmodelled = [f"Not modelled: {error}."], True
        except MismatchError as error:
            self.obstacle = [f"Not modelled: on Fractions a path goes otherwise: {error}."]
            self.unmodelled = True
        return self

    def _variants(self) -> Iterator[Rounds]:
        """A run has advice or none, and each needs an induction of its own."""
        task = self.task
        if not task.any_rob_and_adviser:
            yield (advised := self._explored(task))
            if advised.kept <= {"offered"}:
                yield (unadvised := self._explored(replace(task, advised=False)))
                self.needs_advice = unadvised.needs_advice
            return
        if not task.only_a_guard:
            self.explorer.watch.show_notes()
        with suppress(OpaqueRead):  # most code only hands a multiplier on, which is quicker
            handed_on = self._explored(_with_any(task, ()))
            if not self.explorer.watch.tests_for_none:
                yield handed_on
                return
        if not self.explorer.watch.may_test_a_note:
            priced = self._explored(_with_any(task, ("multiplier",)))
            if not self.explorer.watch.may_test_a_note:
                yield priced
                return
        yield self._explored(_with_any(task, ("multiplier", "note")))

    def _explored(self, task: Task) -> Rounds:
        rounds = Rounds(task, self.explorer)
        rounds.explore()
        return rounds

    def _induction(self, rounds: Rounds) -> list[str]:
        self.contracts |= rounds.contracts
        self.refusals = list(dict.fromkeys(self.refusals + rounds.refusals))
        self.explorer.linear.forget()
        inferred = essential(rounds, infer(rounds, self._inferred))
        failed = first_failure(rounds, inferred, self.closer)
        if failed and self._inferred:  # an earlier variant's invariants were only a short cut
            inferred = essential(rounds, infer(rounds))
            failed = first_failure(rounds, inferred, self.closer)
        if failed:
            self.unmodelled = failed[0].is_gap
            by_accident = WHOLE_DIVISION in failed[0].trouble  # as in `0 / 2`
            if self.searches and (by_accident or not self.unmodelled):
                real = replace(self.task, advised=rounds.task.advised)
                self.witness = find_run(real, rounds, *failed, self.seed)
            return failed_step(rounds, *failed)
        if self.paths == 0:
            if not any(
                p.result and find_model([*rounds.facts, *p.conditions]) for p in rounds.starts
            ):
                return ["No run is known to meet `assuming` and be accepted by the policy."]
            self.invariant, self._inferred = invariant_lines(rounds, inferred), inferred
        paths, replayed = replay_paths(rounds, inferred, self._models)
        self.paths, self.replayed = self.paths + paths, self.replayed + replayed
        return []

    def _lemmas(self, lemmas: Sequence[Lemma[Any]]) -> list[str]:
        for lemma in lemmas:
            lemma.paths(self.explorer)
        failure = failing_lemma(self.explorer, self.closer, lemmas)
        return [failure] if failure else []


def _with_any(task: Task, tested: Tested) -> Task:
    factory: Any = task.policy
    robust, adviser = AnyFactory("rob", tested), AnyFactory("advised", tested)
    return replace(task, policy=partial(factory, robust=robust, adviser=adviser), adviser=adviser)
