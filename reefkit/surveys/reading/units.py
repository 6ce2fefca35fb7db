"""Work out whether amounts are percentages or fractions."""

import numpy as np
import pandas as pd

from reefkit.surveys.reading import names
from reefkit.surveys.reading.covers import MOST_COVER, Covers
from reefkit.surveys.reading.layout import Table, listed
from reefkit.surveys.reading.sums import Array, Whole, agree

_SETTLE = 'give units="percent" or units="fraction"'


def share_sizes(
    table: Table,
    covers: Covers,
    whole: Whole | None,
    chosen: dict[str, list[int]],
    units: str | None,
    notes: list[str],
) -> dict[str, Array]:
    """What each sample's amount of each cover must be divided by: 100 or 1."""
    cells = pd.concat(
        covers.samples.assign(
            kind=kind,
            value=covers.total(labels),
            signed=covers.signed[:, labels].any(axis=1),
            column=covers.labels[labels[0]].column,
        ).rename_axis("sample")
        for kind, labels in chosen.items()
    ).reset_index()
    bare = cells[~cells.signed & (cells.value > 0)]
    hints = {
        kind: names.unit_in(table.header[covers.labels[labels[0]].column])
        for kind, labels in chosen.items()
    }
    if whole and not units and not covers.signed.any():
        is_fraction = agree(whole.size, 1, 0.05)
        fills = is_fraction | agree(whole.size, 100, 0.05)
        if fills.mean() > 0.8 and (whole.is_share or not is_fraction.all()):
            _check_fractions(table, bare[is_fraction[bare["sample"]]])
            _say(notes, set(np.where(is_fraction, "fraction", "percent")), "which fill the seabed")
            _report_gear(covers, whole, notes)
            _report_odd_sums(table, covers, whole, notes)
            return dict.fromkeys(chosen, np.where(is_fraction, 1.0, 100.0))
    if units or table.format.units:
        decided = dict.fromkeys(chosen, units or table.format.units)
        reason = "as you asked" if units else "as in every such export"
    elif bare.empty:
        decided, reason = dict.fromkeys(chosen, "percent"), "since each is zero or has a % sign"
    elif set(hints.values()) == {"percent", "fraction"}:
        decided, reason = hints, "as the names say"
    else:
        unit, reason = _units_from_values(table, cells, bare, set(hints.values()))
        decided = dict.fromkeys(chosen, unit)
    _check_fractions(table, bare[bare.kind.map(decided) == "fraction"])
    _say(notes, set(decided.values()), reason)
    return {
        kind: np.where(cells.signed[cells.kind == kind] | (unit == "percent"), 100.0, 1.0)
        for kind, unit in decided.items()
    }


def _say(notes: list[str], units: set, reason: str) -> None:
    spelled = " and ".join(sorted(units)).replace("fraction", "fractions")
    notes.append(f"Covers are in {spelled}, {reason}.")


def _check_fractions(table: Table, cells: pd.DataFrame) -> None:
    for cell in cells[cells.value > 1 + 1e-9].head(1).itertuples():
        raise ValueError(
            f"{table.place(cell.row, cell.column)}: {cell.value:g} is impossible as a fraction. "
            'Correct it, or give units="percent"'
        )


def _report_gear(covers: Covers, whole: Whole, notes: list[str]) -> None:
    gear = [i for i in covers.of("gear") if i in whole.labels]
    if (hidden := np.mean(covers.total(gear) / whole.size)) > 0.01:
        notes.append(
            f"CHECK: {listed(covers.named(gear))} took {hidden:.0%} of the samples. To leave that "
            'out of the seabed, give units="counts".'
        )


def _report_odd_sums(table: Table, covers: Covers, whole: Whole, notes: list[str]) -> None:
    has_gap = (covers.lost if covers.long else np.isnan(covers.values))[:, whole.labels].any(axis=1)
    odd = ~agree(covers.total(whole.labels), whole.size, 0.1) & ~has_gap
    if rows := [table.rows[row][0] for row in covers.samples.row[odd]]:
        notes.append(f"CHECK rows {listed(rows, 8)}, whose covers do not add up as the others' do.")


def _units_from_values(
    table: Table, cells: pd.DataFrame, bare: pd.DataFrame, hints: set[str | None]
) -> tuple[str, str]:
    def doubt(example: pd.DataFrame, why: str) -> ValueError:
        cell = next(example.itertuples())
        return ValueError(
            f"the units cannot be told: {why}, such as {cell.value:g} in "
            f"{table.place(cell.row, cell.column)}. Correct the file, or {_SETTLE}"
        )

    large = bare.value > 1
    if not large.any():
        if cells.signed.any():
            raise doubt(bare, "some covers have a % sign, and the others are all 1 or less")
        if (bare.value == 1).all() or (
            bare.groupby("sample").value.sum() > MOST_COVER
        ).mean() > 0.1:
            raise doubt(
                bare, "no cover is over 1, yet as fractions they would fill or overfill the seabed"
            )
        if "percent" in hints:
            if len(bare) < 40:
                raise doubt(bare, "the names say percent, but no cover is over 1")
            return (
                "fraction",
                f"DESPITE THE NAMES, since none of {len(bare):,} is over 1 (units= changes this)",
            )
        return "fraction", "since none is over 1"
    if "fraction" in hints:
        return "fraction", "as the names say"
    if large.mean() <= 0.25:
        raise doubt(bare[large], "most covers look like fractions, but some are over 1")
    # A survey pieced together from many sources may change units between columns, years or sites.
    for part, fewest in ("kind", 1), ("year", 2), ("site", 2):
        if part == "kind" and hints == {"percent"}:
            continue
        each = bare.groupby(part).value.agg(["size", "max"])
        for name in each.index[(each["size"] >= fewest) & (each["max"] < 1)][:1]:
            raise doubt(
                bare[bare[part] == name],
                f"most covers look like percentages, but all for {name} are under 1",
            )
    return "percent", "since many are over 1"
