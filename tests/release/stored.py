"""The facts of an instance file, as `read_instance` sees it."""

from itertools import groupby

from tests.release.facts import listed
from wearproof import read_instance


def instance(path):
    found = read_instance(path)
    budget, horizon, bounds = found.problem
    facts = {
        ("budget", "equals"): str(budget),
        ("horizon", "equals"): str(horizon),
        ("bounds", "equals"): listed(map(str, bounds)),
        ("advice", "equals"): listed(map(str, found.advice or ())),
    }
    first = 1
    for request, same in groupby(found.requests):
        last = first + len(list(same)) - 1
        points = listed(f"({wear}, {reward})" for wear, reward in request.points)
        facts[f"rounds {first} to {last}", "equals"] = f"{type(request).__name__} {points}"
        first = last + 1
    return facts
