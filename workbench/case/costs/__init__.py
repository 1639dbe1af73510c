"""A seller's own costs: offers that are built from fuel, and marked up."""
