"""Holding a user's policy to the rules."""

from reference import InputError, Menu, Number, Player, Request, Step
from reference.numbers import exceeds


class Referee(Player):
    """A player whose policy is not trusted to keep the rules."""

    round = 0

    def play(self, request: Request, advice: Number | None = None) -> Step:
        self.round += 1
        before = self.remaining
        step = super().play(request, advice)
        if self.problem.bounds.retired(before):
            return step
        if isinstance(request, Menu) and not request.offers(step.action):
            menu = ", ".join(f"({wear}, {reward})" for wear, reward in request.points)
            raise InputError(
                f"round {self.round}: the policy played (wear, reward) = "
                f"({step.wear}, {step.reward}), and the request offers only {menu}"
            )
        if exceeds(step.wear, before):
            raise InputError(
                f"round {self.round}: the policy spent wear {step.wear} with only {before} left"
            )
        return step
