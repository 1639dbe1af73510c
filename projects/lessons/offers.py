"""Lessons on what limits an offer: the caps, and the three-pivotal-supplier test."""

from projects.examples.caps import caps
from projects.examples.mitigation import mitigation
from projects.lessons.steps import ask, choice, lesson, slider, step
from workbench.case import Case

CITY_LMP = ("lmps.lmp", "run=pricing; bus=City")
TIE = slider("The line's limit", "lines.Tie.limit_mw", 150, 300, 5)


def offer_caps() -> Case:
    return lesson(
        caps(),
        "Made-up data: seven turbines, with gas at $100/MMBtu.",
        step(
            "Proof above $1,000",
            "Offers",
            "A composite offer above $1,000 must be verified to set price (2.4(b)(iii)). Unproven, a made-up 100 MW "
            "turbine, offers $700 for energy and $200 for no-load, plus its start. It gave no cost data.",
            slider("Unproven's start-up cost", "offers.Unproven.start_up_cost", 0, 60_000, 1000),
            ask(
                "What does its offer count for with a $50,000 start?",
                50_000,
                "composite_offers.composite",
                "unit=Unproven",
                "It submitted 700 + 200 + 500 = $1,400. The unverified parts count only as far as $1,000.",
            ),
            focus="Unproven",
        ),
        step(
            "Part by part",
            "Offers",
            "Verified offers $1,100 for energy, $200 for its start and $100 for no-load. Each part is verified by "
            "itself. Take away the verdict on its start-up cost.",
            choice("Start-up cost verified", "offers.Verified.start_up_verified", "true, false"),
            ask(
                "What does its offer count for if the start-up cost fails?",
                "false",
                "composite_offers.composite",
                "unit=Verified",
                "1,100 + 100 = $1,200. That is already over $1,000, so none of the failed part is added back.",
            ),
            focus="Verified",
        ),
        step(
            "The $2,000 ceiling",
            "Prices",
            "Extreme's composite offer of $2,300 is fully verified. Even so, there is a limit to what it counts for "
            "in the price (2.4(e)). Raise the load until it is needed.",
            slider("Load", "loads.City.mw", 650, 1090, 10),
            ask(
                "What is the LMP at 1,050 MW?",
                1050,
                "lmps.lmp",
                "run=pricing",
                "Extreme is marginal, and its composite offer is cut to $2,000.",
            ),
        ),
    )


def pivotal_suppliers() -> Case:
    return lesson(
        mitigation(),
        "Made-up data: a city behind one line, with eight local units.",
        step(
            "The need for relief",
            "Offers",
            "A made-up city would buy all its power outside, but its line carries only 200 MW. The test starts by "
            "clearing without that limit. The overload is the relief that local units must give.",
            slider("The city's load", "loads.City.mw", 250, 400, 10),
            ask(
                "How much relief is needed at 340 MW of load?",
                340,
                "pivotal_tests.need_mw",
                "constraint=Tie",
                "340 - 200 = 140 MW.",
            ),
            focus="Harbor",
        ),
        step(
            "Three at once",
            "Offers",
            "The load is 330 MW, and local supply 400 MW. The largest suppliers are Coastal (two affiliates, 120 MW), "
            "Ridge (100 MW) and Mill (60 MW). Their index is the supply left without all three, over the need. "
            "At 1 or less they fail (6.4.1(f)).",
            TIE,
            ask(
                "What is Mill's index with a 200 MW line?",
                200,
                "pivotal_suppliers.residual_supply_index",
                "participant=Mill",
                "(400 - 120 - 100 - 60) / 130 = 0.92. The need cannot be met without them, so all three fail.",
            ),
            setup="lines.Tie.limit_mw=180",
            focus="Mill",
        ),
        step(
            "Back to cost",
            "Prices",
            "A failing supplier's units go on the cheaper of their two schedules. On cost, Harbor offers 70 MW at "
            "$50, Bayside 50 MW at $52 and Ridge 100 MW at $55. The city needs 130 MW.",
            choice("Mitigation", "mitigation", "false, true"),
            ask(
                "What is the city's LMP with mitigation on?",
                "true",
                *CITY_LMP,
                "Harbor and Bayside give 120 MW, and Ridge the last 10, at $55. Unmitigated, the price is $90.",
            ),
            setup="mitigation=false",
            focus="City",
        ),
        step(
            "Passing the test",
            "Prices",
            "Strengthen the line until everyone passes, and keeps a market-based offer. The cheapest of those are "
            "four 30 MW units, at $75, $76, $77 and $78.",
            TIE,
            ask(
                "What is the city's LMP with a 220 MW line?",
                220,
                *CITY_LMP,
                "The index is 120 / 110 = 1.09, so nobody is capped. The fourth unit sets $78: more line, and a "
                "higher price.",
            ),
            focus="City",
        ),
    )
