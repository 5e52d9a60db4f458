"""What notebooks show."""

from typing import TYPE_CHECKING

from energetics.lazy import loader

if TYPE_CHECKING:
    from energetics.widgets.solution import WorkedSolution
    from energetics.widgets.workbook import Workbook

__all__ = ["Workbook", "WorkedSolution"]
__getattr__ = loader(__name__, {"solution": ["WorkedSolution"], "workbook": ["Workbook"]})
