"""How a limit on flow is named."""

from typing import NamedTuple

NO_OUTAGE = -1


class Limit(NamedTuple):
    """One direction of a line or interface (`monitored` counts lines first), perhaps after an outage."""

    monitored: int
    outage: int
    sign: int
