"""The plans of `auto` and `exact`: which methods run, in what order, and for how long."""

from circdom.base import limits
from circdom.base.budget import Budget
from circdom.base.errors import InputError
from circdom.methods.board import Board
from circdom.methods.bounds import CheapBounds
from circdom.methods.exact.branch import BranchAndBound
from circdom.methods.exact.cpsat import CpSat
from circdom.methods.exact.shifts import Shifts
from circdom.methods.exact.transfer import Transfer
from circdom.methods.method import EVERYTHING, FULL, Effort, Method, Options, Prospect
from circdom.methods.search.heuristics import Heuristics

# Most small problems fall to a first try, which saves setting up the searches.
_BEFORE_STRIP, _BEFORE_GLANCE, _FIRST_TRY = Effort(0.001), Effort(0.004), Effort(0.025)
_FIRST_GLANCE = 0.2  # most glances that find the optimum have it by then
# A proof that may fail leaves most of the time to the searches; a likely one takes most of it.
_STRIP, _LONG_SHOT, _LIKELY_PROOF = Effort(0.1, 0.3), Effort(0.3, 0.3), Effort(0.3, 0.8)
# Conditions and labels multiply the states, and on a long ring there is no search to make room for.
_WIDE_STRIP, _ONLY_STRIP = Effort(0.8, 0.5), Effort(8, 0.7)
_BETTER_BOUND = Effort(0.05, 0.03)  # no proof is in reach, but the first sizes are quickly refuted
_BEFORE_MODEL, _BEFORE_TREE = Effort(2, 0.2), Effort(5, 0.3)  # where either may be far the better
_MODEL, _ONLY_HOPE = (
    Effort(1, 0.7),
    Effort(10, 1),
)  # CP-SAT gets longer while there is no set at all
_SEARCH_BEFORE_TRYING, _SEARCH_BEFORE_PROVING = 0.3, 0.2  # a proof is shorter beside a good set


class _Plan(Method):
    honours = EVERYTHING | {"start", "checkpoint", "executor"}
    splits = improves = True

    def __init__(self, board: Board, budget: Budget, options: Options | None = None) -> None:
        super().__init__(board, budget, options)
        self.heuristics = Heuristics(board, budget, options)
        self.bounds = CheapBounds(board, budget)
        self.shifts = Shifts(board, budget)
        self.strip = Transfer(board, budget)
        self.tree = BranchAndBound(board, budget, options)
        self.model = CpSat(board, budget)

    def _try_tiny_strip(self) -> None:
        if not self.board.settled and self.strip.expects(Prospect.INSTANT):
            self.strip.attempt()

    def _try_quickly(self) -> None:
        heuristics, tree = self.heuristics, self.tree
        heuristics.glance(_FIRST_GLANCE)
        tree.attempt(_BEFORE_STRIP)
        self._try_tiny_strip()
        tree.attempt(_BEFORE_GLANCE)
        heuristics.glance(1 - _FIRST_GLANCE)
        tree.attempt(_FIRST_TRY)


class Auto(_Plan):
    name = "auto"

    def run(self, effort: Effort) -> None:
        heuristics, strip, tree, model = self.heuristics, self.strip, self.tree, self.model
        quick, likely = tree.expects(Prospect.QUICK), tree.expects(Prospect.LIKELY)
        self.shifts.attempt()
        heuristics.construct(briefly=quick or strip.takes)
        if not quick:
            self._try_bounds()
        if likely:
            self._try_quickly()
        if self.board.settled:
            return
        if quick:
            self._try_bounds()
        modelled = model.expects(Prospect.LIKELY)
        heuristics.improve(_SEARCH_BEFORE_TRYING, fixed_at_most=likely or modelled)
        if likely or tree.shallow:
            tree.attempt(_LIKELY_PROOF if likely and not modelled else _LONG_SHOT)
        elif tree.may_raise_bound:
            tree.attempt(_BETTER_BOUND)
        if modelled or self.board.best is None:
            model.attempt(_ONLY_HOPE if self.board.best is None else _MODEL)
        if self.budget.timed:
            heuristics.improve()
        heuristics.tidy()

    def _try_bounds(self) -> None:
        self.bounds.attempt()
        narrow = _STRIP if self.problem.plain else _WIDE_STRIP
        self.strip.attempt(_ONLY_STRIP if self.problem.n > limits.SEARCHED else narrow)


class Exact(_Plan):
    name = "exact"

    def run(self, effort: Effort) -> None:
        heuristics, strip, tree, model = self.heuristics, self.strip, self.tree, self.model
        self.shifts.attempt()
        heuristics.construct(briefly=True)
        quick = tree.expects(Prospect.QUICK)
        if not quick:
            self.bounds.attempt()
            self._try_tiny_strip()
        if tree.expects(Prospect.LIKELY) or tree.shallow:
            self._try_quickly()
        if not quick:
            strip.attempt(_STRIP if self.problem.plain and tree.expects(Prospect.LIKELY) else FULL)
        provable = tree.takes or model.takes
        heuristics.improve(_SEARCH_BEFORE_PROVING if provable else 1, fixed_at_most=provable)
        # With no set to go by, the tree would have to rule out every size in turn.
        doubtful = self.board.best is None and not self.problem.conditions.efficient
        if tree.takes and model.takes and (doubtful or not self.problem.single):
            tree.attempt(_BEFORE_MODEL)
            model.attempt(FULL if doubtful else _BEFORE_TREE)
        (tree if tree.takes else model).attempt()
        if not (provable or self.budget.timed or self.budget.spent or self.board.settled):
            raise InputError(
                "this graph is too large for method exact; give a time limit to get the best set "
                "and bound, or use method auto"
            )
        if self.budget.timed:
            heuristics.improve()
        heuristics.tidy()
