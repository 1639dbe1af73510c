"""The tariff's rules, as pure functions and as data."""
