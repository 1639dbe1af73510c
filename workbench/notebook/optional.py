"""pandas, which the rest of the program does without."""

from typing import Any


def import_pandas(caller: str) -> Any:
    try:
        import pandas
    except ModuleNotFoundError as error:
        if error.name != "pandas":  # it is there, but broken
            raise
        message = f"{caller} needs pandas, which is not installed. Install it with: pip install pandas"
        raise ModuleNotFoundError(message, name="pandas") from None
    return pandas
