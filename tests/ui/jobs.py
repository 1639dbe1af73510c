"""Jobs for the worker's tests. The child imports this, so it stays light."""

import os
import threading


def process_id(*_, progress):
    return os.getpid()


def echo(value, progress):
    progress(0.5, "Half way")
    return value


def endless(*_, progress):
    progress(0.1, "Stuck")
    threading.Event().wait()


def broken(progress):
    raise ZeroDivisionError("by design")
