"""Every table of a case, in the order in which files and editors show them."""

from workbench.case import (
    ancillary_tables,
    charge_tables,
    market_tables,
    mitigation_tables,
    network_tables,
    regulation_tables,
    reserve_settlement_tables,
    settlement_tables,
    study_tables,
    unit_tables,
)

_MODULES = (
    unit_tables,
    market_tables,
    network_tables,
    regulation_tables,
    mitigation_tables,
    settlement_tables,
    reserve_settlement_tables,
    ancillary_tables,
    charge_tables,
    study_tables,
)

TABLES = {table.name: table for module in _MODULES for table in module.TABLES}
