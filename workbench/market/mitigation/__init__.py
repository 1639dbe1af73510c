"""The pivotal supplier tests, and the schedule that a failing unit runs on."""
