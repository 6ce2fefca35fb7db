"""Work out whether amounts are counts of points, and of how many."""

import re

import numpy as np
import pandas as pd

from reefkit.surveys.reading import names
from reefkit.surveys.reading.covers import COVERS, KEYS, MOST_COVER, Covers
from reefkit.surveys.reading.layout import Table
from reefkit.surveys.reading.sums import SEABED, Whole, agree

_GROUND = re.compile("(?i)sand|rock|rubble|pavement|bare|abiotic")


def counted_whole(
    table: Table, covers: Covers, whole: Whole | None, units: str | None, notes: list[str]
) -> Whole | None:
    """The points of each sample, if the amounts are counts or lengths."""
    if units in ("percent", "fraction") or (
        not units and not _are_counts(table, covers, whole, notes)
    ):
        return None
    total = whole.total if whole else next(iter(covers.of("total")), None)
    labels = whole.labels if whole else covers.of(*SEABED)
    sums = covers.total(labels)
    stated = covers.values[:, total] if total is not None else table.format.points or np.nan
    has_rest = covers.total([i for i in labels if covers.labels[i].kind not in COVERS]) > 0
    if not has_rest.any() and np.isnan(stated).all():
        raise ValueError(
            "these are counts, but of how many points? Only coral and macroalgae are listed: add "
            "a column named Total"
        )
    for factor in 100, 0.01:  # the tape's length is in metres and the rest in cm, or the reverse
        if has_rest.any() and agree(sums, factor * stated, 0.1).mean() > 0.8:
            stated = factor * stated
    # A few short samples were cut short. If most are short, the file lists only some labels.
    short = sums < 0.9 * stated
    is_partial = short & (~has_rest | (short[sums > 0].mean() > 0.5))
    if total is not None and not covers.long and not whole:
        is_partial = np.isfinite(stated)
    size = np.where(is_partial, stated, sums) - covers.total(covers.of("gear"))
    seabed = [i for i in labels if covers.labels[i].kind != "gear"]
    is_empty = (size <= 0) | ((sums == 0) & (short[sums > 0].mean() <= 0.5 if sums.any() else True))
    fills = whole or not is_partial[sums > 0].all()
    return Whole(seabed if fills else [], np.where(is_empty, np.nan, size), total=total)


def _are_counts(table: Table, covers: Covers, whole: Whole | None, notes: list[str]) -> bool:
    known = covers.of(*COVERS, "other")
    hints = {names.unit_in(table.meanings[covers.labels[i].column]) for i in known}
    if covers.counted and not covers.signed.any():
        return True
    if hints & {"percent", "fraction"} or covers.signed.any():
        return False
    if "counts" in hints and not (whole and whole.is_share):
        return True
    are_whole = not (covers.values[:, known] % 1 > 0).any()
    if whole and whole.total is not None:
        return _total_is_of_points(covers, whole, are_whole)
    if not are_whole:
        if not whole and (usual := _steady_sum(covers)):
            share = "fraction" if usual < 1 else "percent"
            raise ValueError(
                f"the amounts keep adding up to {usual:.3g}, so they may be lengths or areas: give "
                f'units="counts" if they are, or else units="{share}"'
            )
        return False
    for i in [] if whole else covers.of("total"):
        size = covers.values[:, i]
        could_be = not (covers.total(covers.of(*COVERS)) > size).any()
        if could_be and not agree(size[size > 0], 100, 0).all():
            raise _doubt(f"whole numbers beside {covers.named([i])[0]!r}")
    return bool(covers.of("other")) and _sums_are_of_points(covers, whole, notes)


