import csv

ONE_PRICE = ("fast-start", "--scenario", "Light load")  # 480 MW at $35 for five minutes: $1,400


def test_a_statement_gives_each_item_its_section(command):
    run = command("statement", *ONE_PRICE, "City")
    lines = [" ".join(line.split()) for line in run.out.splitlines()]
    assert run.status == 0
    assert "Balancing energy 3.2.1(e), 3.2.4, 3.2.5 -1,400.00" in lines
    assert "Net -1,400.00" in lines
    assert "Coal" not in run.out


def test_csv_lists_everyone_and_is_safe_in_a_spreadsheet(command):
    out = command("statement", *ONE_PRICE, "--csv", "--set", "loads.City.participant==1+1").out
    amounts = {row["participant"]: row["amount"] for row in csv.DictReader(out.splitlines())}
    assert amounts == {"'=1+1": "-1400.00", "Coal": "1166.67", "Gas": "233.33"}


def test_an_unknown_participant_is_refused_with_a_suggestion(command):
    run = command("statement", "fast-start", "Citty")
    assert (run.status, run.out) == (2, "")
    assert "'Citty'" in run.err
    assert "'City'" in run.err


def test_the_summary_gives_load_payments(command):
    assert "Load payments 1,400.00" in " ".join(command("solve", *ONE_PRICE).out.split())


def test_a_statement_shows_the_offer_that_a_credit_used_and_the_sellers_own_mw(command):
    run = command("statement", "fast-start", "Peaker", "--set", "units.Peaker.metered_mw=38")
    text = " ".join(run.out.split())
    assert "Peaker: balancing operating reserve, intervals 1 to 1, Segment 1" in text
    assert "Offer unchanged." in text
    over = command("statement", "fast-start", "Peaker", "--set", "units.Peaker.metered_mw=62")
    assert "1.00 MWh were its own doing (off dispatch)." in " ".join(over.out.split())  # 12 MW for five minutes
