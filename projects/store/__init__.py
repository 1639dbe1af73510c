"""A project: one SQLite file that holds a case, its scenarios and its saved results."""

from projects.store.database import ProjectChangedError, ProjectError
from projects.store.project import Project

__all__ = ["Project", "ProjectChangedError", "ProjectError"]
