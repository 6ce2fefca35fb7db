"""Read a table that has a row for each kind of cover, or for each point."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from reefkit.surveys.formats.declaration import translate
from reefkit.surveys.reading import names
from reefkit.surveys.reading.covers import COVERS, Covers, Label, classify
from reefkit.surveys.reading.files import MOST_CELLS
from reefkit.surveys.reading.layout import Table, listed
from reefkit.surveys.reading.numbers import MISSING, read_cells
from reefkit.surveys.reading.samples import gather
from reefkit.surveys.reading.tape import counts_up, has_other_numbers, intercepts
from reefkit.surveys.reading.taxa import says_total

_NOT_LABELS = ("place", "habitat", "transect", "sample", "remarks")


def label_columns(table: Table) -> list[int]:
    """The columns that say what a row is about, broadest first. A wide table has none."""
    asked, described = table.choices, table.find(*_NOT_LABELS) + table.chosen("site")
    if not asked["group"] and not asked["cover"] and _mentions(table, table.header, wide=True):
        return []
    details = table.find("species") + table.find("form")
    rated = []
    for column in table.chosen("group") or range(len(table.header)):
        labels = [text for text in pd.unique(table.texts(column)) if not text[:1].isdigit()]
        is_free = column not in described and table.meanings[column] and len(labels) < 5000
        if asked["group"] or (is_free and _mentions(table, labels, wide=False)):
            has_names = any(rank == "name" for _, rank in _classify(table, labels))
            rated.append((column in details, not has_names, len(labels), column))
    found = [column for *_, column in sorted(rated)]
    if not found and table.find("cover") and (group := table.column("group")) is not None:
        found = [group]
    return found and list(dict.fromkeys([*found, *details]))


def _classify(table: Table, labels: list[str]) -> list[tuple[str, str]]:
    found = classify(labels, [translate(text, table.format.labels) for text in labels], table.own)
    # Among labels, "Porites recruit" may well be a cover, and must not vanish unreported.
    kinds = [
        kind if kind != "measure" else "unknown" if text else "vague"
        for text, (kind, _) in zip(labels, found, strict=True)
    ]
    return [(kind, rank) for kind, (_, rank) in zip(kinds, found, strict=True)]


def _mentions(table: Table, texts: list[str], *, wide: bool) -> bool:
    """Whether a header names coral, or a column's labels name either cover."""
    kinds = classify(texts, table.meanings, table.own) if wide else _classify(table, texts)
    for kind in COVERS[: 1 if wide else 2]:
        if asked := table.asked(kind):
            if names.named(asked[0], texts):
                return True
        elif any(found == kind for found, _ in kinds):
            return True
    return False


def read_long(
    table: Table, rows: pd.DataFrame, about: list[int], missing: Collection[str], notes: list[str]
) -> Covers:
    """The table turned wide, with the rows of each sample brought together."""
    amounts, read, counted = _amounts(table, rows.index, about, missing, notes)
    cells = pd.concat(
        [
            each.assign(row=rows.index, column=column)
            for each, column in zip(read, amounts or about[:1], strict=True)
        ],
        ignore_index=True,
    ).join(rows, on="row")
    cells, about, paired = gather(table, cells, about, counted, notes)

    codes, labels = _labels(table, cells, about)
    first = cells.drop_duplicates("sample").sort_values("sample")
    if len(first) * len(labels) > 3 * MOST_CELLS:
        raise ValueError(
            f"{len(first):,} samples of {len(labels):,} labels are over the limit: split the file "
            "by site"
        )

    def spread(amount: pd.Series) -> np.ndarray:
        flat = cells["sample"] * len(labels) + codes
        return np.bincount(flat, amount, len(first) * len(labels)).reshape(len(first), -1)

    has_value = cells.value.notna()
    found = Covers(
        first[["row", "column", *rows]].reset_index(drop=True),
        labels,
        np.where(spread(has_value), spread(cells.value.fillna(0)), np.nan),
        lost=spread(~has_value) > 0,
        signed=spread(cells.signed) > 0,
        cells=cells.assign(label=codes),
        counted=counted,
        paired_by_order=paired,
    )
    for record, wrong in (found.faults, cells.faulty), (found.large, cells.value > 100):
        for cell in cells.assign(label=codes)[wrong].drop_duplicates("label").itertuples():
            record[cell.label] = cell.row, cell.column
    for column in [c for c in table.find("points") if c not in (amounts or table.find("count"))][
        :1
    ]:
        total = read_cells(table.texts(column)[first.row], missing).value
        labels.append(Label((table.header[column],), table.meanings[column], "total", "", column))
        found.values = np.column_stack([found.values, total])
        found.lost, found.signed = (np.pad(a, [(0, 0), (0, 1)]) for a in (found.lost, found.signed))
    return found


