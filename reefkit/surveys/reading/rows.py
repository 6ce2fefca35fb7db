"""Decide which rows of a survey are data, and give each its site and year."""

import re
import unicodedata
from collections import Counter, defaultdict
from functools import lru_cache

import numpy as np
import pandas as pd

from reefkit.surveys.reading import names
from reefkit.surveys.reading.covers import COVERS
from reefkit.surveys.reading.layout import Table, listed
from reefkit.surveys.reading.numbers import MISSING, read_number
from reefkit.surveys.reading.years import read_years

SUMMARY = re.compile(
    r"(?:.* )?(?:(?:sub)?totals?|average|avg\.?|mean)|sum|overall|sd|stdev|sem|all images",
    re.IGNORECASE,
)
_SAYS_COVER = re.compile("(?i)cover|percent|%|pct|fraction|proportion")
_STATISTIC = re.compile(
    "|".join(names.PATTERNS[name][0] for name in ("se", "sd", "n"))
    + "|min(?:imum)?|max(?:imum)?|median|var(?:iance)?|count|cv|(?:lower|upper|ci|95|percent)+"
)


def usable_rows(
    table: Table, about: list[int], year_first: bool | None, notes: list[str]
) -> pd.DataFrame:
    """The `site` and `year` of each row that is data. The notes say why the others are not.

    `about` has a long table's columns of labels, where "Total coral" is no reason to skip a row.
    """
    when, dates = _dates(table, notes)
    sites = _sites(table, notes)
    is_year_column = bool(names.matches("year", [table.meanings[when]]))
    years = read_years(dates, year_first, day_counts=not is_year_column, notes=notes)
    is_summary = np.zeros(len(sites), bool)
    naming = {0, when, *table.pick("site"), *table.find("transect", "sample", "visit", "habitat")}
    for column in naming - set(about):
        distinct = set(table.texts(column))
        summaries = [text for text in distinct if SUMMARY.fullmatch(text)]
        if len(distinct) > 2 and column in table.find("transect", "sample"):
            summaries += [text for text in distinct if text.lower() == "all"]
        is_summary |= pd.Series(table.texts(column)).isin(summaries).to_numpy()
    amounts = set(range(len(table.header))) - naming - set(table.find("year", "date", "place"))
    kept, skipped = {}, defaultdict(list)
    is_no_cover = _other_quantities(table, about)
    for row, (number, cells) in enumerate(table.rows):
        site, date = sites[row], dates[row]
        if is_summary[row]:
            skipped["a total or a mean"].append(number)
        elif is_no_cover[row]:
            skipped["another statistic or measure"].append(number)
        elif years[date] is not None and site.lower() not in MISSING and cells != table.header:
            kept[row] = site, years[date]
        elif not any(_is_amount(text) for c, text in enumerate(cells) if c in amounts):
            _refuse_other_header(table, number, cells)
            skipped["a note or a heading"].append(number)
        elif date and years[date] is None:
            raise ValueError(
                f"{table.place(row, when)}: {date[:40]!r} has no clear year. Correct it, or name "
                'another column with year="..."'
            )
        else:
            skipped["no site" if date else "no year"].append(number)
    for reason, numbers in skipped.items():
        message = f"{len(numbers):,} row(s) with {reason}: {listed(numbers, 8)}"
        if reason.startswith("no ") and len(numbers) >= len(kept):
            raise ValueError(
                f"there are {message}. Fill in the blank or merged cells, or name another column "
                f"with {reason[3:]}="
            )
        notes.append(f"Skipped {message}.")
    if not kept:
        raise ValueError("there are no rows of data under the header")
    rows = pd.DataFrame(kept.values(), index=list(kept), columns=["site", "year"])
    return rows.assign(site=_one_spelling(rows.site, notes))


