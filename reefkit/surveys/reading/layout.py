"""Find the table in a file, and the columns in the table."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from reefkit.surveys.formats import GENERAL, recognise
from reefkit.surveys.formats.declaration import translate
from reefkit.surveys.reading import names
from reefkit.surveys.reading.covers import COVERS
from reefkit.surveys.reading.files import HEADER_SEARCH, Row, read_sheets
from reefkit.surveys.reading.headers import SUBHEADING, joined, lengths_as_points, years_as_rows
from reefkit.surveys.reading.taxa import kind_of

MEANINGS = {"coral": "hard coral", "year": "the year or date", "group": "the kind of cover"}
_PACKED = re.compile(r"""["']([^"']{1,80})["']\s*:\s*"?([\w.+-]+)""")


class Table:
    """A header, the rows under it, and the user's `choices` of column by role.

    `meanings` is the header in the general reader's words, which differ if the file is a standard
    export. `own` has the kinds that the user gave to labels.
    """

    def __init__(
        self, header: list[str], rows: list[Row], choices: Mapping[str, Any], own: Mapping[str, str]
    ) -> None:
        self.header, self.rows, self.choices, self.own = list(header), rows, choices, own
        self.format = recognise(header)
        self._texts: dict[int, np.ndarray] = {}
        if self.format is not GENERAL:
            self._unpack()
        self.meanings = lengths_as_points([translate(n, self.format.columns) for n in self.header])

    def _unpack(self) -> None:
        """Make a column of each entry in cells such as {"Hard coral": 24, "Sand": 10}."""
        for column, name in enumerate(list(self.header)):
            if "cover" in name.lower() and any(text[:1] == "{" for text in self.texts(column)):
                entries = [dict(_PACKED.findall(text)) for text in self.texts(column)]
                self.header[column] = ""
                for key in list(dict.fromkeys(key for entry in entries for key in entry))[:100]:
                    texts = [entry.get(key, "") for entry in entries]
                    self._texts[len(self.header)] = np.array(texts, dtype=object)
                    self.header.append(f"{name}: {key}")

    def find(self, *roles: str) -> list[int]:
        """Every column whose name suits one of these roles."""
        patterns = [pattern for role in roles for pattern in names.PATTERNS[role]]
        return sorted({c for pattern in patterns for c in names.matching(pattern, self.meanings)})

    def asked(self, role: str) -> list[str]:
        """The names that the user gave for a role."""
        return as_names(self.choices.get(role))

    def chosen(self, *roles: str) -> list[int]:
        """The columns that the user gave for these roles."""
        return [column for role in roles if self.asked(role) for column in self.pick(role)]

    def pick(self, role: str) -> list[int]:
        """The columns with this role: one at most, unless the user listed several."""
        if self.choices.get(role) is None:
            return self._unique(names.matches(role, self.meanings), role)
        found = []
        for wanted in self.asked(role):
            if not (places := names.named(wanted, self.header)):
                raise ValueError(
                    f"{role}={wanted!r} is not a column: there are {listed(self.header)}"
                )
            found += self._unique(places, role)
        return found

    def column(self, role: str) -> int | None:
        """The one column with this role, or None."""
        return next(iter(self.pick(role)), None)

    def _unique(self, found: list[int], role: str) -> list[int]:
        if len(found) > 1 and role != "sample":
            rivals, option = [self.header[i] for i in found], "year" if role == "date" else role
            remedy = f"choose with {option}={rivals[0]!r}" if len(set(rivals)) > 1 else "rename one"
            raise ValueError(
                f"the columns {listed(rivals)} could each be {MEANINGS.get(role, role)}: {remedy}"
            )
        return found[:1]

    def lacks(self, role: str, among: Sequence[str] | None = None) -> ValueError:
        """The error for a role that nothing fills."""
        kind = "column" if among is None else "label"
        other = {"year": ", or give one for all rows, as in year=2023"}.get(role, "")
        if role in (*COVERS, "cover"):
            other = ", or list all of its parts"
        return ValueError(
            f'no {kind} is clearly {MEANINGS.get(role, role)}: name it with {role}="..."{other}. '
            f"The {kind}s are {listed(among or self.header)}"
        )

    def texts(self, column: int) -> np.ndarray:
        """One column's text."""
        if column not in self._texts:
            texts = [cells[column] if column < len(cells) else "" for _, cells in self.rows]
            self._texts[column] = np.array(texts, dtype=object)
        return self._texts[column]

    def identify(
        self, columns: Sequence[int], spelling: Callable[[str], str] = str.casefold
    ) -> np.ndarray:
        """A number for each row, shared by the rows that agree in all of these columns."""
        found = np.zeros(len(self.rows), np.int64)
        for column in columns:
            codes, distinct = pd.factorize(self.texts(column))
            same = pd.factorize(np.array([spelling(text) for text in distinct], dtype=object))[0]
            found = pd.factorize(found * len(distinct) + same[codes])[0]
        return found

    def place(self, index: int, column: int) -> str:
        """Where a cell is, for a message."""
        return f"row {self.rows[index][0]}, column {self.header[column]!r}"


