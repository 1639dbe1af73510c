"""Case studies, and exports of a case. `request` imports quickly; `exporting` does the work."""
