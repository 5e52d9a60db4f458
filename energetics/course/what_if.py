"""How an assignment's headline result follows its givens."""

from energetics.course.formula import Scope
from energetics.course.steps import Assignment


def follow(assignment: Assignment, givens: Scope) -> dict[str, float]:
    """The givens and every step, refusing nothing: a step with no value is nan."""
    scope = assignment.scope(givens)
    for step in assignment.steps:
        scope[step.key] = step.formula(scope)
    return scope


def headline_change(assignment: Assignment, before: Scope, after: Scope) -> float:
    """In per cent of the headline result with the givens `before`."""
    old, new = (follow(assignment, givens)[assignment.headline] for givens in (before, after))
    change = 100 * (new - old) / abs(old) if old else 0
    return change if abs(change) < 1e12 else 0


def sensitivities(assignment: Assignment, givens: Scope) -> dict[str, float]:
    """For each given with a slider, the headline's change when that given grows by 1 %."""
    return {
        given.key: headline_change(
            assignment, givens, {**givens, given.key: givens[given.key] * 1.01}
        )
        for given in assignment.givens
        if given.slider
    }
