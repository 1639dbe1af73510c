"""The DC network's factors, and the rows that hold its limits and losses."""
