"""The pages, in the sidebar's order. Each is imported after the window shows, because plotting is slow to import."""

PAGES = {
    "Start": "ui.pages.start:StartPage",
    "Inputs": "ui.pages.inputs:InputsPage",
    "Prices": "ui.pages.prices:PricesPage",
    "My units": "ui.pages.units:UnitsPage",
    "Why this price?": "ui.pages.why:WhyPage",
    "Network": "ui.pages.network:NetworkPage",
    "Reserves": "ui.pages.reserves:ReservesPage",
    "RTOR": "ui.pages.rtor:RtorPage",
    "Offers": "ui.pages.offers:OffersPage",
    "Settlement": "ui.pages.settlement:SettlementPage",
    "Scenarios": "ui.pages.scenarios:ScenariosPage",
}