def _amounts(
    table: Table, rows: pd.Index, about: list[int], missing: Collection[str], notes: list[str]
) -> tuple[list[int], list[pd.DataFrame], bool]:
    """The columns of amounts, their cells, and whether they are counts or lengths."""
    amounts, tape = table.chosen("cover"), table.find("start", "end", "position")
    if not amounts and (table.format.units == "counts" or not table.find("cover")):
        amounts = table.find("count")
    elif not amounts:
        amounts = table.pick("cover")
    amounts = amounts if table.format.name or table.asked("cover") else amounts[:1]
    amounts = [column for column in amounts if column not in tape]
    read = [read_cells(table.texts(column)[rows], missing) for column in amounts]
    source = f"Labels come from {listed([table.header[column] for column in about])}, and"
    if not amounts and not table.find("point"):
        if not tape or (has_other_numbers(table) and not table.asked("cover")):
            raise ValueError(
                f"{table.lacks('cover')}. If each row is one point, number the rows in a column "
                "named Point"
            )
        if (lengths := intercepts(table, rows)) is not None:
            notes.append(f"{source} lengths from each row's start and end.")
            return table.find("end"), [lengths], True
    if not amounts or (amounts[0] in table.find("count") and counts_up(read[0].value)):
        notes.append(f"{source} each row is one point.")
        return [], [read_cells(["1"] * len(rows), missing)], True
    notes.append(f"{source} amounts from {listed([table.header[c] for c in amounts])}.")
    if len(table.asked("cover")) > 1:
        amounts, read = amounts[:1], [_added(read)]
    return amounts, read, amounts[0] in table.find("count")


def _added(parts: list[pd.DataFrame]) -> pd.DataFrame:
    groups = pd.concat(parts).groupby(level=0)
    return groups.max().assign(value=groups.value.sum(min_count=1))


def _labels(table: Table, cells: pd.DataFrame, about: list[int]) -> tuple[np.ndarray, list[Label]]:
    """Each cell's label, and the labels. Case and punctuation do not tell two apart."""
    codes = table.identify(about, spelling=names.plain)[cells.row]
    codes, _ = pd.factorize(codes)
    examples = cells.row.to_numpy()[np.unique(codes, return_index=True)[1]]
    texts = [list(table.texts(column)[examples]) for column in about]
    levels = zip(*(_classify(table, level) for level in texts), strict=True)
    labels, forms = [], table.find("form")
    for own, found in zip(zip(*texts, strict=True), levels, strict=True):
        meaning = " ".join(translate(text, table.format.labels) for text in own)
        label = Label(own, meaning, found[0][0], found[0][1], cells.column.iloc[0])
        for text, (kind, rank) in zip(own[1:], found[1:], strict=True):
            label = _refined(label, text, kind, rank, mapped=names.plain(text) in table.own)
        # A label goes by its finest name, but "Massive" is no name unless it decides the matter.
        finer = [
            text
            for text, column, (kind, _) in zip(own, about, found, strict=True)
            if text.lower() not in MISSING
            and (column not in forms or kind == label.kind == "other")
        ]
        labels.append(replace(label, name=finer[-1] if finer else ""))
    return codes, labels


def _refined(label: Label, detail: str, kind: str, rank: str, *, mapped: bool) -> Label:
    """A label after a finer column, such as the species, has had its say."""
    if mapped or (label.kind in ("unknown", "vague") and kind in (*COVERS, "other", "gear")):
        return replace(label, kind=kind, rank="taxon" if rank != "name" else rank)
    if label.kind not in COVERS:
        return label
    if kind == "other":  # such as soft coral in the group "Coral"
        return replace(label, kind=kind)
    if label.rank != "taxon":
        return replace(label, rank="name" if says_total(detail) else "member")
    return label