def as_names(choice: Any) -> list[str]:
    """An option's value as a list of names."""
    if isinstance(choice, list | tuple):
        return list(choice)
    return [choice] if isinstance(choice, str) else []


def listed(items: Sequence[Any], most: int = 30) -> str:
    """A few items in quotes, for a message."""
    shown = ", ".join(repr(item[:60] if isinstance(item, str) else item) for item in items[:most])
    return shown + (f" and {len(items) - most:,} more" if len(items) > most else "")


def find_table(
    content: bytes,
    choices: Mapping[str, Any],
    own: Mapping[str, str],
    sheet: str | int | None,
    encoding: str | None,
    notes: list[str],
) -> Table:
    """The survey's table, past any title above it and any sheet of notes before it."""
    given = [name for choice in choices.values() for name in as_names(choice)]

    def score(cells: list[str]) -> int:
        """How many roles a row names. Time counts double, since every header has it."""
        roles = {
            role
            for role in ("site", "year", "date", *COVERS, "group", "cover")
            if names.matches(role, cells)
        }
        return (
            len(roles)
            + 3 * (recognise(cells) is not GENERAL)
            + bool(roles & {"year", "date"})
            + sum(bool(names.named(name, cells)) for name in given)
        )

    sheets = read_sheets(content, encoding, score, notes)
    if sheet is not None:
        title = (
            list(sheets)[sheet] if isinstance(sheet, int) and 0 <= sheet < len(sheets) else sheet
        )
        if not isinstance(title, str) or title not in sheets:
            raise ValueError(
                f"sheet={sheet!r} is not in the file, which has {listed(list(sheets))}"
            )
        sheets = {title: sheets[title]}
    candidates = {}
    for title, rows in sheets.items():
        if scores := [score(cells) for _, cells in rows[:HEADER_SEARCH]]:
            top = scores.index(max(scores))
            candidates[title] = _likeness(rows[top : top + 2000], given), top
    if not candidates:
        raise ValueError("the file has no rows")
    best = max(rank for rank, _ in candidates.values())
    titles = [title for title, (rank, _) in candidates.items() if rank == best]
    if len(titles) > 1:
        raise ValueError(
            f"the sheets {listed(titles)} could each be the survey: choose with sheet={titles[0]!r}"
        )
    (number, header), *rows = sheets[titles[0]][candidates[titles[0]][1] :]
    notes.append(
        f"The header is row {number}" + (f" of sheet {titles[0]!r}." if titles[0] else ".")
    )
    if rows and any(SUBHEADING.fullmatch(cell) for cell in rows[0][1]) and not _numbers(rows[0][1]):
        notes.append(f"Row {rows[0][0]} is the header's second line.")
        header = joined(header, rows.pop(0)[1])
    for number, cells in rows:
        if not titles[0] and any(cells[len(header) :]) and len(header) > 1:
            raise ValueError(
                f"row {number} has {len(cells)} cells and the header has {len(header)}: look for "
                "a decimal comma or a stray separator, and put that cell in quotes"
            )
    if not choices["year"]:
        header, rows = years_as_rows(header, rows, notes)
    table = Table(header, rows, choices, own)
    if table.format is not GENERAL:
        notes.append(f"The format is {table.format.name}. {table.format.note}".strip())
    return table


def _numbers(cells: list[str]) -> int:
    return sum(bool(re.fullmatch(r"\d[\d.,]*(?:e-?\d+)?\s*%?", cell)) for cell in cells)


def _likeness(rows: list[Row], given: list[str]) -> tuple[bool, int]:
    """How like a survey a sheet is: whether it has numbers, and how many covers it names."""
    texts = list({cell for _, cells in rows for cell in cells if not cell[:1].isdigit()})
    kinds = {kind_of(text) for text in texts[:2000] if len(text) < 80}
    named = sum(kind in kinds or bool(names.matches(kind, texts)) for kind in COVERS)
    named += 3 * (recognise(rows[0][1]) is not GENERAL)
    named += sum(bool(names.named(name, texts)) for name in given)
    timed = any(names.matches(role, rows[0][1]) for role in ("year", "date"))
    return any(_numbers(cells) for _, cells in rows[1:]), named + timed
