"""The steps of a lesson, written briefly."""

from dataclasses import replace

from workbench.case import Case, Row


def slider(caption: str, key: str, minimum: float, maximum: float, increment: float) -> Row:
    return {"caption": caption, "control": key, "minimum": minimum, "maximum": maximum, "increment": increment}


def choice(caption: str, key: str, choices: str) -> Row:
    return {"caption": caption, "control": key, "choices": choices}


def ask(question: str, at: object, source: str, filters: str, explanation: str) -> Row:
    """`source` is the answer's result table and column, with a dot between."""
    table, column = source.split(".")
    lookup = {"answer_table": table, "answer_column": column} | ({"answer_filters": filters} if filters else {})
    return {"question": question, "asked_at": str(at), "explanation": explanation} | lookup


def step(name: str, page: str, text: str, control: Row, question: Row, **cells: object) -> Row:
    return {"name": name, "page": page, "text": text} | control | question | cells


def lesson(case: Case, notes: str, *steps: Row, **settings: object) -> Case:
    """The case with these steps, and without its own notes and scenarios, which would give the answers away."""
    tables = {name: rows for name, rows in case.tables.items() if not name.startswith("scenario")}
    settings = case.settings | {"notes": notes} | settings
    return replace(case, settings=settings, tables=tables | {"lesson_steps": list(steps)})
