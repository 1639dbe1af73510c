"""From a formulation to a linear program, and HiGHS, which solves it."""
