"""What the names of checks and modes mean, for a reader who does not have the paper open."""

_ENDGAME = "greedy play earns what Algorithm 2 counts on when"
_ENDGAMES = {
    "17a": "the budget can no longer run out",
    "17b": "the budget is nearly spent, and the advice has more left",
    "17c": "the advice has spent its budget",
    "17d": "one round is left",
}

CHECKS = {
    "budget": "no action wears more than remains",
    "offered": "each action is one that the request offers",
    "best-response": "each action is the best at its price of wear",
    "monotone-responses": "a higher price of wear never brings more wear or reward",
    "weak-duality": "the dual function bounds the reward and the full-horizon optimum",
    "round-inequality": "each round earns its part of the repaired Theorem 2",
    "multiplier-range": "the price of wear stays between 0 and its cap",
    "rolling-step": "the rolling average moves by at most a constant over the round's number",
    "path-length": "the rolling average's total movement stays within its bound",
    "dual-inequality": "each update of the price obeys the repaired Lemma 1",
    "certificate": "the updates of the price together obey the repaired Lemma 1",
    "theorem-1": "regret stays within the printed bound of Theorem 1",
    "theorem-1-repaired": "regret stays within the repaired bound of Theorem 1",
    "theorem-2": "the reward reaches the share of the optimum that Theorem 2 prints",
    "theorem-2-repaired": "the reward reaches the share of the optimum in the repaired Theorem 2",
    "guard": "Algorithm 2 keeps the margin over the advice that its guard asks for",
    "recursive-feasibility": "copying the advice would always have kept the guard",
    "line-5-feasible": "some price between the robust policy's and the advice's keeps the guard",
    "line-5-maximal": "Algorithm 2 stays as near the robust policy as the guard allows",
    "endgame-entry": "Algorithm 2 turns greedy exactly when its rules say so",
    **{f"endgame-{name}": f"{_ENDGAME} {when}" for name, when in _ENDGAMES.items()},
    "consistency": "the reward is at least the advice's divided by 1 + epsilon",
    "hedged-reserve": "hedged keeps back the budget that its two guarantees need",
    "hedged-consistent": "hedged has always earned at least the advice's reward over 1 + epsilon",
    "hedged-robust": "hedged has always earned its share of the largest rewards on offer",
}

MODES = {
    "blend": "the price of wear is as near the robust policy's as the guard allows, on the way to "
    "the advice's. The guard is the margin over the advice that Algorithm 2 must keep",
    "no-blend": "no price between the robust policy's and the advice's kept the guard, so "
    "Algorithm 2 played the guard's fallback",
    **{
        name: f"wear is treated as free once {when}, which is the paper's condition ({name})"
        for name, when in _ENDGAMES.items()
    },
    "rob": "hedged allows itself the wear that the robust policy would take",
    "capped": "hedged takes less wear than the robust policy would, to keep its reserve",
    "raised": "hedged takes more wear than the robust policy would, to keep up with its guarantees",
    "retired": "the budget no longer covers a round's least wear",
}
