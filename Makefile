PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal
DATED := tests/day/test_calendar.py tests/day/test_weekdays.py tests/forecast/test_retiming.py \
	tests/unattended/test_calendar.py tests/ui/test_weekdays.py tests/ui/test_next_week.py

.PHONY: run test long hours quick check

run: .venv/compiled
	$(BIN)/owbp dashboard $(FLAGS)

test: .venv/installed-dev
	$(PYTEST) -m "not long"

long: .venv/installed-dev
	$(PYTEST) -m long

hours: .venv/installed-dev
	for hour in 0 12 22; do OWBP_TEST_HOUR=$$hour $(PYTEST) $(DATED) || exit; done

quick: .venv/installed-dev
	$(PYTEST) --ignore tests/browser -m "not slow and not long"

check: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "owbp needs Python 3.11 or later: make run PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --editable .
	touch $@

.venv/compiled: .venv/installed $(shell find owbp/solver -name '*.py')
	$(BIN)/owbp compile
	touch $@

.venv/installed-%: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --editable '.[$*]'
	touch $@ .venv/installed