def _other_quantities(table: Table, about: list[int]) -> np.ndarray:
    """The rows that hold an error beside a mean, or a height beside a cover."""
    found, measures = np.zeros(len(table.rows), bool), table.find("measure")
    for column in set(range(len(table.header))) - set(about):
        texts = [text for text in set(table.texts(column)) if text[:1].isalpha() or "%" in text]
        others = []
        if column in measures and any(map(_SAYS_COVER.search, texts)):
            others = [text for text in texts if not _SAYS_COVER.search(text)]
        if any(re.fullmatch("(?i)mean|average|avg", text) for text in texts):  # else SE is a site
            others += [text for text in texts if _STATISTIC.fullmatch(names.plain(text))]
        if others:
            found |= pd.Series(table.texts(column)).isin(others).to_numpy()
    return found


def _is_amount(text: str) -> bool:
    return not np.isnan((read_number(text, MISSING) or [np.nan])[0])


def _dates(table: Table, notes: list[str]) -> tuple[int, list[str]]:
    """The column of years or dates, and each row's text. A date stands in for a blank year."""
    if isinstance(table.choices["year"], int):
        return 0, [str(table.choices["year"])] * len(table.rows)
    found = [table.column("year")]
    if not table.choices["year"] and (
        found[0] is None or len(names.matches("date", table.meanings)) == 1
    ):
        found.append(table.column("date"))
    if not (columns := [column for column in found if column is not None]):
        raise table.lacks("year")
    notes.append(f"Years come from column {table.header[columns[0]]!r}.")
    each_row = zip(*map(table.texts, columns), strict=True)
    return columns[0], [
        next((t for t in texts if t.lower() not in MISSING), "") for texts in each_row
    ]


def _sites(table: Table, notes: list[str]) -> list[str]:
    if not (columns := table.pick("site")):
        notes.append("All rows count as one site (site= changes this).")
        return ["all"] * len(table.rows)
    notes.append(f"Sites come from column {listed([table.header[c] for c in columns])}.")
    sites = [_tidy_name(" ".join(parts)) for parts in zip(*map(table.texts, columns), strict=True)]
    if table.choices["site"]:
        return sites
    for wider in names.matches("area", table.meanings) + names.matching("placeid", table.meanings):
        areas = list(map(_tidy_name, table.texts(wider)))
        pairs = {(_key(s), _key(a)) for s, a in set(zip(sites, areas, strict=True)) if s and a}
        counts = Counter(site for site, _ in pairs)
        if len(pairs) > len(counts):  # such as a "Site 1" on two islands
            notes.append(f"Names recur, so {table.header[wider]!r} is added (site= changes this).")
            both = zip(sites, areas, strict=True)
            if table.meanings[wider] == "place id":
                sites = [f"{s} ({a})" if counts[_key(s)] > 1 else s for s, a in both]
            else:
                sites = [s and f"{a} {s}".strip() for s, a in both]
    return sites


def _one_spelling(sites: pd.Series, notes: list[str]) -> pd.Series:
    """Yawzi and YAWZI are one site, under whichever spelling is commonest."""
    spelling = {_key(name): name for name in sites.value_counts().index[::-1]}
    alike = Counter(map(names.plain, spelling.values()))
    if twins := [name for name in spelling.values() if alike[names.plain(name)] > 1]:
        notes.append(f"These sites look alike, but are kept apart: {listed(sorted(twins))}.")
    return sites.map(lambda name: spelling[_key(name)])


def _refuse_other_header(table: Table, number: int, cells: list[str]) -> None:
    places = [[names.matches(kind, row) for kind in COVERS] for row in (cells, table.header)]
    if all(places[0]) and places[0] != places[1]:
        raise ValueError(
            f"row {number} is a second header with its columns in another order: put the two "
            "tables in one order, or in two files"
        )


@lru_cache(maxsize=10_000)
def _tidy_name(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).replace("\0", "").split())


@lru_cache(maxsize=10_000)
def _key(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().rstrip(".")
