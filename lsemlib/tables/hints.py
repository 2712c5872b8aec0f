"""What a name suggests. A hint never settles a column's role: its contents must bear it out."""

import re
from functools import lru_cache

_HINTS = {
    "date": r"date|datum|dates?_?time|date time|time|time ?stamp|zeit|zeitstempel|fecha|"
    r"yyyy-?mm(-?dd)?(hh(mm)?)?|year_?month|hh:mm(:ss)?|uhrzeit",
    "year": r"year|yyyy|yy|yr|jahr|ann[ée]e|an|año|anno|(water|hydro)[ _]?year|wy",
    "month": r"month|mm|mo|mon|mnth|monat|mois|mes",
    "day": r"day|dd|dy|tag|jour|d[ií]a",
    "day of year": r"doy|yday|jday|day[ _]?of[ _]?(the )?year|julian[ _]?day",
    "hour": r"hour|hh|hr|stunde|heure",
    "minute": r"minute|mi|min",
    "cycle": r"period|week|weekday|quarter|season",
    "counter": r"unnamed: 0|\.\.\.1|x|index|no\.?|nr\.?|row|obs",
    "station": r"(station|site|gauge|gage|stn|sta|location|messstelle|pegel|monitoring[ _]location)"
    r"s?([ _.]?(id|no|nr|number|code|name|reference))?|id|ticker|symbol|name|series|permno",
    "version": r"(revision|rev|version|edition|vintage|release)([ _.]?(id|no|nr|number|level))?",
    "flag": r"(.*[ _.-])?(flags?|qual|quality|qualifiers?|qc|status|sym|grade|approval|remarks?|"
    r"comments?|(?<=[ _.-])cd)([ _.-].*)?",
}
CALENDAR = list(_HINTS)[:8]
_UNIT = re.compile(
    r"[\[(].*[\])]|\S*[/³²^%°]\S*|\d+[sdn]|[-=_]+|m3.?s.?1?|cfs|cms|cumecs?|[mck]?m|ft|in|mgd|l|"
    r"usd|eur|gbp|chf|deg\w?|hpa|sec|units?|yr|mo|dy|hr|mn"
)


@lru_cache(maxsize=4096)
def hint(name: str) -> str | None:
    plain = re.sub(r"\s*[\[(].*", "", name).lower()
    return next((role for role, words in _HINTS.items() if re.fullmatch(words, plain)), None)


def heads_dates(name: str) -> bool:
    """Tell whether a name could stand above the dates, and so marks the row of a header."""
    return hint(name) in ("date", "year", "month", "day")


def is_unit(text: str) -> bool:
    return bool(_UNIT.fullmatch(text.lower()))
