"""The examples about caps and mitigation give the prices that their notes promise."""

import pytest

from tests.cases import value
from tests.projects.examples.test_examples import solved


@pytest.mark.parametrize(
    ("scenario", "price"),
    [(None, 1200 + 150), ("Challenge granted", 1100 + 200 + 100), ("Colder", 2000), ("Milder", 1000)],
)
def test_caps(scenario, price):
    assert value(solved("caps", scenario), "lmps", "lmp", run="pricing") == pytest.approx(price)


@pytest.mark.parametrize(("scenario", "price"), [(None, 55), ("No mitigation", 90), ("Stronger line", 78)])
def test_mitigation(scenario, price):
    assert value(solved("mitigation", scenario), "lmps", "lmp", run="pricing", bus="City") == pytest.approx(price)
