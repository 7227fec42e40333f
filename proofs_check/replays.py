"""Decides any witness: one of a registered claim, or one that an attack wrote."""

from adversary.linear.milp_optimum import solve_optimum
from adversary.play.advice import advice_reward
from proofs_check.witness import Replay, Witness
from reference import InputError


def replay(witness: Witness) -> Replay:
    """Whether the witness meets its claim's assumptions and breaks it, in exact arithmetic."""
    if witness.claim in ("gap", "consistency"):
        return _replay_attack(witness)
    from proofs_check.registry import CLAIMS

    if witness.claim not in CLAIMS:
        raise InputError(f"no claim has the id {witness.claim[:60]!r}")
    return CLAIMS[witness.claim].replay(witness)


def _replay_attack(witness: Witness) -> Replay:
    """The claim is that the attack's objective is at most 0; the file records what it reached."""
    recorded, trace = witness.number("value"), witness.run()
    if witness.claim == "gap":
        best, factor = solve_optimum(trace.instance), witness.number("factor")
        retiring = witness.number("retiring") != 0
        value = (best.retiring if retiring else best.full_horizon) - factor * trace.reward
        name = f"{'retiring' if retiring else 'full-horizon'} OPT - {factor} ALG"
    else:
        epsilon = trace.settings.parameters(trace.instance.problem).epsilon
        value = (advice_reward(trace) or 0) - (1 + epsilon) * trace.reward
        name = "ADV - (1+eps) ALG"
    match = "as recorded" if value == recorded else f"but the file records {float(recorded):.6g}"
    return Replay(
        reproduced=value == recorded and value > 0,
        summary=f"{name} is {float(value):.6g}, {match}",
        round=len(trace.steps),
        slack=-value,
        trace=trace,
    )
