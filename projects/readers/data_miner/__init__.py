"""Reads exports of PJM's Data Miner: energy offers, metered load and published LMPs."""

from projects.readers.data_miner.feeds import recognises

__all__ = ["recognises"]
