"""Offers: as submitted, verified, capped, and as they may set price."""
