"""The Scenarios page: named sets of changes to the base case, and their results side by side."""

from ui.pages.scenarios.scenarios_page import ScenariosPage

__all__ = ["ScenariosPage"]
