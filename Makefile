# Every target sets up what it needs in .venv. Only Python 3.11 or later and make are assumed.
PYTHON ?= python3
SHARED ?= $(wildcard ../shared)
TASKS ?= $(SHARED)/ipc
BIN := .venv/bin
PYTEST := $(BIN)/pytest -q -n auto --dist worksteal $(if $(SHARED),--shared=$(SHARED))
PICNIC := examples/picnic/domain.pddl examples/picnic/problem.pddl

.PHONY: demo test test-slow lint benchmark clean bytecode

demo: .venv/installed
	$(BIN)/topq-compile --loopless examples/picnic/plan.txt $(PICNIC) -o out/demo
	@echo
	$(BIN)/topq check -q 4 examples/picnic/complete $(PICNIC)
	@echo
	$(BIN)/topq check -q 4 examples/picnic/incomplete $(PICNIC); test $$? -eq 1

test: .venv/installed-test bytecode
	$(PYTEST) -m "not slow"

test-slow: .venv/installed-test bytecode
	$(PYTEST) -m slow

lint: .venv/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy --strict compiler
	$(BIN)/mypy --strict benchmarks examples

benchmark: .venv/installed-bench bytecode
	$(BIN)/python benchmarks/run.py $(TASKS) $(ARGS)

# As in an installed package. Where Python may not write it, each start would compile topq again.
bytecode: | $(BIN)/python
	$(BIN)/python -m compileall -q compiler grammars templates

clean:
	rm -rf .venv out build dist *.egg-info

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e '.[$*]'
	touch $@
