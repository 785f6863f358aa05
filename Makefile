PYTHON ?= python3
VENV ?= .venv
PROBLEM ?= pods
STUDY ?= selectors
ARGS ?=

BIN := $(VENV)/bin
READY := $(VENV)/.installed

.PHONY: install evaluate train study ui test quick compiled lint

install: $(READY)

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@

evaluate: $(READY)
	$(BIN)/lto evaluate problem=$(PROBLEM) $(ARGS)

train: $(READY)
	$(BIN)/lto train problem=$(PROBLEM) $(ARGS)

study: $(READY)
	$(BIN)/python -m experiments $(PROBLEM)/$(STUDY) $(ARGS)

ui: $(READY)
	$(BIN)/lto ui $(ARGS)

# Many tests wait for servers and signals, so it takes three processes to fill two cores.
test: compiled
	$(BIN)/pytest --numprocesses=3 --dist=worksteal $(ARGS)

quick: compiled
	$(BIN)/pytest --numprocesses=2 --dist=worksteal -m 'not slow' $(ARGS)

# Otherwise each test process would compile the kernels for itself, and where Python writes no
# bytecode, each command that a test starts would compile our source.
compiled: $(READY)
	$(BIN)/python -m compileall -q lto experiments
	$(BIN)/python -m tests.support.compile_kernels

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict lto examples
	$(BIN)/mypy --strict --package experiments
	$(BIN)/lint-imports --no-cache
