from types import SimpleNamespace

import pytest

from ui.cli import main


@pytest.fixture
def command(capsys):
    """Runs the command line, and gives its exit status and both streams."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(map(str, arguments)))
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stop.value.code, out=out, err=err)

    return run
