"""Reads when trips start and end, as operators and spreadsheets write it."""

import re
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from selfreset.models.trips.columns import ENDS, bare
from selfreset.storage.delimited import numbers

NO_TIMES = "The trips have no start times; if there are some, name them: columns start_time=NAME."
_DAY = 86_400
_CLOCK = (
    r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?\s*(?P<half>[ap])?\.?m?\.?"
    r"\s*(?:utc|gmt)?\s*(?:(?P<zone>[+-]\d\d?):?(?P<rest>\d\d)?)?[a-z ]*"
)
_MOMENT = re.compile(rf"^(?P<day>.{{6,30}}?)(?:[\s,]+|T){_CLOCK}$", re.IGNORECASE)
_DAY_AND_MONTH = re.compile(r"(?<![\d./-])(\d\d?)[./-] ?(\d\d?)[./-] ?(\d{4}|\d\d)$")
# A bare number counts days since 1900, as in a spreadsheet, or seconds, ms, µs or ns since 1970.
_COUNTS = [(2e4, 8e4, _DAY, -25_569 * _DAY)] + [
    (1e8 * k, 1e10 * k, 1 / k, 0) for k in (1, 1e3, 1e6, 1e9)
]
_UNITS = {"ms$|milli": 1e-3, "min": 60, "h(ours?)?$": 3600, "sec|s$": 1}
_SHORTEST_RIDE, _LONGEST_RIDE = 60, 30_000  # the median of any fleet, in seconds


