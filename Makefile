PYTHON ?= python3
BIN := .venv/bin
PYTEST := pytest --numprocesses auto --maxprocesses 4 --dist worksteal
SOURCES := $(shell find rust -name '*.rs' -o -name Cargo.toml) Cargo.toml Cargo.lock
export PYO3_PYTHON := $(abspath $(BIN)/python)

.PHONY: demo test test-core test-python test-lowest lint lint-core lint-python
.PHONY: docs notebooks install packages manylinux

demo: install
	$(BIN)/pfsp solve ta051

test: test-core test-python

test-python: install
	$(BIN)/$(PYTEST)

test-core:
	cargo test --locked -p pfsp-core

# Tests the wheel with each dependency at its lower bound, and all that they need at the newest.
# Then it pairs the old statistics libraries with new numerical ones, as an upgrade may.
test-lowest: packages
	$(PYTHON) -m venv --clear build/lowest
	sed -nE 's/^ *"([a-z-]+)>=([0-9.]+).*/\1==\2/p' pyproject.toml > build/lowest.txt
	build/lowest/bin/pip install --quiet --constraint build/lowest.txt "$$(ls dist/*.whl)[test]"
	build/lowest/bin/$(PYTEST)
	build/lowest/bin/pip install --quiet --upgrade numpy pandas scipy
	build/lowest/bin/$(PYTEST) tests/stats tests/plot tests/report

lint: lint-core lint-python

# The bindings need an interpreter, but nothing that is installed in it.
lint-core: | .venv/pyvenv.cfg
	cargo fmt --check
	cargo clippy --locked --workspace --all-targets -- -D warnings

lint-python: install
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml
	$(BIN)/zizmor --quiet --offline --strict-collection .github/workflows
	$(BIN)/check-jsonschema --builtin-schema vendor.citation-file-format CITATION.cff

# Builds the site into build/site. A broken link is an error.
docs: install
	rm -rf build/site
	$(BIN)/sphinx-build --quiet --fail-on-warning --conf-dir docs . build/site

# Runs the notebooks, and stores their outputs.
notebooks: install
	$(BIN)/python -m tests.test_notebooks

# Builds the sdist and a wheel, runs the wheel from another folder, and looks for the page's files.
packages: install
	rm -rf dist
	$(BIN)/maturin sdist --out dist
	$(BIN)/maturin build --release --interpreter $(PYO3_PYTHON) --out dist
	$(BIN)/pip install --quiet --no-deps --target dist/installed dist/*.whl
	cd dist/installed && $(PYO3_PYTHON) -c "import pfsp_rs.cli as cli; \
		assert 'installed' in cli.__file__; cli.main(['solve', 'ta051', '--algorithm', 'troa'])"
	diff -rq -x __pycache__ python/pfsp_rs/app dist/installed/pfsp_rs/app

# Builds a wheel for glibc 2.17 and later, and runs it with nothing on the path but itself.
manylinux: install
	rm -rf build/manylinux
	$(BIN)/pip install --quiet ziglang
	PATH="$(abspath $(BIN)):$$PATH" maturin build --release --locked --zig \
		--compatibility manylinux2014 --out build/manylinux
	$(PYTHON) -m venv build/manylinux/venv
	cd build/manylinux && export PATH="$$PWD/venv/bin" && pip install --quiet --only-binary :all: *.whl \
		&& pfsp solve ../../examples/orders.xlsx --out plan.xlsx --out plan.png \
		&& pfsp bench ta011-ta013 --algorithm neh,troa --runs 2 --iterations 2 --workers 2 \
		&& pfsp report study

install: .venv/installed

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml $(SOURCES) | .venv/pyvenv.cfg
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@
