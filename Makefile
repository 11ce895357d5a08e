PYTHON ?= python3
SAMPLE ?= french_english
BIN := .venv/bin

.PHONY: run test lint clean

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