def _total_is_of_points(covers: Covers, whole: Whole, are_whole: bool) -> bool:
    """Whether a stated total is of points, and not of the percentages that were listed."""
    assert whole.total is not None
    size, name = whole.size[whole.size > 0], covers.labels[whole.total]
    of_points = bool(names.matches("points", [name.meaning]))
    of_points &= are_whole or "length" in name.meaning.lower()
    if (agree(size, 100, 0.05) | agree(size, 1, 0.05)).all():
        return of_points
    usual = np.median(size)
    is_steady = len(size) > 1 and agree(size, usual, 0.1 if usual <= 60 else 0).mean() > 0.6
    is_steady &= are_whole and any(covers.labels[i].kind not in COVERS for i in whole.labels)
    if usual > 100 * MOST_COVER or of_points or is_steady or _steady_sum(covers, whole):
        return True
    if are_whole and len(whole.labels) > 2 and "cov" not in name.meaning.lower():
        raise _doubt(f"whole numbers that add up to {str(name)!r}")
    return False


def _steady_sum(covers: Covers, whole: Whole | None = None) -> float | None:
    """A sum, far from 100 and from 1, that stays put while its parts vary."""
    labels = whole.labels if whole else covers.of(*SEABED)
    values = np.unique(np.nan_to_num(covers.values[:, labels]), axis=0)
    if min(values.shape) < 3 or not covers.of("other"):
        return None
    sums = values.sum(axis=1)
    usual = float(np.median(sums))
    slack = min(0.1 * values.std(axis=0).max(), 0.02 * usual)
    is_share = 0.9 < usual < 1.1 or 90 < usual < 110
    return usual if not is_share and (abs(sums - usual) < slack).mean() > 0.8 else None


def _sums_are_of_points(covers: Covers, whole: Whole | None, notes: list[str]) -> bool:
    """Whether whole numbers with no stated total keep adding up to one that is not 100."""
    labels = whole.labels if whole else covers.of(*SEABED)
    rows = covers.samples[KEYS].assign(
        sum=covers.total(labels),
        content=pd.util.hash_pandas_object(pd.DataFrame(covers.values[:, labels]), index=False),
    )
    rows = rows.drop_duplicates("content")
    usual, years = rows["sum"].median(), rows.groupby("year")["sum"]
    if len(labels) < 3 or len(rows) < 2 or usual <= 1:
        return False
    # The number of points may change from one year to another.
    steady = years.median()[(years.size() > 2) & (years.nunique() == 1)]
    if whole:
        for year, size in steady[~agree(steady.to_numpy(), 100, 0.1)].items():
            if not np.isnan(covers.values[covers.samples.year == year][:, labels]).all(0).any():
                raise _doubt(f"whole numbers that add up to {size:g} in {year}")
        return False
    if (rows["sum"] == usual).mean() > 0.6:
        says_cover = any("cov" in covers.labels[i].meaning.lower() for i in labels)
        if len(rows) > 2 and not 50 < usual <= 100 * MOST_COVER and not says_cover:
            return True
        raise _doubt(f"whole numbers that add up to {usual:g}")
    is_near = usual <= 50 and len(rows) > 2 and agree(rows["sum"].to_numpy(), usual, 0.1).all()
    if is_near or len(steady) > years.ngroups / 2:
        raise _doubt("whole numbers with such steady sums")
    broad = [i for i in covers.of(*COVERS) if covers.labels[i].rank == "name"] + covers.of("other")
    if np.quantile(covers.total(broad), 0.75) > 110:
        raise _doubt("whole numbers that add up to well over 100")
    # Percentages that list even the bare ground would come near 100 in some sample.
    has_ground = any(_GROUND.search(covers.labels[i].meaning) for i in labels)
    if has_ground and len(labels) > 5 and len(rows) > 5 and rows["sum"].quantile(0.9) < 90:
        raise _doubt(f"whole numbers that list the whole seabed, yet add up to about {usual:g},")
    if usual < 65 and len(broad) > 3:
        notes.append(f'CHECK: these whole numbers sum to about {usual:g}. Are they units="counts"?')
    return False


def _doubt(what: str) -> ValueError:
    return ValueError(
        f'{what} may be point counts: give units="counts" if they are, or else units="percent"'
    )
