# Each target makes its own virtual environment; only Python 3.11 or later is needed.
PYTHON ?= python3
VENV ?= .venv

.PHONY: audit test lint formulas rules

audit: $(VENV)/.installed
	$(VENV)/bin/derive check

test: $(VENV)/.installed-dev
	$(VENV)/bin/python -m compileall -q derive
	$(VENV)/bin/python -m pytest --derive -q -n auto --dist worksteal

lint: $(VENV)/.installed-dev
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy

formulas: $(VENV)/.installed
	$(VENV)/bin/derive formulas --rederive > derive/standard/results.new
	mv derive/standard/results.new derive/standard/results.json

rules: $(VENV)/.installed
	$(VENV)/bin/python -m derive.reports.rules_page > docs/rules.new
	mv docs/rules.new docs/rules.md

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.installed-dev: $(VENV)/.installed
	$(VENV)/bin/python -m pip install --quiet --editable ".[dev]"
	touch $@
