"""The preview of an import, where the reading of a user's tables can be corrected."""
