"""Recognise what a column, or a label in a long table, stands for.

A name counts only if all of it is understood. So "% hard coral cover" is coral, while "soft
coral", "dead coral" and "coralline algae" are not.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

_FILLER = (
    "(?:percent(?:age)?|perc|pct|pc|cover(?:age)?|cvr|cov|mean|average|avg|ave|av|total|all|live"
    "|living|fraction|frac|proportion|prop|of|in|benthic|(?:cobertura|porcentaje)(?:de)?)"
)
_CORAL = (
    "(?:(?:hard|stony|scleractinian|reefbuilding)?corals?(?:hard)?|scleractinia(?:ns?)?|l?hc|lcc"
    "|coral(?:es)?(?:duros?|vivos?|petreos?){1,2})"
)
_MACROALGAE = (
    "(?:(?:fleshy|frondose|upright)?(?:macroalga[el]?|seaweeds?|macro)|fleshyalgae|f?ma|maca"
    "|macroalgas(?:carnosas)?)"
)
_COUNT = "(?:points|pts|hits|count)"
_WHEN = "(?:survey|sampl(?:e|ing)|observation|obs|event|collection|of)*"
_ID = "(?:id|no|nr|num|number|name|code)?"
_ALONG = "(?:point|position|distance|mark)?(?:cm|m)?"
_STATISTICS = {
    "se": "(?:se|sem|stderr(?:or)?|standarderror)",
    "sd": "(?:sd|stdev|stddev|std|standarddeviation)",
    "n": "(?:n|samplesize|replicates"
    "|(?:n|num|no|number)(?:of)?(?:sites|quadrats|transects|stations|samples))",
}

# For each role, patterns from the most to the least telling. The first with a match decides.
PATTERNS: dict[str, Sequence[str]] = {
    "site": [
        "(?:site|reef)name",
        "(?:survey|study)?site|reef|sitio|arrecife",
        "location(?:name)?|locality",
        "(?:site|reef)(?:id|code|no|number)",
        "station(?:name|id)?",
        "island|region",
    ],
    "year": [f"{_WHEN}(?:year|yr|yyyy){_WHEN}|ano|anio"],
    "date": [f"{_WHEN}(?:date(?:time)?|timestamp){_WHEN}[dmy]*|fecha", "time"],
    "coral": [f"{_FILLER}*(?:{_CORAL}{_FILLER}*){{1,2}}", f"{_FILLER}*{_CORAL}{_COUNT}"],
    "macroalgae": [
        f"{_FILLER}*(?:{_MACROALGAE}{_FILLER}*){{1,2}}",
        f"{_FILLER}*{_MACROALGAE}{_COUNT}",
    ],
    "group": [
        "(?:cover|benthic|functional|taxa|taxon|major|substrate)*(?:group|category|cat|class|type)|variable|benthos|label",
        "tax(?:on|a)|substrat(?:e|um)|organism|name",
    ],
    "cover": [f"(?!total$){_FILLER}+|value"],
    "count": [
        "(?:n|num|no|number)?(?:of)?(?:points?count|points|hits|counts?)|tally",
        "(?:intercept|intercept?length|length)(?:cm|m)?",
    ],
    "point": [f"(?:point|pt|interval|position|row){_ID}"],
    "start": [f"(?:start|begin|from){_ALONG}"],
    "end": [f"(?:end|stop|to){_ALONG}"],
    "position": [f"(?:transition|distance|position|tape|meters?|metres?){_ALONG}"],
    "points": [
        "(?:total|n|num|no|number)?(?:of)?(?:points|pts)(?:total|per[a-z]+)?"
        "|total(?:count|hits|length)(?:cm|m)?|transectlength(?:cm|m)?"
    ],
    "species": ["(?:species|genus|taxon|taxa|scientific|subcategory|subgroup)(?:name|code)?"],
    "form": ["(?:growthform|morphology|status|condition)(?:name|code)?"],
    "measure": ["(?:measure(?:ment)?|metric|parameter|indicator|variable|units?)(?:type|name)?"],
    "remarks": [".*(?:notes?|comments?|remarks?|description|dominant.*)"],
    "area": ["location(?:name)?|locality|island|region|country"],
    "place": [
        "(?:survey|study|sub)?(?:site|reef|place|location|locality|island|region|country)"
        "(?:name|id|code|no|number)?"
    ],
    "habitat": ["(?:reef)?(?:habitat|zone|stratum)(?:type|code|cd|name|id)?|depth(?:bin|strat.*)"],
    "depth": ["(?:mean|avg|transect|survey|water)?depth(?:in)?(?:m|ft|metres|meters|feet)?"],
    "visit": [f"{_WHEN}(?:month|day|season|period|observer|diver)|(?:survey|sampleevent)id"],
    # From the largest unit to the smallest. Samples within one of these are not independent.
    "transect": [
        f"(?:station|pole|stake|marker|block){_ID}",
        f"(?:transecto?|trans|tran|line|belt|plot){_ID}",
        f"(?:replicate|rep){_ID}",
    ],
    "sample": [
        f"(?:photo|sub)?(?:quad(?:rat|rant)?|cuadrante|sample(?:unit)?|image|photo|frame|segment){_ID}"
    ],
}
for _name, _statistic in _STATISTICS.items():
    PATTERNS[_name] = [f"{_FILLER}*{_statistic}{_FILLER}*"]
    for _cover in "coral", "macroalgae":
        _either = PATTERNS[_cover][0], PATTERNS[_name][0]
        PATTERNS[f"{_cover}_{_name}"] = ["{0}{1}|{1}{0}".format(*_either)]


@lru_cache(maxsize=10_000)
def plain(name: str) -> str:
    """A name without its case, accents, spaces and punctuation. A % sign becomes a word."""
    letters = unicodedata.normalize("NFKD", name).casefold().replace("%", "percent")
    return "".join(filter(str.isalnum, letters))


def matching(pattern: str, names: Iterable[str]) -> list[int]:
    """The positions of the names that fit a pattern."""
    return [i for i, name in enumerate(names) if re.fullmatch(pattern, _bare(name))]


def matches(role: str, names: Sequence[str]) -> list[int]:
    """The positions of the names that best fit a role."""
    return next(filter(None, (matching(pattern, names) for pattern in PATTERNS[role])), [])


@lru_cache(maxsize=10_000)
def _bare(name: str) -> str:
    # A stated range, as in "Coral (0-100%)", is no part of the name.
    return plain(re.sub(r"0\s*(?:-|–|to)\s*1(?:00)?\b", "", name)) if len(name) < 80 else ""


def named(wanted: str, names: Sequence[str]) -> list[int]:
    """The positions of a name that the user gave: spelled exactly, or else nearly."""
    exact = [i for i, name in enumerate(names) if name == wanted.strip()]
    return exact or [i for i, name in enumerate(names) if plain(name) == plain(wanted)]


def unit_in(name: str) -> str | None:
    """The unit, "percent", "fraction" or "counts", if a column's name says which."""
    if re.search("fraction|frac|prop", plain(name)) or re.search(r"0\s*(?:-|–|to)\s*1\b", name):
        return "fraction"
    if re.search("perc|pct", plain(name)):
        return "percent"
    return "counts" if re.search(f"{_COUNT}$", plain(name)) else None
