"""The colours of the two themes. Series colours follow Okabe and Ito, so that they survive colour blindness."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Palette:
    """Every colour is a hex string."""

    window: str
    surface: str
    raised: str  # hovered rows and buttons
    border: str
    grid: str
    text: str
    muted: str
    accent: str
    on_accent: str
    selection: str
    error: str
    error_fill: str
    warning: str
    warning_fill: str
    dispatch: str
    pricing: str
    series: tuple[str, ...]  # for anything that is not one of the two runs

    def run(self, run: str) -> str:
        return self.dispatch if run == "dispatch" else self.pricing

    def unit_type(self, unit_type: str) -> str:
        return _UNIT_TYPES.get(unit_type, _UNIT_TYPES["other"])


# Mid tones, which show on both backgrounds and stay clear of the two runs' blue and orange.
_UNIT_TYPES = {
    "nuclear": "#8f7fd1",
    "steam": "#8c7a6b",
    "combined_cycle": "#44aa99",
    "combustion_turbine": "#ddb94f",
    "diesel": "#a8476f",
    "fuel_cell": "#cc79a7",
    "hydro": "#88ccee",
    "pumped_storage": "#5a6fb0",
    "battery": "#aa4499",
    "solar": "#f0e442",
    "wind": "#8fd1a0",
    "landfill": "#999933",
    "load_response": "#2f8a4c",
    "emergency": "#cc6677",
    "other": "#97a3b4",
}

LIGHT = Palette(
    window="#f3f5f8",
    surface="#ffffff",
    raised="#eef1f5",
    border="#d9dee6",
    grid="#eceff3",
    text="#1b2430",
    muted="#5b6777",
    accent="#2459c4",
    on_accent="#ffffff",
    selection="#dfe9fb",
    error="#b3261e",
    error_fill="#fde7e5",
    warning="#8a5a00",
    warning_fill="#fff3d6",
    dispatch="#0072b2",
    pricing="#c75300",
    series=("#009e73", "#b5609a", "#b08900", "#6b7788"),
)

DARK = Palette(
    window="#14181e",
    surface="#1d232b",
    raised="#28303a",
    border="#353f4c",
    grid="#29313b",
    text="#e6eaf0",
    muted="#9ca8b8",
    accent="#7ba7ff",
    on_accent="#0e1624",
    selection="#283b5c",
    error="#ff8f86",
    error_fill="#4a2425",
    warning="#f0c05a",
    warning_fill="#43381c",
    dispatch="#56b4e9",
    pricing="#f5993d",
    series=("#2fc49a", "#dd94c0", "#e3cf4e", "#9ca8b8"),
)
