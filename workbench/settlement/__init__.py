"""Settlement (3.2): from the clearing's MW and prices to each participant's bill.

`day` gathers the facts, `ledger` holds the amounts, `items` names them, and `settle` runs the sections in order.
The formulas are small pure functions, each beside the code that applies it.
"""
