"""Column names that say what a column is for. All are matched in the form that ``normalised_name`` gives."""

import re

YEAR = ("year", "yr", "jahr", "année", "annee", "año", "ano", "anno")
QUARTER = ("quarter", "qtr", "quartal", "trimestre")
HALF = ("half", "halfyear", "semester", "semestre", "halbjahr")
WEEK = ("week", "woche", "semaine", "semana")
MONTH = ("month", "mon", "monat", "mois", "mes", "mese")
DAY = ("day", "tag", "jour", "día", "dia")
CLOCK = ("time", "zeit", "uhrzeit", "heure", "hora")
DATE = (
    *("date", "dates", "datum", "fecha", "data", "dt", "ds", "caldt", "datadate", "sasdate", "tradedate"),
    *("observationdate", "datetime", "timestamp", "period", "timeperiod", "yyyymm", "yyyymmdd"),
    *("日期", "日付", "дата"),
)
CALENDAR = (*DATE, *YEAR, *QUARTER, *MONTH, *DAY, *CLOCK, "week", "weekday")
# The names of a column that holds a part of a date. A column without a name, or with a program's, may hold one too.
PART_OF_DATE = (*CALENDAR, *HALF, *WEEK, "hour", "hr", "stunde", "slot", "interval")
NAMELESS = re.compile(r"|(v|x|unnamed|column)\d+")
# What R, pandas and people call their row numbers.
COUNTER = ("", "x", "1", "unnamed0", "index", "level0", "row", "rownames", "obs", "t", "n", "no", "nr")
# The names of the column that names the series in a long file.
IDENTIFIER = (
    *("ticker", "symbol", "tic", "permno", "gvkey", "isin", "cusip", "ric", "id", "seriesid", "uniqueid"),
    *("series", "code", "variable", "asset", "stock", "country", "name"),
)
# The names of a price, in order of preference.
PRICE = (
    *("adjclose", "adjustedclose", "adjusted", "close", "pxlast", "last"),
    *("price", "prc", "dlyprc", "mthprc", "value", "obsvalue"),
)
FIELD = (*PRICE, "open", "high", "low", "volume", "dividends", "stocksplits", "pxopen", "pxvolume")
# CRSP's prices, whose minus marks the midpoint of bid and ask.
SIGNED = ("prc", "altprc", "openprc", "dlprc", "bidlo", "askhi")
QUOTE = (*FIELD, *SIGNED, "bid", "ask")


def may_name_time(word: str) -> bool:
    """Whether a column's name leaves open that it holds a part of the date."""
    return word in PART_OF_DATE or word.removesuffix("s") in PART_OF_DATE or bool(NAMELESS.fullmatch(word))


def normalised_name(name: str) -> str:
    """The name in lower case, with only its letters and digits."""
    return re.sub(r"[\W_]", "", name.casefold())
