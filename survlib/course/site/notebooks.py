"""Run the book's notebooks before Sphinx reads them, and hand their outputs to MyST-NB.

Left alone, MyST-NB runs each one in turn as it parses it. It still decides here which notebooks
run and how, so every `execute` setting means what Jupyter Book says that it does.
"""

import re
import time
from contextlib import suppress
from pathlib import Path

import myst_nb.sphinx_
from myst_nb.core.config import NbParserConfig
from myst_nb.core.execute import (
    ExecutionResult,
    NotebookClientBase,
    NotebookClientCache,
    NotebookClientDirect,
    create_client,
)
from myst_nb.core.loggers import LoggerType
from myst_nb.core.nb_to_tokens import nb_node_to_dict
from myst_nb.core.read import create_nb_reader
from nbformat import NotebookNode, ValidationError
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError, SphinxError
from sphinx.util import logging

from survlib.course.running import fingerprints, pool
from survlib.course.running.kernel import Job
from survlib.course.running.store import Outputs, Store, fill_in

_LOGGER = logging.getLogger(__name__)


class NotebookError(SphinxError):
    category = "Notebook error"


class Notebooks:
    def __init__(self, app: Sphinx, store: Store) -> None:
        self.app, self.store = app, store
        self.ready: dict[tuple[str, str], Outputs] = {}
        # MyST-NB has no hook for where outputs come from, so the function it calls is replaced.
        vars(myst_nb.sphinx_)["create_client"] = self._create_client

    def run(self, workers: int) -> dict[str, str | None]:
        """Run what the store lacks, and return the digest of each executed page's outputs.

        It is None where MyST-NB runs the notebook itself, as it must in the `inline` mode.
        """
        clients = {page: self._foresee(page) for page in sorted(self.app.env.found_docs)}
        executed = {page: client for page, client in clients.items() if client}
        jobs = {page: job for page, client in executed.items() if (job := self._job(client))}
        outputs = self._outputs(list(jobs.values()), workers) if jobs else {}
        digests: dict[str, str | None] = dict.fromkeys(executed)
        for page, job in jobs.items():
            if job.name in outputs:
                self.ready[job.name, self.store.key(job)] = outputs[job.name]
                digests[page] = fingerprints.of_value(outputs[job.name])
        return digests

    def _outputs(self, jobs: list[Job], workers: int) -> dict[str, Outputs]:
        kept = {job.name: outputs for job in jobs if (outputs := self.store.load(job))}
        missing = [job for job in jobs if job.name not in kept]
        print(f"Notebooks: {len(missing)} to run, {len(kept)} unchanged.", flush=True)
        if not missing:
            return kept
        fresh = pool.run_all(missing, self.store.run, workers)
        failed = [job.name for job in missing if job.name not in fresh]
        if failed and not self._tolerates_failures():
            raise NotebookError(f"{', '.join(failed)} failed, as shown above.")
        # One that has just run may have written a file that an unchanged one reads.
        others = [job for job in jobs if job.name in kept]
        if all(map(self.store.load, others)):
            return kept | fresh
        return self._outputs(others, workers) | fresh

    def _tolerates_failures(self) -> bool:
        """A book may ask for a mere warning, and silence it. MyST-NB then shows the error."""
        config = self.app.config
        silenced = logging.is_suppressed_warning("mystnb", "exec", config.suppress_warnings)
        return silenced and not config.nb_execution_raise_on_error

    def _foresee(self, page: str) -> NotebookClientBase | None:
        """The client that MyST-NB's parser will make for a page, if it is one that runs code."""
        env = self.app.env
        path, config = str(env.doc2path(page)), env.mystnb_config  # type: ignore[attr-defined]
        source = [Path(path).read_text(encoding=self.app.config.source_encoding, errors="replace")]
        reader = create_nb_reader(path, env.myst_config, config, source[0])  # type: ignore[attr-defined]
        if reader is None:
            return None
        try:
            env.prepare_settings(page)
            self.app.emit("source-read", page, source)  # which may leave the solutions out
            notebook = reader.read(source[0])
        except (ExtensionError, ValidationError, ValueError) as error:
            raise NotebookError(f"cannot read {path} as a notebook: {error}") from None
        finally:
            env.temp_data.clear()
        kernel = notebook.metadata.get("kernelspec", {})
        for pattern, alias in config.kernel_rgx_aliases.items():
            if "name" in kernel and re.fullmatch(pattern, kernel["name"]):
                kernel["name"] = alias
                break
        with suppress(TypeError, ValueError):  # the parser will warn of it
            config = config.copy(**nb_node_to_dict(notebook.metadata.get(config.metadata_key, {})))
        client = create_client(notebook, path, config, _LOGGER, reader.read_fmt)
        return None if type(client) is NotebookClientBase else client

    def _job(self, client: NotebookClientBase) -> Job | None:
        if not (isinstance(client, NotebookClientDirect | NotebookClientCache) and client.path):
            return None
        config, own = client.nb_config, client.notebook.metadata.get("execution", {})
        return Job(
            name=client.path.relative_to(self.app.srcdir).as_posix(),
            notebook=client.notebook,
            folder=None if config.execution_in_temp else client.path.parent,
            timeout=own.get("timeout", config.execution_timeout),
            allow_errors=own.get("allow_errors", config.execution_allow_errors),
        )

    def _create_client(
        self,
        notebook: NotebookNode,
        source: str,
        config: NbParserConfig,
        logger: LoggerType,
        read_format: dict[str, str] | None = None,
    ) -> NotebookClientBase:
        """A client that runs nothing, around the notebook with its outputs. Where these are not
        ready, as when the file was edited a moment ago, it is MyST-NB's own."""
        client = create_client(notebook, source, config, logger, read_format)
        job = self._job(client)
        outputs = self.ready.get((job.name, self.store.key(job))) if job else None
        if outputs is None:
            return client
        fill_in(notebook, outputs)
        client = NotebookClientBase(notebook, client.path, config, logger)
        client.exec_metadata = ExecutionResult(
            mtime=time.time(),
            runtime=None,
            method=config.execution_mode,
            succeeded=True,
            error=None,
            traceback=None,
        )
        return client
