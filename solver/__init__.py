"""Arrays in, arrays out: the market's optimization model. `solver.engine.Engine` solves a `solver.problem.Problem`."""
