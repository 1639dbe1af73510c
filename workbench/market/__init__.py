"""The market: from a valid case to the dispatch run and the pricing run."""
