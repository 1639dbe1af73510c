"""Lessons on PJM's 2014 slides: the price of reserve, and the RTOR trigger."""

from projects.examples.rows import assemble, unit
from projects.examples.slides import SOURCE, slides
from projects.lessons.steps import ask, choice, lesson, slider, step
from workbench.case import Case, Row

LOAD = slider("Load", "loads.Load.mw", 2000, 3400, 50)
REQUIREMENT = slider("Reserve requirement", "reserve_requirements.thirty_minute.mw", 0, 400, 10)
RESERVE_PRICE = ("reserve_prices.price", "run=pricing; product=secondary")
PEAK = slider("Forecast peak", "peak_load_forecast_mw", 120_000, 170_000, 1000)
ADDITIONAL = {"A": (500, 1000, 10), "B": (200, 300, 1), "C": (500, 800, 5), "D": (300, 400, 5)}  # MW, MW, MW/min


def reserve_shortage() -> Case:
    return lesson(
        slides(2600),
        SOURCE.strip(),
        step(
            "2,600 MW",
            "Reserves",
            "PJM's example has seven 500 MW units, and needs 100 MW of reserve. At 2,600 MW, E ($55), F and G "
            "have room, but can hold only 95 MW. The rest must come from D ($50), which would rather sell energy.",
            LOAD,
            ask(
                "What is the reserve price at 2,600 MW?",
                2600,
                *RESERVE_PRICE,
                "E sets the LMP at $55. D gives up 55 - 50 = $5 on each MW that it holds back.",
            ),
            setup="loads.Load.mw=2200",
        ),
        step(
            "3,300 MW",
            "Reserves",
            "Raise the load until G ($80) is marginal. Reserve is still offered free, but the profit that D gives "
            "up to hold it grows with the LMP.",
            LOAD,
            ask("What is the reserve price at 3,300 MW?", 3300, *RESERVE_PRICE, "D now gives up 80 - 50 = $30."),
        ),
        step(
            "Shortage",
            "Reserves",
            "At 3,300 MW only 200 MW are spare. Raise the requirement past that. The market pays no more for "
            "reserve than the penalty factor, the height of its demand curve.",
            REQUIREMENT,
            ask(
                "What is the reserve price with 300 MW required?",
                300,
                *RESERVE_PRICE,
                "Reserve is 100 MW short, so it prices at the $300 penalty factor.",
            ),
            setup="loads.Load.mw=3300",
        ),
        step(
            "Shortage in the LMP",
            "Prices",
            "In this shortage even C ($30) is held back. One more MW of load takes one of its MW out of reserve, "
            "and deepens the shortage.",
            REQUIREMENT,
            ask(
                "What is the LMP with 300 MW required?",
                300,
                "lmps.lmp",
                "run=pricing",
                "C's $30 plus the $300 penalty factor: $330, far above any offer.",
            ),
            setup="loads.Load.mw=3300",
        ),
    )


def _rtor_case() -> Case:
    requirements: list[Row] = [{"service": "primary", "mw": 2063}, {"service": "thirty_minute", "basis": "rtor"}]
    return assemble(
        {"rules": "rtor-2014", "peak_load_forecast_mw": 160_000},
        unit("Fleet", 0, 175_000, 60, type="steam"),
        *(
            unit(name, low, high, 100, type="steam", ramp_rate=ramp, additionally_scheduled="before_day_ahead")
            for name, (low, high, ramp) in ADDITIONAL.items()
        ),
        {"loads": [{"name": "Load", "mw": 120_000}], "reserve_requirements": requirements},
    )


def rtor_trigger() -> Case:
    return lesson(
        _rtor_case(),
        "The peak, the primary requirement and the limits and ramps of A to D are those of PJM's 2014 slides. "
        "The fleet, the load and the offers are made up.",
        step(
            "The threshold",
            "RTOR",
            "Operators have scheduled PJM's example units A to D outside the market, beside a made-up fleet. RTOR "
            "is triggered when such units' minimums add up to 0.5% of the forecast peak.",
            PEAK,
            ask(
                "What is the threshold at a peak of 140,000 MW?",
                140_000,
                "rtor.threshold_mw",
                "",
                "0.5% of 140,000 is 700 MW. A to D bring 1,500 MW, so RTOR is triggered.",
            ),
        ),
        step(
            "The requirement",
            "RTOR",
            "Each unit adds its minimum plus 30 minutes of ramp, up to its maximum. RTOR is their sum plus the "
            "2,063 MW primary requirement: 4,143 MW. A adds 500 + 30 × 10 = 800 MW of that.",
            slider("A's ramp rate", "units.A.ramp_rate", 1, 25, 1),
            ask(
                "What is RTOR if A ramps at 20 MW a minute?",
                20,
                "rtor.rtor_mw",
                "",
                "500 + 600 is over A's maximum, so it adds 1,000 MW. RTOR rises by 200, to 4,343 MW.",
            ),
        ),
        step(
            "An alert is enough",
            "RTOR",
            "Now only B and D are scheduled, adding 230 and 400 MW. Their 500 MW of minimums is under the 800 MW "
            "threshold, so RTOR is 0. But any of five alerts also triggers it.",
            choice("Alert", "alerts", "none, hot_weather"),
            ask("What is RTOR in a hot weather alert?", "hot_weather", "rtor.rtor_mw", "", "2,063 + 630 = 2,693 MW."),
            setup="units.A.additionally_scheduled=; units.C.additionally_scheduled=",
        ),
        step(
            "The day before",
            "RTOR",
            "Day-ahead scheduling reserve (DASR) is 6.27% of the peak. Once RTOR is triggered, DASR also takes in "
            "the units scheduled before the day-ahead market: A to D, with 2,080 MW.",
            PEAK,
            ask("What is DASR at a peak of 150,000 MW?", 150_000, "rtor.dasr_mw", "", "9,405 + 2,080 = 11,485 MW."),
        ),
    )
