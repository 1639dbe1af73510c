"""One case, cleared at many values."""
