"""What the environment says about where the book and survlib are published."""

import json
import os
import re
from dataclasses import dataclass
from importlib.metadata import distribution
from pathlib import Path
from urllib.parse import quote

GITHUB = "https://github.com"
_PUBLIC_URL = re.compile(r"https://[\w.:-]+(/[\w.%+~/-]*)?")  # no password, and no token in a query


@dataclass(frozen=True)
class Repository:
    server: str
    name: str
    revision: str

    @property
    def url(self) -> str:
        return f"{self.server}/{self.name}"


def from_environment() -> Repository | None:
    """The repository that GitHub Actions names, if any."""
    name = os.environ.get("GITHUB_REPOSITORY", "")
    server = (os.environ.get("GITHUB_SERVER_URL") or GITHUB).rstrip("/")
    revision = os.environ.get("GITHUB_SHA") or os.environ.get("GITHUB_REF_NAME") or "HEAD"
    if re.fullmatch(r"[\w.-]+/[\w.-]+", name) and _PUBLIC_URL.fullmatch(server):
        return Repository(server, name, quote(revision))
    return None


def requirement(book: Path, repository: Repository) -> str | None:
    """What pip needs to install this very survlib on another machine, where that is known.

    A book from `survlib init` has no package beside it, but its installer noted the source.
    """
    if (book / "pyproject.toml").is_file() and (book / "survlib" / "__init__.py").is_file():
        return f"survlib @ git+{repository.url}@{repository.revision}"
    origin = json.loads(distribution("survlib").read_text("direct_url.json") or "{}")
    if not _PUBLIC_URL.fullmatch(origin.get("url", "")) or "subdirectory" in origin:
        return None
    if vcs := origin.get("vcs_info"):
        return f"survlib @ {vcs['vcs']}+{origin['url']}@{vcs['commit_id']}"
    return f"survlib @ {origin['url']}"
