PYTHON ?= $(shell python3.11 --version >/dev/null 2>&1 && echo python3.11 || echo python3)
BIN := .venv/bin
INSTALLED := .venv/installed
TOOLS := .venv/tools-installed
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: build test tools lint

build: $(INSTALLED)
	$(BIN)/potres build

test: lint
	$(BIN)/pytest -n 2 --dist loadgroup

# The extras, and what the tests need.
tools: $(TOOLS)

lint: $(TOOLS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/sqlfluff lint --processes 2 pipelines/sql

# pip compiles one file at a time, and the libraries' own tests too.
define install
	$(BIN)/pip install --quiet --no-deps --no-compile --requirement $(1)
	$(BIN)/python -m compileall -qq -j 0 -x '/tests?/|/plotly/.*/' .venv/lib || true
endef

$(INSTALLED): requirements.lock pyproject.toml
	$(PYTHON) -m venv .venv
	$(call install,requirements.lock)
	$(BIN)/pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

$(TOOLS): requirements-dev.lock $(INSTALLED)
	$(call install,requirements-dev.lock)
	touch $@
