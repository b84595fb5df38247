"""Units of time, as people write them."""

import re
from decimal import Decimal
from typing import NamedTuple

from core.model.quantities import HOURS_PER_YEAR


class TimeUnit(NamedTuple):
    title: str
    pattern: str  # in lower case
    minutes: int

    def in_hours(self, amount: Decimal) -> Decimal:
        return amount * self.minutes / 60


TIME_UNITS = {
    "minute": TimeUnit("minutes", "(?:mins?|minutes?)", 1),
    "hour": TimeUnit("hours", "(?:h|hrs?|hours?)", 60),
    "day": TimeUnit("days", "(?:d|days?)", 24 * 60),
    "week": TimeUnit("weeks", "(?:wks?|weeks?)", 168 * 60),
    "month": TimeUnit("months", "(?:mos?|mths?|months?)", 730 * 60),
    "year": TimeUnit("years", "(?:y|yrs?|years?)", HOURS_PER_YEAR * 60),
}
ANY_TIME_UNIT = f"(?:{'|'.join(unit.pattern for unit in TIME_UNITS.values())})"


def split_time_unit(text: str) -> tuple[str, TimeUnit | None]:
    """Splits text into an amount and the unit of time that ends it, which is None if there is none."""
    for unit in TIME_UNITS.values():
        if match := re.fullmatch(rf"(.*?[^a-z ]) ?{unit.pattern}\.?", text):
            return match[1], unit
    return text, None
