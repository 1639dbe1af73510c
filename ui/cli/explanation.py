"""An explained price, for the terminal."""

import json

from ui.cli.layout import figure, line, print_sections, table, words
from workbench import Case, Progress
from workbench.case.case import RTO
from workbench.case.clock import markets_of
from workbench.studies.explain.entry import clear_and_keep, explain_price
from workbench.studies.explain.explanation import Explanation, Move, Question
from workbench.studies.extremes import dearest_bus


def explain_asked(
    case: Case, market: str, interval: int, place: str | None, product: str, run: str, progress: Progress | None
) -> Explanation:
    """Left out, the market is the case's last, the zone is the RTO, and the bus is the dearest."""
    market = market or markets_of(case)[-1]
    if not (place or product):
        place = dearest_bus(case, clear_and_keep(case, progress), market, interval, run)
    return explain_price(case, Question(market, interval, place or RTO, product, run), progress)


def print_explanation(explanation: Explanation, as_json: bool) -> None:
    question, moves = explanation.question, explanation.moves
    if as_json:
        answer = {"price": explanation.price, "sentence": explanation.sentence, "moves": [m._asdict() for m in moves]}
        print(json.dumps(question._asdict() | answer, ensure_ascii=False, allow_nan=False))
        return
    subject = f"{words(question.product).capitalize()} price in" if question.product else "LMP at"
    when = f"{words(question.market)}, interval {question.interval}, {question.run} run"
    rows = [*map(_row, moves), ("Total", "", "", "", figure(explanation.price))]
    headings = ("What moves", "Interval", "MW", "Price ($/MWh)", "Amount ($/MWh)")
    working = table("For one more MW", headings, rows, most=len(rows)) if moves else None
    print_sections([line(f"{subject} {question.place} ({when})", "bold"), line(explanation.sentence), working])


def _row(move: Move) -> tuple[str, ...]:
    working = ("", "") if move.part == "cap" else (figure(move.mw, 4), figure(move.price))
    return (move.label, str(move.interval), *working, figure(move.amount))
