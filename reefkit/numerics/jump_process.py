"""Carry many systems of four variables through the same sudden jumps, and the drift between.

Systems step a block at a time in one flat array. Fixed offsets prove to the compiler that its rows
do not overlap, which it must know before it will use vector instructions.
"""

import math
from typing import Any

import numpy as np

from reefkit.numerics.compiler import aligned_zeros, compiled, internal
from reefkit.numerics.integration import Array

REORDER = {"contract", "reassoc", "arcp", "nnan", "nsz"}  # lets the compiler merge slow divisions
BLOCK = 64
STATE, FIRST, SECOND, THIRD, FOURTH, CONTROL = range(0, 24 * BLOCK, 4 * BLOCK)

inlined = internal(forceinline=True, fastmath=REORDER)


@inlined
def _read(work: Array, at: int) -> tuple[float, ...]:
    return work[at], work[at + BLOCK], work[at + 2 * BLOCK], work[at + 3 * BLOCK]


@inlined
def _write(work: Array, at: int, state: Any) -> None:
    work[at], work[at + BLOCK], work[at + 2 * BLOCK], work[at + 3 * BLOCK] = state


@inlined
def _moved(state: Any, h: float, slope: Any) -> tuple[float, ...]:
    (a, b, c, d), (da, db, dc, dd) = state, slope
    return a + h * da, b + h * db, c + h * dc, d + h * dd


@internal(fastmath=REORDER)
def _drift(
    rates: Any, bounded: Any, p: Any, work: Array, count: int, years: float, max_step: float
) -> None:
    """Carry a block through calm `years`, by Butcher's fifth-order Runge-Kutta method.

    On the storm model its six stages match the classical four at three times the step.
    """
    steps = math.ceil(years / max_step)
    h = years / max(steps, 1)
    for _ in range(steps):
        # No system waits for another, so the processor takes several at once. Two stages at a
        # time fit in its registers.
        for i in range(count):
            state, control = _read(work, STATE + i), work[CONTROL + i]
            k1 = rates(state, control, p)
            _write(work, FIRST + i, k1)
            _write(work, SECOND + i, rates(_moved(state, h / 4, k1), control, p))
        for i in range(count):
            state, control = _read(work, STATE + i), work[CONTROL + i]
            k1, k2 = _read(work, FIRST + i), _read(work, SECOND + i)
            k3 = rates(_moved(_moved(state, h / 8, k1), h / 8, k2), control, p)
            _write(work, THIRD + i, k3)
            _write(work, FOURTH + i, rates(_moved(_moved(state, -h / 2, k2), h, k3), control, p))
        for i in range(count):
            state, control = _read(work, STATE + i), work[CONTROL + i]
            k1, k2 = _read(work, FIRST + i), _read(work, SECOND + i)
            k3, k4 = _read(work, THIRD + i), _read(work, FOURTH + i)
            k5 = rates(_moved(_moved(state, h * 3 / 16, k1), h * 9 / 16, k4), control, p)
            probe = _moved(_moved(_moved(state, -h * 3 / 7, k1), h * 2 / 7, k2), h * 12 / 7, k3)
            k6 = rates(_moved(_moved(probe, -h * 12 / 7, k4), h * 8 / 7, k5), control, p)
            end = _moved(_moved(_moved(state, h * 7 / 90, k1), h * 32 / 90, k3), h * 12 / 90, k4)
            end = _moved(_moved(end, h * 32 / 90, k5), h * 7 / 90, k6)
            _write(work, STATE + i, bounded(state, end))


@compiled(inline="always")
def drift_and_jump(
    rates: Any,
    jump: Any,
    bounded: Any,
    p: Any,
    start: Array,
    control: Array,
    jumps: Any,
    times: Array,
    first_steps: Array,
    max_step: float,
) -> Array:
    """States as [run, time, variable, system], for a `start` of [variable, system].

    `rates(state, control, p)` gives the drift, and `bounded(before, after)` tidies each step.
    `jumps[0]` holds dates as [run, jump], and `jump(state, jumps, run, number)` makes one.
    A system far from rest changes quickly, so steps grow towards `max_step` from `first_steps`,
    which for each run has one for the start and one for after each jump.
    """
    (runs, most), work = jumps[0].shape, aligned_zeros(CONTROL + BLOCK)
    result = np.empty((runs, times.size, 4, control.size))
    for run in range(runs):
        for first in range(0, control.size, BLOCK):
            size = min(BLOCK, control.size - first)
            count = size if size == 1 else (size + 15) // 16 * 16  # whole vectors are quicker
            for i in range(count):
                work[CONTROL + i] = control[first + min(i, size - 1)]
                for variable in range(4):
                    work[STATE + variable * BLOCK + i] = start[variable, first + min(i, size - 1)]
            now, number, step = 0.0, 0, first_steps[run, 0]
            for index, time in enumerate(times):
                while now < time or (number < most and jumps[0][run, number] <= time):
                    stop = min(time, now + step) if step < max_step else time
                    due = number < most and jumps[0][run, number] <= stop
                    then = jumps[0][run, number] if due else stop
                    _drift(rates, bounded, p, work, count, then - now, max_step)
                    for i in range(count * due):
                        after = jump(_read(work, STATE + i), jumps, run, number)
                        _write(work, STATE + i, after)
                    step = first_steps[run, number + 1] if due else step + (then - now) / 2
                    now, number = then, number + due
                for variable in range(4):
                    for i in range(size):
                        result[run, index, variable, first + i] = work[STATE + variable * BLOCK + i]
    return result
