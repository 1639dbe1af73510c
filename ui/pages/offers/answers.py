"""The answers to a seller's three questions."""

from typing import NamedTuple

from ui.pages.offers.branches import branch_in_words
from ui.widgets.text import HALF_CENT, dollars, number, words
from workbench.case import Row, rules_of
from workbench.case.problems import listed
from workbench.studies.offers.day_ahead_capping import when_capped_day_ahead
from workbench.studies.offers.unit_offer import UnitOffer


class Answer(NamedTuple):
    headline: str
    why: str
    adverse: bool = False


def screens(offer: UnitOffer) -> Answer:
    parts = offer.latest("offer_screens").rows()
    threshold = f"${rules_of(offer.case).verification_threshold:,g}/MWh"
    if not parts:
        if "cost" not in offer.schedules:
            return Answer("Not screened", f"With no cost-based offer, it sets price only up to {threshold}.")
        return Answer("Not screened", f"The screens matter only for a cost-based offer above {threshold}.")
    failing = [part for part in parts if not part["passed"]]
    if not failing:
        return Answer("Passes", "Every part of its cost-based offer is verified.")
    failed = [part for part in failing if part["basis"] != "no data"]
    unproven = [words(part["part"]).lower() for part in failing if part["basis"] == "no data"]
    sentences = [_failure(part) for part in failed[:2]]
    if len(failed) > 2:
        sentences.append(f"The Screens table has {len(failed) - 2} more.")
    if unproven:
        sentences.append(f"There is no cost data for {listed(unproven, most=3)}.")
    if parts[0]["price_cap"] is not None:
        sentences.append(f"Its incremental offer may set price up to {dollars(parts[0]['price_cap'])}.")
    return Answer("Fails" if failed else "Unverified", " ".join(sentences), adverse=True)


def _failure(part: Row) -> str:
    name = words(part["part"])
    if part["basis"] == "verdict":
        return f"{name} fails by a verdict."
    if part["allowable"] is None:
        return f"{name} fails with the curve."
    return f"{name} asks {dollars(part['submitted'])}, and {dollars(part['allowable'])} is allowed."


def pricing(offer: UnitOffer) -> Answer:
    row = offer.shown
    cut = (row["submitted_composite"] or 0) - (row["composite"] or 0) > HALF_CENT
    sentences = [f"Submitted at {dollars(row['submitted_composite'])}."] if cut else []
    if (row["submitted_incremental"] or 0) - (row["incremental"] or 0) > HALF_CENT:
        sentences.append(f"The incremental offer is held to {dollars(row['incremental'])}.")
    if row["branch"]:
        sentences.append(branch_in_words(row["branch"], rules_of(offer.case)))
    elif offer.if_started or offer.composite["eligible"]:
        sentences.append("The composite offer is too low to need a review.")
    else:
        sentences.append("Only its incremental offer counts, without start-up or no-load cost.")
    headline = f"{dollars(row['composite'])}/MWh{' if started' if offer.if_started else ''}"
    return Answer(headline, " ".join(sentences), cut)


def schedule(offer: UnitOffer) -> Answer:
    if len(offered := offer.schedules) == 1:
        return Answer("Nothing to choose", f"It has only a {offered.pop()}-based offer.")
    on = offer.dispatched["offer_schedule"]
    tests = offer.now("pivotal_suppliers").where(participant=offer.supplier).rows()
    reasons = offer.latest("schedule_choices").where(schedule=on).distinct("reason")
    sentences = [_worst_test(offer.supplier, tests)] if tests else []
    if (capped := when_capped_day_ahead(offer)) and capped.market != offer.market:
        sentences.append(f"It was put on it day ahead, where {offer.supplier} failed in hour {capped.interval}.")
    elif on == "cost" and not tests and not reasons:
        sentences.append("It was put on it day ahead, or its seller elected it.")
    elif not tests:
        sentences.append(_why_untested(offer))
    return Answer("Yes" if on == "cost" else "No, it stays on market", " ".join(sentences + reasons), on == "cost")


def _worst_test(supplier: str, tests: list[Row]) -> str:
    worst = min(tests, key=lambda test: (test["passed"], test["residual_supply_index"] or 0))
    return (
        f"{supplier} {'passes' if worst['passed'] else 'fails'} the test on {worst['constraint']}, "
        f"with an index of {number(worst['residual_supply_index'])}."
    )


def _why_untested(offer: UnitOffer) -> str:
    if not offer.case.setting("mitigation"):
        return "Mitigation is off in the settings."
    if len(offer.now("pivotal_tests")):
        return f"{offer.supplier} is not in the market of any test."
    return "No constraint called for a pivotal supplier test in this interval."