class Clock:
    """Dates that are not ISO 8601 are numbered at first, as it takes all to tell day from month."""

    def __init__(self) -> None:
        self._days = {"1970-01-01": 0}
        self._has_starts = self._lacks_unit = False

    def read(self, text: Callable[[str], pd.Series], duration: Any) -> dict[str, np.ndarray]:
        """``text(role)`` is a column of one block, and ``duration`` the name of that column."""
        moments = []
        for end in ENDS:
            time, date = text(f"{end}_time"), text(f"{end}_date")
            if not date.any() and end == "end":
                date = text("start_date")
            if date.any() and not date.equals(time):
                date = date.str.replace(r"[ T]\d\d?:.*", "", regex=True)
                time = time.mask(time.str.match(r"\d\d?:"), date + " " + time)
            moments.append(self._moments(time))
        self._has_starts |= bool(text("start_time").any())
        return {
            "day": np.column_stack([day for day, _ in moments]),
            "times": np.column_stack([seconds for _, seconds in moments]),
            "duration": self._durations(text("duration"), bare(duration)).astype(np.float32),
        }

    def _moments(self, cells: pd.Series) -> tuple[np.ndarray, np.ndarray]:
        """The number of each cell's day, and the seconds since its midnight in UTC, or NaN."""
        codes, distinct = pd.factorize(cells)
        text, day = pd.Series(distinct, dtype=object), np.zeros(len(distinct), np.int32)
        is_iso = [":" in cell and cell[:4].isdigit() for cell in distinct]
        seconds = _since_1970(text.where(is_iso), "ISO8601")
        if len(rest := text[np.isnan(seconds)].str.strip()):
            parts = rest.str.extract(_MOMENT).dropna(subset="day")
            hour, minute, second, zone, more = (
                np.nan_to_num(numbers(parts[name].str.replace(",", ".")))
                for name in ("hour", "minute", "second", "zone", "rest")
            )
            half = parts["half"].str.lower()
            hour = np.where(half.isna(), hour, hour % 12 + 12 * (half == "p"))
            offset = 60 * zone + np.copysign(more, zone)
            seconds[parts.index] = 60 * (60 * hour + minute - offset) + second
            day[parts.index] = [self._days.setdefault(d, len(self._days)) for d in parts["day"]]
            counts = numbers(rest := rest.drop(parts.index))
            for least, most, unit, origin in _COUNTS:
                fits = (least < counts) & (counts < most)
                seconds[rest.index[fits]] = counts[fits] * unit + origin
        return day[codes], seconds[codes]

    def _durations(self, cells: pd.Series, name: str) -> np.ndarray:
        unit = next((unit for mark, unit in _UNITS.items() if re.search(mark, name)), None)
        # Among whole seconds such as 950, the point in 1.250 marks thousands.
        distinct = pd.Series(cells.unique())
        whole, grouped = (distinct.str.fullmatch(form) for form in (r"\d{0,3}", r"\d+(\.\d{3})+"))
        if unit in (1, None) and whole.sum() > 2 and (whole | grouped).all():
            cells = cells.str.replace(".", "")
        seconds = numbers(cells) * (unit or 1)
        self._lacks_unit |= not unit and bool(np.isfinite(seconds).any())
        spelled = np.isnan(seconds) & (cells != "").to_numpy()
        spans = pd.to_timedelta(cells[spelled], errors="coerce")
        seconds[spelled] = spans.dt.total_seconds()
        return seconds

    def times(
        self, rows: dict[str, np.ndarray], date_order: str | None, notices: list[str]
    ) -> np.ndarray:
        """Each trip's start and end in seconds, or NaN. The arrays of `read` leave ``rows``."""
        times, day, duration = rows.pop("times"), rows.pop("day"), rows.pop("duration")
        times += self._midnights(date_order, notices)[day]
        start, end = times.T
        if 2 * (unread := np.isnan(start).sum()) > len(start):
            if self._has_starts and not any("date_order" in notice for notice in notices):
                notices.append(
                    "Most start times are no date with a time of day, such as 2024-01-31 08:15, "
                    "so the trips cannot be replayed."
                )
            return np.full_like(times, np.nan)
        duration[~np.isfinite(duration)] = np.nan
        lacking = ~(end >= start) & (duration >= 0)
        if self._lacks_unit and lacking.any():
            usual = np.nanmedian(duration)
            unit = 60 if usual < _SHORTEST_RIDE else 1e-3 if usual > _LONGEST_RIDE else 1
            duration *= unit
            word = {60: "minutes", 1: "seconds", 1e-3: "milliseconds"}[unit]
            notices.append(f"The durations name no unit, and are taken to be {word}.")
        end[lacking] = start[lacking] + duration[lacking]
        for count, what in (
            (unread, "without a readable start time are left out of a replay"),
            ((~(end >= start)).sum() - unread, "with no end after their start take no time"),
        ):
            notices += [f"Trips {what}: {count:,}."] if count else []
        end[:] = np.where(end >= start, end, start)
        return times.round(3, out=times)

    def _midnights(self, date_order: str | None, notices: list[str]) -> np.ndarray:
        found = [_DAY_AND_MONTH.search(day) for day in self._days]
        pairs = {(int(each[1]), int(each[2])) for each in found if each}
        day_first, month_first = (any(pair[at] > 12 for pair in pairs) for at in (0, 1))
        if date_order:
            day_first = date_order == "day-first"
        elif day_first == month_first and len(pairs) > 1:
            example = next(each[0] for each in found if each and each[1] != each[2])
            notices.append(
                f"Day and month are ambiguous in dates such as {example}, so the trips cannot be "
                "replayed; give date_order (--date-order) as day-first or month-first."
            )
            return np.full(len(found), np.nan)
        layout = r"\3-\2-\1" if day_first else r"\3-\1-\2"
        numeric = pd.Series([each and each.expand(layout) for each in found], dtype=object)
        numeric = numeric.str.replace(r"^(?=\d\d-)", "20", regex=True)
        others = pd.Series(list(self._days)).where(numeric.isna())
        return np.fmin(_since_1970(numeric, "%Y-%m-%d"), _since_1970(others, "mixed"))


def _since_1970(text: pd.Series, layout: str) -> np.ndarray:
    with warnings.catch_warnings(action="ignore"):  # what pandas cannot read is counted
        moments = pd.to_datetime(text, format=layout, utc=True, errors="coerce")
    return np.array((moments - pd.Timestamp(0, tz="UTC")).dt.total_seconds())
