"""Turn positions along a tape into points or lengths. A position is never itself an amount."""

import pandas as pd

from reefkit.surveys.reading.layout import Table
from reefkit.surveys.reading.names import PATTERNS
from reefkit.surveys.reading.numbers import MISSING, read_cells


def counts_up(values: pd.Series) -> bool:
    """Whether a column numbers the points, where it might have counted them."""
    return bool((values.diff() == 1).mean() > 0.75 and values.max() > 5)


def has_other_numbers(table: Table) -> bool:
    """Whether a column of unknown meaning might hold the amounts."""
    known = table.find(*(role for role in PATTERNS if role != "n"))
    known += table.chosen("site", "year", "sample")
    unknown = set(range(len(table.header))) - set(known)
    return any(read_cells(list(table.texts(c)[:200]), MISSING).value.count() for c in unknown)


def intercepts(table: Table, rows: pd.Index) -> pd.DataFrame | None:
    """The length of each row's stretch of tape, or None if the rows are evenly spaced points."""
    starts, ends, places = (table.find(role) for role in ("start", "end", "position"))

    def read(column: int) -> pd.DataFrame:
        return read_cells(table.texts(column)[rows], MISSING)

    if len(starts) == len(ends) == 1:
        start, end = read(starts[0]), read(ends[0])
        length = end.value - start.value
        if (wrong := ~(length >= 0)).any():
            raise ValueError(
                f"{table.place(rows[wrong.argmax()], ends[0])}: this stretch of tape needs a "
                "start, and an end that is no smaller"
            )
        return end.assign(value=length)
    column = (places + ends + starts)[0]
    steps = read(column).value.diff().round(6)
    if steps.median() > 0 and (steps == steps.median()).mean() > 0.75:
        return None
    raise ValueError(
        f"{table.header[column]!r} looks like a position along the tape, and is not evenly "
        "spaced. Add a column named Length with each row's stretch, or if each row is one point, "
        "rename it Point"
    )
