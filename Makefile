PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed
STUBS := .venv/stubs/installed

DAYS ?= 365
SEED ?= 1

.PHONY: setup sim test lint mpy soak heap deploy test-rp2040 bench clean

setup: $(INSTALLED)

$(INSTALLED): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Istiwa needs Python 3.11 or newer: make PYTHON=python3.12 ...")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

$(STUBS): $(INSTALLED)
	rm -rf .venv/stubs
	$(BIN)/pip install --quiet --disable-pip-version-check --target .venv/stubs/esp32 'micropython-esp32-stubs==1.29.*'
	$(BIN)/pip install --quiet --disable-pip-version-check --target .venv/stubs/rp2 'micropython-rp2-rpi-pico-w-stubs==1.29.*'
	touch $@

sim: setup
	$(BIN)/istiwa sim $(if $(BOARD),--board '$(BOARD)') $(ARGS)

# Beside other workers, the threads of numpy's algebra would spend their time waiting for each other.
test: setup
	@$(BIN)/python -c 'from istiwa_tools.sim.interpreter import micropython_path; print(micropython_path())'
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses auto --dist worksteal $(ARGS)

lint: $(STUBS)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/python .ci/check_types.py

mpy: setup
	$(BIN)/istiwa build --board esp32-p10 --out build/esp32-p10
	$(BIN)/istiwa build --board picow-p10 --out build/picow-p10

soak: setup
	$(BIN)/python -m istiwa_tools.sim.soak --days $(DAYS) --seed $(SEED) $(ARGS)

heap: setup
	PYTHONPATH=host_tests $(BIN)/python -m heap $(BOARD) $(ARGS)

deploy: setup
	$(BIN)/istiwa deploy $(if $(BOARD),--board "$(BOARD)") $(if $(PORT),--port "$(PORT)") \
		$(if $(PLACE),--place "$(PLACE)") $(if $(SETTINGS),--settings "$(SETTINGS)") $(ARGS)

test-rp2040: setup
	UF2='$(UF2)' $(BIN)/pytest -m rp2040 host_tests/rp2040 $(ARGS)

bench: setup
	UF2='$(UF2)' $(BIN)/python host_tests/bench/run.py $(ARGS)

clean:
	rm -rf .venv build dist
