PYTHON ?= python3
RUN = .venv/bin/uv run --locked --all-extras

.PHONY: serve site pdf test quick lint lint-js lab notebooks bench

serve: .venv/bin/uv  ## build the site and serve it on 127.0.0.1; PORT=8001 picks another port
	$(RUN) survlib serve $(if $(PORT),--port $(PORT)) $(ARGS)

site: .venv/bin/uv  ## build the site into _build/html; ARGS=--clean discards the cache
	$(RUN) survlib build $(ARGS)

pdf: .venv/bin/uv  ## build the site and print it to _build/html/livro.pdf; needs Chromium or Chrome
	$(RUN) survlib build --pdf

test: .venv/bin/uv  ## unit tests, every notebook under nbval, the site in a browser
	$(RUN) pytest -n auto --maxprocesses=4 $(ARGS)

# nbval and the folders left out take seconds just to import, as does compiling the tests anew.
quick: lint  ## lint, types and the library's tests, in under a minute
	PYTHONDONTWRITEBYTECODE= $(RUN) pytest -n auto --maxprocesses=4 -q tests -m "not slow" \
		--hypothesis-profile=quick --ignore tests/book --ignore tests/browser --ignore tests/course \
		-p no:nbval -o addopts="--import-mode=importlib --dist=loadgroup" $(ARGS)

lint: .venv/bin/uv
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy

lint-js:  ## lint the JavaScript, and check its layout; ARGS=--write mends that. Needs Node.js
	npx --yes @biomejs/biome@2.6.11 check --error-on-warnings $(ARGS)

lab: .venv/bin/uv  ## open JupyterLab on the exercises
	$(RUN) jupyter lab --LabApp.default_url=/lab/tree/exercises/lista-1.ipynb

notebooks: .venv/bin/uv  ## run every notebook again and save its outputs
	$(RUN) survlib execute
	$(RUN) survlib exercises

bench: .venv/bin/uv  ## time survlib beside its peers, which get an environment of their own
	.venv/bin/uv run --locked --isolated --no-dev --group peers python benchmarks/peers.py $(ARGS)
	$(RUN) python benchmarks/scaling.py

.venv/bin/uv:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: make PYTHON=python3.12 ...")'
	$(PYTHON) -m venv .venv
	.venv/bin/python -m pip install --quiet uv
