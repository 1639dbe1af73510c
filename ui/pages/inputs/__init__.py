"""The Inputs page: an editor for each table of the case, and forms for its settings."""

from ui.pages.inputs.inputs_page import InputsPage

__all__ = ["InputsPage"]
