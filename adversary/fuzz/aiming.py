"""Steering a comparison to a side that it has not taken, by solving for one number of the case."""

from collections import Counter
from fractions import Fraction

from adversary.fuzz import variables
from adversary.fuzz.corpus import Corpus, Sample
from adversary.fuzz.coverage import Branch, Operands
from adversary.fuzz.draft import LARGEST, rounded, tidy
from adversary.fuzz.instrument import Probe
from adversary.fuzz.rare_coins import luckier_seed
from adversary.fuzz.variables import Variable
from reference import Number
from reference.numbers import clip

SECANT_STEPS = 3
COIN_SEARCHES = 4  # for each branch


class Aimer:
    def __init__(self, corpus: Corpus) -> None:
        self.corpus, self.random = corpus, corpus.random
        self._attempts: Counter[Branch] = Counter()
        self._record: Counter[tuple[Probe, str]] = Counter()  # how well each variable has served
        self._coin_searches: Counter[Branch] = Counter()

    def aim(self) -> None:
        """Try for one branch that no run, or hardly any, has taken."""
        corpus = self.corpus
        routes = [
            (taken, goal)
            for taken in corpus.hits
            for goal in (Branch(taken.probe, sign) for sign in (-1, 0, 1))
            if goal != taken and corpus.hits[goal] <= corpus.runs // 100 and self._urgency(goal) > 0
        ]
        if not routes:
            return
        weights = [self._urgency(goal) for _, goal in routes]
        taken, goal = self.random.choices(routes, weights)[0]
        self._attempts[goal] += 1
        start = self.random.choice((corpus.closest[taken], corpus.takers[taken]))
        if not self._turn_coin(start, start.coverage.branches[taken], goal):
            self._solve(start, start.coverage.branches[taken], goal)

    def _urgency(self, goal: Branch) -> float:
        """A new answer counts for more than a new way to give an old one. Either is given up."""
        patience = 20 if len(self.corpus.tracer.answers[goal.probe]) < 2 else 1
        tries = self._attempts[goal] + self.corpus.hits[goal]
        return patience / (5 + tries) if tries < 6 * patience else 0

    def _solve(self, start: Sample, operands: Operands, goal: Branch) -> None:
        """Guess that the operand is a variable, or in proportion to one. Then take secant steps."""
        left, right = _exact(operands.left), _exact(operands.right)
        target = goal.sign * self._overshoot(operands)
        name, value, assign = self._variable(start, operands, goal.probe)
        miss = left - right - target
        if value in (left, right):
            guess = value - miss if value == left else value + miss
        else:
            guesses = [value - miss, value + miss]
            if left and right:
                guesses += [value * (right + target) / left, value * (left - target) / right]
            guess = self.random.choice([each for each in guesses if each >= 0])
        record = self._record[goal.probe, name]
        for _ in range(SECANT_STEPS):
            draft = self.corpus.draft(start)
            assign(draft, tidy(clip(guess, Fraction(0), LARGEST)))
            if len(draft.rounds) > max(start.horizon, self.corpus.reach()):
                return
            taken = self.corpus.run(draft.case(start.source.settings.seed)).coverage.branches
            near = [each for branch, each in taken.items() if branch.probe is goal.probe]
            self._record[goal.probe, name] = (
                min(record + 2, 4) if goal in taken else max(record - 1, -8)
            )
            if goal in taken or not near:
                return
            _, _, left_now, right_now = min(near, key=lambda each: each.distance)
            missed = _exact(left_now) - _exact(right_now) - target
            if missed == miss:
                return
            value, guess, miss = guess, guess - missed * (guess - value) / (missed - miss), missed

    def _overshoot(self, operands: Operands) -> Fraction:
        """How far past equality to aim. Another comparison may close the window just beyond."""
        _, _, left, right = operands
        if isinstance(left, int) and isinstance(right, int):
            return Fraction(self.random.choice((1, 1, 2, 5)))
        size = min((abs(float(x)) for x in (left, right) if x), default=1.0)
        return rounded(size, 1) / 10 ** self.random.choice((1, 2, 2, 3, 3, 4, 5, 6, 8, 10))

    def _variable(self, start: Sample, operands: Operands, probe: Probe) -> Variable:
        """Prefer one that equals an operand, and a kind that has moved this comparison before."""
        draft = self.corpus.draft(start)
        index = min(operands.round, len(draft.rounds) - 1)
        some_round = self.random.choice((index, index, self.random.randint(0, index)))
        span = self.random.choice((range(some_round, some_round + 1), draft.phase(some_round)))
        sizes = list(variables.size_variables(draft, index))
        choices = [
            *sizes,
            *variables.problem_variables(draft),
            *variables.request_variables(draft, span, widening=True),
            *variables.setting_variables(draft),
        ]
        namesakes = Counter(variable.name for variable in choices)
        counting = isinstance(operands.left, int) and isinstance(operands.right, int)

        def weight(variable: Variable) -> float:
            equal = variable.value in (operands.left, operands.right)
            promise = 2.0 ** self._record[probe, variable.name]
            promise *= 20 if counting == (variable in sizes) else 1
            return promise * 10 if equal else promise / namesakes[variable.name]

        return self.random.choices(choices, list(map(weight, choices)))[0]

    def _turn_coin(self, start: Sample, operands: Operands, goal: Branch) -> bool:
        """If an operand is a coin, run the case again with a seed that draws far enough."""
        corpus = self.corpus
        is_uniform = any(
            isinstance(x, float) and 0 < x < 1 for x in (operands.left, operands.right)
        )
        if not (is_uniform and goal.sign) or corpus.fixed_seed:
            return False
        if self._coin_searches[goal] >= COIN_SEARCHES:
            return False
        self._coin_searches[goal] += 1
        used = start.source.settings.seed
        seed = luckier_seed(operands, goal.sign, used, start.horizon, first=corpus.coins())
        if seed is not None:
            corpus.run(corpus.draft(start).case(seed))
        return seed is not None


def _exact(number: Number) -> Fraction:
    return number if type(number) is Fraction else Fraction(float(number))
