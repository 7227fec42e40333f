"""A policy at play in floats, which can be asked what it would do without its noticing."""

from dataclasses import replace
from typing import NamedTuple

from adversary.attacks.target import Target
from adversary.play.advice import noted_advice
from adversary.play.coins import preserved, seeded
from adversary.play.copying import copied
from adversary.play.referee import Referee
from adversary.play.unchecked import unchecked
from reference import Action, Advice, Curve, Menu, Number, Player, Policy, Step

MOST_ANSWERS = 100_000


class Question(NamedTuple):
    """What a policy asked of (7)."""

    multiplier: float
    limit: float
    answer: Action


class Answer(NamedTuple):
    action: Action
    questions: list[Question]


class Answers(dict[int, Answer]):
    """Earlier probes, by a hash of the run so far. Related scenarios open with the same rounds."""

    def __reduce__(self) -> tuple[type["Answers"], tuple[()]]:
        return Answers, ()  # not worth sending to another process


class _Overheard(Menu):
    """A request that notes how it is asked to respond."""

    questions: list[Question]

    def respond(self, multiplier: Number, remaining: Number) -> Action:
        answer = super().respond(multiplier, remaining)
        self.questions.append(Question(float(multiplier), float(remaining), answer))
        return answer


class _OverheardCurve(_Overheard, Curve):
    pass


class BlackBox:
    """Make it and use it inside `seeded(seed)`."""

    def __init__(self, target: Target, seed: int, answers: Answers | None = None) -> None:
        self._answers, self._past = Answers() if answers is None else answers, seed
        self._target, self._seed = target, seed
        self._problem = problem = target.problem.convert(float)
        self._player = Referee(problem, self._fresh_policy())
        self._history: list[tuple[Menu, float | None]] = []
        self._last: Step | None = None

    @property
    def remaining(self) -> float:
        return float(self._player.remaining)

    @property
    def earned(self) -> float:
        return float(self._player.earned)

    @property
    def retired(self) -> bool:
        return self._problem.bounds.retired(self._player.remaining)

    def play(self, request: Menu, advice: float) -> Step:
        told = advice if self._target.advised else None
        self._history.append((request, told))
        self._past = hash((self._past, type(request) is Curve, request.points, told))
        self._last = self._player.play(request, told)
        return self._last

    def advice_earned(self) -> float:
        """ADV so far, as `advice_reward` would give it."""
        if self._last and (noted := noted_advice(self._last)):
            return float(noted.earned)
        adviser = Player(self._problem, Advice(self._problem, self._target.settings))
        for request, advice in self._history:
            adviser.play(request, advice)
        return float(adviser.earned)

    def probe(self, request: Menu, advice: float) -> Action:
        """What the policy would play if this were the next round."""
        return self.overhear(request, advice, listen=False).action

    def overhear(self, request: Menu, advice: float, *, listen: bool = True) -> Answer:
        """A probe, with the policy's questions to the request, which hint at its price."""
        key = hash((self._past, type(request) is Curve, request.points, advice, listen))
        if (answer := self._answers.get(key)) is None:
            questions: list[Question] = []
            if listen:
                kind = _OverheardCurve if type(request) is Curve else _Overheard
                request = unchecked(kind, request.points)
                object.__setattr__(request, "questions", questions)
            if len(self._answers) >= MOST_ANSWERS:
                self._answers.clear()
            answer = self._answers[key] = Answer(self._ask_a_copy(request, advice), questions)
        return answer

    def _ask_a_copy(self, request: Menu, advice: float) -> Action:
        habits = self._target.habits
        if not habits.copyable:
            with preserved(), seeded(self._seed):
                return self._ask(self._replayed_policy(), request, advice)
        if habits.global_coins:
            with preserved():
                return self._ask(copied(self._player.policy), request, advice)
        return self._ask(copied(self._player.policy), request, advice)

    def _ask(self, policy: Policy, request: Menu, advice: float) -> Action:
        policy.observe(request, advice if self._target.advised else None)
        return policy.decide(request, self._player.remaining)

    def _fresh_policy(self) -> Policy:
        target = self._target
        problem = target.problem_told(self._problem)
        return target.policy(problem, replace(target.settings, seed=self._seed))

    def _replayed_policy(self) -> Policy:
        player = Player(self._problem, self._fresh_policy())
        for request, advice in self._history:
            player.play(request, advice)
        return player.policy
