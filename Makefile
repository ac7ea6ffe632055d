PYTHON ?= python3
BIN := .venv/bin
SOURCES := $(shell find rust -name '*.rs' -o -name Cargo.toml) Cargo.toml Cargo.lock
export PYO3_PYTHON := $(abspath $(BIN)/python)

.PHONY: demo test test-core lint install packages

demo: install
	$(BIN)/pfsp solve ta051

test: install test-core
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

test-core:
	cargo test --locked -p pfsp-core

lint: install
	cargo fmt --check
	cargo clippy --locked --workspace --all-targets -- -D warnings
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# Builds the sdist and a wheel, and runs the wheel from another folder.
packages: install
	rm -rf dist
	$(BIN)/maturin sdist --out dist
	$(BIN)/maturin build --release --interpreter $(PYO3_PYTHON) --out dist
	$(BIN)/pip install --quiet --no-deps --target dist/installed dist/*.whl
	cd dist/installed && $(PYO3_PYTHON) -c "import pfsp_rs.cli as cli; \
		assert 'installed' in cli.__file__; cli.main(['solve', 'ta051', '--algorithm', 'troa'])"

install: .venv/installed

.venv/installed: pyproject.toml $(SOURCES)
	test -d .venv || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@
