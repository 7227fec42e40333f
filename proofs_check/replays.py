"""Decides any witness: one of a registered claim, or one that an attack wrote."""

from fractions import Fraction

from adversary import Attack, Outcome
from adversary.display import show_number
from adversary.linear.milp_optimum import solve_optimum
from adversary.play.advice import advice_reward
from proofs_check.witness import Replay, Witness
from reference import InputError, PolicyFactory


def replay(witness: Witness) -> Replay:
    """Whether the witness meets its claim's assumptions and breaks it, in exact arithmetic."""
    if witness.claim in ("gap", "consistency"):
        return _replay_attack(witness)
    from proofs_check.registry import CLAIMS

    if witness.claim not in CLAIMS:
        raise InputError(f"no claim has the id {witness.claim[:60]!r}")
    return CLAIMS[witness.claim].replay(witness)


def attack_witness(
    found: Attack, case: Outcome, *, name: str, policy: str, factory: PolicyFactory
) -> Witness:
    """One of an attack's cases, as a witness for `replay`. `policy` is the name of `factory`."""
    data = {"value": case.value}
    if found.goal == "gap":
        data |= {"factor": found.factor, "retiring": Fraction(found.benchmark == "retiring")}
    return Witness(
        claim=found.goal,
        name=name,
        note=f"{found.objective} is {show_number(case.value, 8)}.",
        instance=case.instance,
        policy=policy,
        factory=factory,
        settings=case.trace.settings,
        data={key: (number,) for key, number in data.items()},
    )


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
    match = "as recorded" if value == recorded else f"but the file records {show_number(recorded)}"
    return Replay(
        reproduced=value == recorded and value > 0,
        summary=f"{name} is {show_number(value)}, {match}",
        round=len(trace.steps),
        slack=-value,
        trace=trace,
    )
