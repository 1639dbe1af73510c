"""Pays the two make-whole credits, and records their working."""

import numpy as np

from solver.arrays import Bools, Floats, Ints, ratio
from workbench.settlement.conduct import CAUSES, Conduct
from workbench.settlement.credits.accounts import Account
from workbench.settlement.credits.balancing import balancing_credits, covered_buy_back, offsets
from workbench.settlement.credits.books import Books, segments_of
from workbench.settlement.credits.day_ahead import day_ahead_credits
from workbench.settlement.credits.max_gen import MAX_GEN_NOTE, barred_in_real_time, within_day_ahead_limits
from workbench.settlement.day import Day
from workbench.settlement.groups import Groups
from workbench.settlement.ledger import Ledger, Services, Working
from workbench.settlement.offers import COMMITTED, FINAL

_OUT = "It was out during its day-ahead schedule, 3.2.3(a)."
_OUT_OF_BAND = "Some hours were outside its band, 3.2.3(o-1)."
_FOLLOWED = "Limited to what following dispatch would have earned."


def settle_make_whole(day: Day, ledger: Ledger, conduct: Conduct, services: Services) -> None:
    segments = segments_of(day)
    books = Books(day, segments, conduct)
    followed = books if day.metered_mw is None else Books(day, segments, conduct, followed=True)
    # Real time must not pay back what a Maximum Generation limit takes, so the credit before that limit comes off.
    ahead = ahead_if_followed = day.nothing
    if day.day_ahead_outcome:
        ahead = ahead_if_followed = _day_ahead(books, services)
        if followed is not books:
            ahead_if_followed = _day_ahead(followed, services)
            # Load response must not gain by missing its good hours.
            most = segments.days.total(ahead_if_followed)
            scale = np.minimum(ratio(most, segments.days.total(ahead)), 1)
            ahead = ahead * np.where(segments.days.any(books.out_of_band), scale, 1)
        limited = within_day_ahead_limits(day, ahead)
        _pay_day_ahead(day, ledger, books, ahead, limited)
        ahead, ahead_if_followed = (
            np.where(books.unavailable, ahead - limited, each) for each in (ahead, ahead_if_followed)
        )
    if day.real_time_outcome:
        offset, credit = _balancing(books, services, ahead)
        most = credit
        if followed is not books:
            # A day-ahead credit that has grown by leaving dispatch is no reason for more.
            gained = segments.groups.total(ahead) > segments.groups.total(ahead_if_followed)
            most = _balancing(followed, services, np.where(gained, ahead, ahead_if_followed))[1]
        _pay_balancing(day, ledger, books, offset, credit, most)


def _day_ahead(books: Books, services: Services) -> Floats:
    recovered = books.as_metered(services.revenue)
    return day_ahead_credits(books.pooled_schedule, recovered, books.delivered, books.segments)


def _balancing(books: Books, services: Services, day_ahead_credit: Floats) -> tuple[Floats, Floats]:
    """The offsets, T x G, and the credit by segment."""
    account, segments = books.as_directed, books.segments.groups
    others = (services.reactive + covered_buy_back(books.buy_back, services.opportunity)) * books.counted
    offset = offsets(account, day_ahead_credit + others, services.reserve_profit, books.counted, segments)
    return offset, balancing_credits(account, offset, segments)


def _pay_day_ahead(day: Day, ledger: Ledger, books: Books, credit: Floats, limited: Floats) -> None:
    account, days = books.pooled_schedule, books.segments.days
    paid = limited * ~books.unavailable
    ledger.pay_units("day_ahead_operating_reserve", paid)
    notes = {
        _OUT: days.sums(books.unavailable) > 0,
        MAX_GEN_NOTE.format("n"): days.sums(credit - paid) > 0.005,
        _OUT_OF_BAND: days.sums(books.out_of_band) > 0,
    }
    shown = np.maximum(days.sums(account.shortfall), days.sums(books.schedule.shortfall) * notes[_OUT_OF_BAND]) > 0.005
    columns = {"segment": np.zeros(days.count, int), "credit": days.sums(paid), "note": _first(notes)}
    columns["offset"] = np.maximum(days.sums(account.shortfall - credit), 0)
    columns["offer"] = np.full(days.count, "Committed")
    _record(day, ledger, "day_ahead", days, account, shown, columns)


def _pay_balancing(day: Day, ledger: Ledger, books: Books, offset: Floats, credit: Floats, most: Floats) -> None:
    account, conduct, groups = books.as_directed, books.conduct, books.segments.groups
    due = ratio(np.minimum(credit, most), groups.sums(books.counted))[groups.number] * books.counted
    paid = due * ~barred_in_real_time(day, due, books.segments.segment == 2)
    ledger.pay_units("balancing_operating_reserve", paid, Working(account.offer, conduct.own, conduct.cause))

    notes = {
        MAX_GEN_NOTE.format("m"): groups.sums(due - paid) > 0,
        _FOLLOWED: credit > most + 0.005,
        _OUT_OF_BAND: groups.sums(books.out_of_band) > 0,
    }
    own_mwh = groups.sums(np.abs(conduct.own) * books.counted) * day.hours
    causes = {
        name: groups.sums(conduct.cause == code) > 0 for code, name in enumerate(CAUSES) if name and own_mwh.any()
    }
    used = sum(code * (groups.sums(account.offer == code) > 0) for code in (COMMITTED, FINAL))
    columns = {
        "segment": 2 - np.arange(groups.count) % 2,
        "credit": groups.sums(paid),
        "offset": groups.sums(offset),
        "note": _first(notes),
        "offer": np.array(["unchanged", "Committed", "Final", "Committed and Final"])[used],
        "own_mwh": own_mwh,
        "own_cause": np.array([_listed(causes, group) if mwh else None for group, mwh in enumerate(own_mwh)]),
    }
    # A seller will also ask why it got nothing after a deviation or a changed offer.
    shown = (groups.sums(account.shortfall) > 0.005) | (own_mwh > 0.005) | (used > 0)
    _record(day, ledger, "real_time", groups, account, shown, columns)


def _first(notes: dict[str, Bools]) -> Floats:
    return np.array([*notes, None])[np.select(list(notes.values()), range(len(notes)), len(notes))]


def _listed(flags: dict[str, Bools], group: int) -> str:
    return ", ".join(name for name, applies in flags.items() if applies[group])


def _record(
    day: Day, ledger: Ledger, market: str, groups: Groups, account: Account, shown: Bools, columns: dict[str, Floats]
) -> None:
    """`shown` and the columns are by group."""
    unit, interval = np.nonzero(shown[groups.number].T)
    number: Ints = groups.number[interval, unit]
    chosen, first = np.unique(number, return_index=True)
    last = len(number) - 1 - np.unique(number[::-1], return_index=True)[1]
    step = (
        day.count // day.day_ahead_outcome.inputs.horizon.count
        if day.day_ahead_outcome and market == "day_ahead"
        else 1
    )
    sums = {"cost": account.running + account.start_up, "value": account.value, "over_caps": account.over_caps}
    cells = {name: each[chosen] for name, each in (columns | {k: groups.sums(v) for k, v in sums.items()}).items()}
    cells |= {"unit": np.array(day.fleet.names, object)[unit[first]]}
    cells |= {"first_interval": interval[first] // step + 1, "last_interval": interval[last] // step + 1}
    rows = zip(*(each.tolist() for each in cells.values()))
    ledger.rows["make_whole"] += [{"market": market, **dict(zip(cells, row))} for row in rows]
