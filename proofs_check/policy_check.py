"""What the ready-made checks share: making a witness of a run, and replaying it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

from adversary.play.legality import offence
from proofs_check.claim import Effort, Evidence, refutation
from proofs_check.witness import OF_THE_CLAIM, Replay, Witness
from reference import POLICIES, PolicyFactory, Trace


@dataclass(frozen=True)
class PolicyCheck(ABC):
    """A check of a claim about one policy. A `Claim` with such a check takes over its `replay`."""

    policy: PolicyFactory

    @abstractmethod
    def __call__(self, effort: Effort) -> Evidence:
        """Decide the claim. On finding a run that breaks it, return `refuted_by` that run."""

    @abstractmethod
    def judge(self, trace: Trace) -> Replay:
        """Whether an exact, legal run meets the claim's hypotheses and breaks it."""

    def refuted_by(self, trace: Trace, note: str) -> Evidence:
        """`refuted`, if the run breaks the claim when it is played again.

        The audit gives the witness its claim and its name. It carries no code, so it can leave a
        worker process whatever the policy is.
        """
        ours = [name for name, policy in POLICIES.items() if policy is self.policy]
        witness = Witness(
            claim="",
            name="witness",
            note=note,
            instance=trace.instance,
            policy=ours[0] if ours else OF_THE_CLAIM + trace.policy.__name__,
            settings=trace.settings,
        )
        return replace(refutation(witness, replay=self.replay), details=())

    def replay(self, witness: Witness) -> Replay:
        """Run our policy on the witness, unless that carries another, and judge the run."""
        trace = replace(witness, factory=witness.factory or self.policy).run()
        return replace(illegal_action(trace) or self.judge(trace), trace=trace)


def illegal_action(trace: Trace) -> Replay | None:
    """The first action that is not on offer or not affordable, which breaks any claim."""
    remaining, _, bounds = trace.instance.problem
    rounds = zip(trace.instance.requests, trace.steps, strict=True)
    for number, (request, step) in enumerate(rounds, 1):
        if reason := offence(request, bounds, remaining, step.action):
            return Replay(reproduced=True, summary=f"in round {number}, {reason}", round=number)
        remaining = step.remaining
    return None
