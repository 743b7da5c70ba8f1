PYTHON ?= python3
VENV ?= .venv
PORT ?= 8000
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
# Installing is also what compiles the translations.
INPUTS := pyproject.toml constraints.txt $(wildcard locale/*/LC_MESSAGES/*.po)
# Every process that the demo and the tests start would compile the source again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo serve test soak lint format wheel messages screenshots snapshot-api snapshot-backup

demo: $(VENV)/installed
	@exec $(BIN)/meantime demo --port $(PORT) $(ARGS)

serve: $(VENV)/installed
	@exec $(BIN)/meantime serve --port $(PORT) $(ARGS)

test: $(VENV)/installed-test
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

soak: $(VENV)/installed-test
	$(BIN)/python -m tests.faults.soak $(ARGS)

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-logo
	$(BIN)/mypy

format: $(VENV)/installed-dev
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

wheel: $(VENV)/installed-dev
	$(BIN)/python -m build --wheel

messages: $(VENV)/installed-dev
	$(BIN)/meantime makemessages --locale ru --no-location --no-obsolete --no-wrap \
		--ignore benchmarks --ignore tests

screenshots: $(VENV)/installed-test
	$(BIN)/python -m docs.screenshots

snapshot-api: $(VENV)/installed-test
	MEANTIME_TEST_REFRESH_SNAPSHOT=1 $(BIN)/pytest -q tests/release/test_openapi_snapshot.py

snapshot-backup: $(VENV)/installed-test
	$(BIN)/python -m tests.release.make_backup

$(VENV)/created:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"Meantime needs Python 3.11 or later. Name one: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	@touch $@

$(VENV)/installed: $(INPUTS) | $(VENV)/created
	@echo "Installing into $(VENV). The first time takes a minute or two."
	@$(INSTALL) --editable .
	@touch $@

$(VENV)/installed-%: $(INPUTS) | $(VENV)/created
	@echo "Installing into $(VENV), with the $* tools."
	@$(INSTALL) --editable '.[$*]'
	@touch $@ $(VENV)/installed $(VENV)/installed-test
