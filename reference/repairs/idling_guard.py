"""Line 5's fallback for the guards that ask for less than the sound one."""

from reference.guards import Guard, State
from reference.numbers import choose
from reference.requests import Action, Request


class IdlingGuard(Guard):
    """A guard that copying the advice may break. Idling then keeps it."""

    def fallback(self, request: Request, state: State, advised: Action, blended: Action) -> Action:
        copied = super().fallback(request, state, advised, blended)
        idle = request.respond(0 * self.epsilon, self.bounds.wear_min)
        return choose(self.holds(state.after(copied, advised)), copied, idle)
