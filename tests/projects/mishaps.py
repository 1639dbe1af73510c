"""What can befall a process that has a project open. Run as `python -m tests.projects.mishaps MISHAP ACTION PATH`."""

import os
import signal
import sqlite3
import sys
from dataclasses import replace
from pathlib import Path

from projects.edits import SettingChange, Splice
from projects.store import Project, ProjectChangedError, ProjectError

MANY = tuple({"name": f"{n} " + "x" * 500, "mw": 1.0} for n in range(2000))
NOBODY = 65534


def die(*_):
    os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))


def kill_at(statement):
    """Dies as the statement begins. The cache is tiny, so by then the file itself is half written."""
    connect = sqlite3.connect

    def watched(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.execute("PRAGMA cache_size = 1")
        connection.set_trace_callback(lambda sql: sql.startswith(statement) and connection.total_changes and die())
        return connection

    sqlite3.connect = watched


def kill_at_rename():
    Path.replace = die


def fill_disk(size):
    import resource

    resource.setrlimit(resource.RLIMIT_FSIZE, (int(size), int(size)))


def drop_root():
    if os.getuid() == 0:
        os.setgid(NOBODY)
        os.setuid(NOBODY)


def edit(project):
    project.apply([SettingChange("title", None, "Unfinished"), Splice("loads", 0, (), MANY)])


def import_over(project):
    Project.create(project.path, replace(project.case, tables=project.case.tables | {"loads": list(MANY)}))


def save_copy(project):
    project.save_copy(project.path.with_name("copy.lmpw"))


def save_results(project):
    from workbench.results import Notice, Results

    project.save_results("", project.case, Results("time_limit", [Notice(row["name"]) for row in MANY], {}))


def add_loads(project):
    """Races another window, from when the test says go."""
    print("ready", flush=True)
    sys.stdin.readline()
    added = 0
    while added < 15:
        try:
            project.apply([Splice("loads", 0, (), ({"name": f"{os.getpid()} {added}", "mw": 1.0},))])
            added += 1
        except ProjectChangedError:
            project.reload()


if __name__ == "__main__":
    mishap, action, path = sys.argv[1:]
    opened = Project.open(path)
    if action == "save_results":
        import projects.store.saved_results  # noqa: F401  (while the program's files can still be read)
    if mishap:
        name, *details = mishap.split(":")
        globals()[name](*details)
    try:
        globals()[action](Project.open(path))
    except ProjectError as error:
        print(error)
