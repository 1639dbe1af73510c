"""The "Why this price?" page."""

from ui.pages.why.page import WhyPage

__all__ = ["WhyPage"]
