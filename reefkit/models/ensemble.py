"""The equations of `RugosityModel` (Blackwood et al. 2011), and their compiled solution.

A state is (macroalgae, coral, 1/parrotfish, rugosity). The logistic equation is linear in 1/P,
so a storm that leaves far more fish than the reef can hold does not force tiny steps.
"""

from typing import Any, NamedTuple

import numpy as np

from reefkit.models.benthos import per_capita_growth
from reefkit.models.hurricanes import Storms
from reefkit.numerics.compiler import compiled
from reefkit.numerics.integration import Array, Values
from reefkit.numerics.jump_process import REORDER, drift_and_jump, inlined

NO_FISH = 1e200  # stands for 1/0
TRACE = 1e-150  # covers stop shrinking here, because processors crawl on numbers near underflow

inlined(per_capita_growth)


class Constants(NamedTuple):
    """The model's parameters under the paper's symbols, in a form that compiled code accepts."""

    a: float
    gamma: float
    r: float
    d: float
    s: float
    c1: float
    c2: float
    delta: float
    nu: float
    k_max: float
    h_g: float
    h_e: float


@inlined
def inverse_capacity(algae: Values, rugosity: Values, p: Constants) -> Values:
    """1/K: one over the product of a shelter term and a saturating food term."""
    food = np.maximum(algae, 1e-9)
    return p.k_max * (1 + p.nu * food) / ((p.c1 * rugosity + p.c2) * p.delta * food)


@inlined
def rates(state: Any, relative_fishing: Values, p: Constants) -> Any:
    """The yearly change in a state between storms."""
    macroalgae, coral, scarcity, rugosity = state
    algal, growth = per_capita_growth(macroalgae, coral, 1 / scarcity, p.a, p.gamma, p.r, p.d)
    fish = p.s * (inverse_capacity(1 - coral, rugosity, p) - (1 - relative_fishing) * scarcity)
    built = p.h_g * coral * (3 - rugosity) - p.h_e * (1 - coral) * (rugosity - 1)
    return macroalgae * algal, coral * growth, fish, built


@inlined
def struck(state: Any, coral_loss: Values, macroalgal_loss: Values, rugosity_loss: Values) -> Any:
    """The state just after a storm. The fish swim away unharmed."""
    macroalgae, coral, scarcity, rugosity = state
    flatter = rugosity - (rugosity - 1) * rugosity_loss
    return macroalgae * (1 - macroalgal_loss), coral * (1 - coral_loss), scarcity, flatter


@inlined
def _jump(state: Any, storms: Storms, run: int, storm: int) -> Any:
    return struck(state, storms[1][run, storm], storms[2][run, storm], storms[3][run, storm])


@inlined
def _bounded(before: Any, after: Any) -> Any:
    macroalgae, coral = max(after[0], min(before[0], TRACE)), max(after[1], min(before[1], TRACE))
    return macroalgae, coral, min(after[2], NO_FISH), after[3]


def _longest_step(p: Constants, fish: float, coral: float) -> float:
    """A step in proportion to the fastest process. The tests hold its error to 1e-4."""
    # Grazing is fiercest where the fish outlast the algae: at the start, or as coral spreads.
    lagging = min(p.r / max(p.d, 1e-9), (1 + p.nu) * (1 + p.r / p.s))
    bites = min(max(fish / max(1 - coral, 1e-9) / 2, lagging / 2.5), 1e4)
    return 1.2 / max(1, p.r, p.d, p.a, p.gamma / 1.1, 2 * p.s, p.h_g + p.h_e, (1 + p.nu) / 2, bites)


def follow(start: Array, fishing: Array, p: Constants, storms: Storms, times: Array) -> Array:
    """States as [run, time, variable, reef], for a `start` of [variable, reef]."""
    coral = start[1].max()
    max_step = _longest_step(p, 1 / start[2].min(), coral)
    # The capacity for fish moves fastest where algae are scarce, and when a reef is flattened.
    algae = np.full(len(storms.years), max(1 - coral, 1e-6))
    first_steps = max_step * np.column_stack([algae / 2, 2 * (1.05 - storms.rugosity_loss)])
    states = _follow(start, fishing, p, storms, times, first_steps, max_step)
    if not (states[:, :, :2] < 1.001).all():
        raise ValueError(
            "the fish graze the last algae too fast to follow: raise coral_mortality or "
            "parrotfish_growth, or start with less coral"
        )
    return states


@compiled(fastmath=REORDER)
def _follow(
    start: Array, fishing: Array, p: Any, storms: Storms, times: Array, first: Array, most: float
) -> Array:
    return drift_and_jump(rates, _jump, _bounded, p, start, fishing, storms, times, first, most)
