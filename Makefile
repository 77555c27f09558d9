PYTHON ?= $(shell python3.11 --version >/dev/null 2>&1 && echo python3.11 || echo python3)
BIN := .venv/bin
INSTALLED := .venv/installed
TOOLS := .venv/tools-installed
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: build release test tools lint

# The outputs are committed, so DVC would skip every stage of a fresh clone. The gate's pages are
# not, and show whether the pipeline has run here.
build: $(INSTALLED)
	@$(BIN)/potres build $(if $(wildcard build/data_docs/core/index.html),,--force)

# What a pushed tag publishes, in dist/: the core edition and the open Europe edition.
release: build
	$(BIN)/potres build --edition europe
	$(BIN)/potres check --edition europe
	$(BIN)/potres release --edition core
	$(BIN)/potres release --edition europe

# The two workers have a core each, so more threads would only wait for each other.
test: lint
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadgroup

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
