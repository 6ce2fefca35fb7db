"""The hurricane model as one would first write it. It shares no equation with reefkit."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp


def capacity(algae: float, rugosity: float) -> float:
    """K, from Blackwood et al. 2011."""
    largest = (3.65 * 3 - 3.21) * 4.557 / 1.9877
    return (3.65 * rugosity - 3.21) / largest * 4.557 * algae / (1 + 0.9877 * algae)


def final_state(
    fishing: float,
    rugosity: float,
    storms: Iterable[Any],
    gamma: float = 0.8,
    coral: float = 0.56,
    **solver: Any,
) -> np.ndarray:
    """(M, C, P, R) after 100 years, given the rows of `Hurricanes.history` for one run."""

    def rates(_: float, state: np.ndarray) -> list[float]:
        m, c, p, r = state
        t = 1 - m - c
        return [
            0.1 * m * c - p * m / (m + t) + gamma * m * t,
            t * c - 0.44 * c - 0.1 * m * c,
            0.49 * p * (1 - p / capacity(m + t, r) - fishing),
            0.03 * c * (3 - r) - 0.01 * (1 - c) * (r - 1),
        ]

    state, now = np.array([0.01, coral, capacity(1 - coral, rugosity), rugosity]), 0.0
    for storm in storms:
        state = solve_ivp(rates, (now, storm.year), state, **solver).y[:, -1]
        state[0] *= 1 - storm.macroalgal_loss
        state[1] *= 1 - storm.coral_loss
        state[3] = 1 + (state[3] - 1) * (1 - storm.rugosity_loss)
        now = storm.year
    return solve_ivp(rates, (now, 100), state, **solver).y[:, -1]
