# Each target makes the virtual environment that it needs. Another Python: make test PYTHON=python3.13
PYTHON ?= python3
DEV = .venv/bin

.PHONY: demo browse test quick lint bench faults windows

demo: .venv-demo/ready
	@.venv-demo/bin/logrobot demo

browse: .venv-demo/ready
	@.venv-demo/bin/logrobot demo --browse

test: .venv/ready
	$(DEV)/pytest -q -n logical --dist worksteal

quick: .venv/ready
	$(DEV)/pytest -q -n logical --dist worksteal -m "not (browser or faults or slow)"

lint: .venv/ready
	$(DEV)/ruff check .
	$(DEV)/ruff format --check .
	$(DEV)/djlint --check --quiet templates
	$(DEV)/mypy
	$(DEV)/lint-imports

bench: .venv/ready
	$(DEV)/python -m tests.bench $(PARTS)

faults: .venv/ready
	$(DEV)/python -m tests.support.faults

windows: .venv/ready
	tests/windows/run

.venv-demo/ready: pyproject.toml constraints.txt
	@echo "Installing into .venv-demo; the first time takes a minute."
	@$(PYTHON) -m venv .venv-demo
	@.venv-demo/bin/pip install --quiet --disable-pip-version-check -c constraints.txt -e .
	@touch $@

.venv/ready: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(DEV)/pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	@touch $@
