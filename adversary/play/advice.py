"""What the advice earned beside a policy."""

from reference import Advice, Number, Step, Trace, run


def advice_reward(trace: Trace) -> Number | None:
    """ADV: the reward of the advice that the run was given, or None if it had none.

    A policy that simulates an adviser says so by putting that adviser's step in `note.advice`.
    For any other, the advice is the instance's multipliers, played on a budget of their own.
    """
    noted = noted_advice(trace.steps[-1])
    if noted is not None:
        return noted.earned
    if trace.instance.advice is None:
        return None
    return run(trace.instance, Advice).reward


def noted_advice(step: Step) -> Step | None:
    """The advice's own step in this round, if the policy's note carries it."""
    advice = getattr(step.note, "advice", None)
    return advice if isinstance(advice, Step) else None
