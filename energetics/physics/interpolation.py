"""Reading test tables by quadratics through the three nearest nodes, as Getman and Vasiliev do."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
FEWEST_NODES = 3


def _stencil(nodes: Array, x: Array) -> list[tuple[NDArray[np.intp], Array]]:
    """The index and Lagrange weight of each of the three nodes nearest to x."""
    # The window slides on where the node it would gain is nearer than the node it would lose.
    first = np.searchsorted((nodes[:-3] + nodes[3:]) / 2, x)
    a, b, c = nodes[first], nodes[first + 1], nodes[first + 2]
    return [
        (first, (x - b) * (x - c) / ((a - b) * (a - c))),
        (first + 1, (x - a) * (x - c) / ((b - a) * (b - c))),
        (first + 2, (x - a) * (x - b) / ((c - a) * (c - b))),
    ]


def quadratic(nodes: Array, values: Array, x: Array) -> Array:
    """The table's value at x. The nodes ascend, and there are three or more."""
    return np.asarray(sum(weight * values[k] for k, weight in _stencil(nodes, x)))


def biquadratic(x_nodes: Array, y_nodes: Array, values: Array, x: Array, y: Array) -> Array:
    """The same along each axis in turn; values[j, k] stands at x_nodes[j], y_nodes[k]."""
    along_y = _stencil(y_nodes, y)
    return np.asarray(
        sum(u * sum(w * values[j, k] for k, w in along_y) for j, u in _stencil(x_nodes, x))
    )
