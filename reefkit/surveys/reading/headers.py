"""Bring a header of another shape to the usual one: a line of plain names."""

import re
from itertools import zip_longest

from reefkit.surveys.reading import names
from reefkit.surveys.reading.files import Row
from reefkit.surveys.reading.taxa import kind_of

SUBHEADING = re.compile(
    r"\(?(?:%|% cover|percent|fraction|soft|hard|live|dead|mean|se|sd)\)?", re.I
)
_LENGTH = re.compile(r"(?i)(.+?)[\s_.(\[]+(c?m[2²]?)[)\].]?")


def joined(upper: list[str], lower: list[str]) -> list[str]:
    """One header from two lines, where an upper name spans the blanks to its right."""
    header, spanning = [], ""
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        spanning = top or spanning
        header.append(f"{spanning} {bottom}".strip() if bottom else top)
    return header


def years_as_rows(
    header: list[str], rows: list[Row], notes: list[str]
) -> tuple[list[str], list[Row]]:
    """A table with a column for each year, made long. Any other is returned as it is."""
    years = [c for c, name in enumerate(header) if re.fullmatch(r"X?(?:19|20)\d\d", name)]
    is_plain = len(years) > 1 and len(header) - len(years) < 20
    if not is_plain or names.matches("year", header) or names.matches("date", header):
        return header, rows
    notes.append("Each year has a column of its own.")
    others, long = [c for c in range(len(header)) if c not in years], []
    for number, cells in rows:
        cells = cells + [""] * (len(header) - len(cells))
        about = [cells[c] for c in others]
        long += [(number, [*about, header[c][-4:], cells[c]]) for c in years]
    return [*(header[c] for c in others), "Year", "Value"], long


def lengths_as_points(header: list[str]) -> list[str]:
    """Where coral is given only as a length or an area, name such columns as counts."""
    if any(kind_of(name) == "coral" for name in header) or names.matches("coral", header):
        return header
    parts = [_LENGTH.fullmatch(name) if len(name) < 80 else None for name in header]
    units = {part[2] for part in parts if part and kind_of(part[1]) == "coral"}
    return [
        f"{part[1]} points" if part and part[2] in units and kind_of(part[1]) != "measure" else name
        for name, part in zip(header, parts, strict=True)
    ]
