PYTHON ?= python3
SAMPLE ?= french_english
BIN := .venv/bin

.PHONY: run test lint bench clean

# The IDE opens on a copy of the sample, which is yours to change.
run: .venv/installed
	@test -d playground/$(SAMPLE) || $(BIN)/sygide new playground/$(SAMPLE) --from $(SAMPLE)
	$(BIN)/sygide playground/$(SAMPLE)

test: .venv/installed-dev
	$(BIN)/pytest

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Every benchmark runs, even if one fails. See docs/performance.md.
BENCHMARKS ?= treebank scaling words builds frames stepping unification multitrees
bench: .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[bench]'
	@status=0; for name in $(BENCHMARKS); do \
	    echo "== $$name"; $(BIN)/python benchmarks/$$name.py || status=1; \
	done; exit $$status

clean:
	rm -rf .venv

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "sygide needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e .
	$(BIN)/python -m compileall -q sygide
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	$(BIN)/python -m compileall -q sygide
	touch $@ .venv/installed
