"""A book of a page or two, for tests that must build one."""

import os
import shutil
import subprocess
import sys

import nbformat
import yaml
from support import ROOT


class Book:
    """A tiny book with the settings that the first release's `survlib init` wrote."""

    def __init__(self, folder):
        self.folder, self.site = folder, folder / "_build/html"
        self.settings = yaml.safe_load((ROOT / "tests/release/3136780/_config.yml").read_bytes())
        self.settings["sphinx"]["extra_extensions"].remove("sphinx-mathjax-offline")  # 25 MB
        for name in ("_static", "_templates", "_locale"):
            shutil.copytree(ROOT / "chapters" / name, folder / "chapters" / name)
        self.configure()
        self.write("chapters/index.md", "# Capa\n")

    def configure(self, **execute):
        self.settings["execute"] |= execute
        self.write("_config.yml", yaml.safe_dump(self.settings))

    def contents(self, *pages):
        chapters = [{"file": page} for page in pages]
        parts = [{"caption": "Parte", "numbered": 2, "chapters": chapters}]
        toc = {"format": "jb-book", "root": "chapters/index", "parts": parts}
        self.write("_toc.yml", yaml.safe_dump(toc))

    def write(self, name, text):
        """The file is dated in the past, as one from a backup is: dates must not matter."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        os.utime(path, (1e9, 1e9))

    def notebook(self, name, prose, *code, **metadata):
        """Each piece of code is a source, or a source and its tags."""
        cells = [nbformat.v4.new_markdown_cell(prose)]
        for source, *tags in ([piece] if isinstance(piece, str) else piece for piece in code):
            cells.append(nbformat.v4.new_code_cell(source, metadata={"tags": tags}))
        for number, cell in enumerate(cells):
            cell.id = f"cell-{number}"
        metadata["language_info"] = {"name": "python", "pygments_lexer": "ipython3"}
        self.write(name, nbformat.writes(nbformat.v4.new_notebook(cells=cells, metadata=metadata)))

    def start(self, *flags, **options):
        command = [sys.executable, "-P", "-m", "survlib", "build", str(self.folder), *flags]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT} | options
        return subprocess.Popen(command, encoding="utf-8", errors="replace", **pipes)

    def build(self, *flags, status=0):
        """Return all that it prints."""
        process = self.start(*flags)
        printed, _ = process.communicate()
        assert process.returncode == status, printed
        return printed

    def page(self, name):
        return (self.site / f"{name}.html").read_text(encoding="utf-8")

    def files(self):
        paths = [*self.site.rglob("*"), *self.site.with_name("colab").rglob("*")]
        return {
            path.relative_to(self.site.parent).as_posix(): path.read_bytes()
            for path in paths
            if path.is_file()
        }

    def differences(self, other):
        own = self.files()
        return sorted(name for name in own | other if own.get(name) != other.get(name))

    def assert_equals_a_clean_build(self, *flags):
        cached = self.files()
        assert " 0 unchanged" in self.build("--clean", *flags)
        assert self.differences(cached) == []
