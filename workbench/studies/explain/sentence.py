"""Puts an explanation into words."""

from itertools import groupby

from workbench.studies.explain.explanation import Move, Question

_MOST_CLAUSES = 4
_PARTS = {
    "incremental": "incremental",
    "start_up": "start-up",
    "no_load": "no-load",
    "stored_energy": "for stored energy",
}


def _dollars(amount: float) -> str:
    sign = "-" if amount <= -0.005 else ""
    return f"{sign}${abs(amount):,.2f}"


def _mw(mw: float) -> str:
    return f"{abs(mw):,.{2 if abs(mw) >= 0.1 else 4}f}".rstrip("0").rstrip(".") + " MW"


def sentence(question: Question, price: float, moves: list[Move], rising: bool) -> str:
    """
    >>> sentence(Question("real_time", 1, "A"), 20, [Move("Mill", "incremental", "", 1, 1, 20, 20)], rising=True)
    'One more MW at A costs $20.00: Mill gives 1 MW more at $20.00.'
    """
    product = f"{question.product.replace('_', '-')} reserve"
    what = f"of {product} in {question.place}" if question.product else f"at {question.place}"
    opening = f"{'One more' if rising else 'The last'} MW {what} costs {_dollars(price)}"
    clauses = _clauses(question, [move for move in moves if move.part != "cap"])
    caps = "".join(f" {move.label}: {_dollars(move.amount)}." for move in moves if move.part == "cap")
    return f"{opening}: {'; '.join(clauses)}.{caps}"


def regulation_sentence(question: Question, price: float, moves: list[Move]) -> str:
    opening = f"Regulation in {question.place} costs {_dollars(price)}"
    if not moves or moves[0].part == "shortage":
        return f"{opening}: {'it is short, so that is the penalty' if moves else 'none is required'}."
    parts = " + ".join(f"{_dollars(move.price)} {move.label.rpartition(': ')[2]}" for move in moves)
    scale = "" if abs(moves[0].mw - 1) < 1e-6 else f", over its benefits factor and accuracy of {1 / moves[0].mw:.3g}"
    return f"{opening}: {moves[0].name} is the dearest that cleared, at {parts}{scale}."


def _clauses(question: Question, moves: list[Move]) -> list[str]:
    """One for each mover, up to a few. Several shortages share one."""
    short = [move for move in moves if move.part == "shortage"]
    if len(short) > 1:
        moves = [move for move in moves if move.part != "shortage"]
    clauses = []
    for (_, interval), parts in groupby(moves, key=lambda move: (move.name, move.interval)):
        elsewhere = question.market == "day_ahead" and interval != question.interval
        clauses.append(_clause(list(parts)) + (f" in hour {interval}" if elsewhere else ""))
    if len(clauses) > _MOST_CLAUSES + 1:
        clauses[_MOST_CLAUSES:] = [f"and there are {len(clauses) - _MOST_CLAUSES} other moves"]
    if len(short) > 1:
        cost = _dollars(sum(move.amount for move in short))
        clauses.append(f"{len(short)} reserve requirements fall further short, for {cost}")
    return clauses or ["no requirement needs more than there is to spare"]


def _clause(parts: list[Move]) -> str:
    first = parts[0]
    amount, at = f"{_mw(first.mw)} {'more' if first.mw > 0 else 'less'}", f"at {_dollars(first.price)}"
    if not first.name or not first.mw:
        return f"{first.label[0].lower()}{first.label[1:]}, {_dollars(first.amount)}"
    if first.part in ("shortage", "overload", "unserved"):
        what = first.label.rpartition(": ")[2].replace("extended", "missing from its extended")
        return f"{first.name} has {amount} {what} {at}"
    if first.part == "trade":
        return f"{first.name} frees or supplies {amount} {at}"
    if first.part == "held_off":
        return f"{first.name} is held off to provide it, and the profit that it gives up adds {_dollars(first.amount)}"
    if first.part == "charging":
        worth = f", which is worth {_dollars(first.price)} stored" if first.amount else ""
        return f"{first.name} charges {_mw(first.mw)} {'less' if first.mw > 0 else 'more'}{worth}"
    if first.part == "reserve":
        return f"{first.name} holds {amount} {at}"
    if first.part in ("start_up", "no_load"):
        return f"{first.name} commits {amount} for {_dollars(sum(part.amount for part in parts))}"
    offered = [part for part in parts if part.part in _PARTS]
    if len(offered) > 1:
        composite = sum(part.amount for part in offered) / first.mw
        split = " + ".join(f"{_dollars(part.amount / first.mw)} {_PARTS[part.part]}" for part in offered)
        kind = "" if offered[-1].part == "stored_energy" else "its composite offer of "
        at = f"at {kind}{_dollars(composite)} ({split})"
    if held := [part for part in parts if part.part == "reserve"]:
        at += f", and what it holds adds {_dollars(sum(part.amount for part in held))}"
    return f"{first.name} gives {amount} {at}"
