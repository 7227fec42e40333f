"""The paper's model and algorithms, and our repairs. No solver and no I/O."""

from collections.abc import Mapping
from types import MappingProxyType

from reference.augmented import Augmented
from reference.dual import dual_function, optimal_multiplier
from reference.errors import InputError
from reference.guards import Guard, PaperGuard, Position, State
from reference.model import Bounds, Instance, Problem
from reference.numbers import Number
from reference.offline import Optimum, optimum
from reference.policies import (
    Advice,
    AverageOfRatios,
    Greedy,
    MirrorDescent,
    Policy,
    PolicyFactory,
    PricingPolicy,
    RatioOfAverages,
    Robust,
)
from reference.repairs.hedged import Hedged, hedged_ratio
from reference.repairs.refined_guard import RefinedGuard
from reference.repairs.replan import Replan
from reference.repairs.retirement_aware import RetirementAware
from reference.repairs.rounded import Rounded
from reference.repairs.sound_guard import SoundGuard
from reference.requests import Action, Curve, Menu, Request
from reference.settings import Settings
from reference.simulation import Player, Step, Trace, run

POLICIES: Mapping[str, PolicyFactory] = MappingProxyType(
    {
        "robust": Robust,
        "augmented": Augmented,
        "hedged": Hedged,
        "mirror-descent": MirrorDescent,
        "ratio-of-averages": RatioOfAverages,
        "average-of-ratios": AverageOfRatios,
        "fixed": PricingPolicy,
        "greedy": Greedy,
        "advice": Advice,
        "retirement-aware": RetirementAware,
        "replan": Replan,
    }
)
"""Each of our policies, by the name that `--policy` takes for it."""

__all__ = [
    "POLICIES",
    "Action",
    "Advice",
    "Augmented",
    "AverageOfRatios",
    "Bounds",
    "Curve",
    "Greedy",
    "Guard",
    "Hedged",
    "InputError",
    "Instance",
    "Menu",
    "MirrorDescent",
    "Number",
    "Optimum",
    "PaperGuard",
    "Player",
    "Policy",
    "PolicyFactory",
    "Position",
    "PricingPolicy",
    "Problem",
    "RatioOfAverages",
    "RefinedGuard",
    "Replan",
    "Request",
    "RetirementAware",
    "Robust",
    "Rounded",
    "Settings",
    "SoundGuard",
    "State",
    "Step",
    "Trace",
    "dual_function",
    "hedged_ratio",
    "optimal_multiplier",
    "optimum",
    "run",
]
