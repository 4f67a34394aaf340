# Every target sets up what it needs inside the checkout. doc/contributing.rst lists them.
PYTHON ?= python3
# The Python of an existing Sage, for test-system and the peers of the benchmark.
SYSTEM_PYTHON ?= /usr/bin/python3

BIN := $(CURDIR)/.venv/bin
SYSTEM_BIN := $(CURDIR)/.venv-system/bin
KERNEL := sage_hqc/kernel
KERNEL_SOURCES := $(filter-out $(KERNEL)/binding/%,$(wildcard $(KERNEL)/*/*.cpp))
SOURCES := setup.py pyproject.toml $(wildcard $(KERNEL)/*/*pp)
WARNINGS := -std=c++17 -Wall -Wextra -Werror -Wno-psabi
# Each worker holds a whole Sage, so more than four only cost memory.
PYTEST := pytest --numprocesses=auto --maxprocesses=4 --dist=worksteal
export PIP_DISABLE_PIP_VERSION_CHECK := 1
# Idle BLAS threads spin, and take a core from the other workers.
test test-kernel test-system: export OPENBLAS_NUM_THREADS := 1

.PHONY: table test test-kernel sage notebook notebooks doc pictures lint sanitize dist test-system test-packages benchmark clean

table: .venv/installed
	@$(BIN)/sage-hqc show 4 3 && echo && $(BIN)/sage-hqc table

test: .venv/tools
	$(BIN)/$(PYTEST) -m "not kernel"
	$(BIN)/python scripts/run_doctests.py

test-kernel: .venv/tools
	$(BIN)/$(PYTEST) -m kernel

sage: .venv/installed
	@PATH="$(BIN):$$PATH" SAGE_STARTUP_FILE=$(CURDIR)/scripts/sage_globals.py $(BIN)/sage

notebook: .venv/jupyter
	JUPYTER_PATH=$(CURDIR)/scripts $(BIN)/jupyter-lab notebooks $(if $(filter 0,$(shell id -u)),--allow-root)

notebooks: .venv/tools
	JUPYTER_PATH=$(CURDIR)/scripts $(BIN)/jupyter-execute --inplace notebooks/*.ipynb

doc: .venv/tools
	$(BIN)/sphinx-build -q -W --keep-going doc build/html

pictures: .venv/installed
	$(BIN)/python scripts/draw_pictures.py

benchmark: .venv/tools
	$(BIN)/python benchmarks/run.py --peer-python $(SYSTEM_PYTHON) \
	    $(addprefix --peers ,$(PEERS)) $(addprefix --codes ,$(CODES)) $(ONLY)

lint: .venv/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $(KERNEL)/*/*pp tests/kernel/*pp
	$(CXX) $(WARNINGS) -fsyntax-only -I$(KERNEL) $(KERNEL)/binding/*.cpp \
	    -isystem "$$($(BIN)/python -c 'import sysconfig; print(sysconfig.get_path("include"))')"

sanitize: build/sanitize/address,undefined build/sanitize/thread
	build/sanitize/address,undefined
	setarch -R build/sanitize/thread

build/sanitize/%: $(wildcard tests/kernel/*pp) $(SOURCES)
	mkdir -p $(@D)
	$(CXX) $(WARNINGS) -O1 -g1 -pthread -fsanitize=$* -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS \
	    -I$(KERNEL) tests/kernel/*.cpp $(KERNEL_SOURCES) -o $@

dist: dist/built

dist/built: .venv/tools $(shell find sage_hqc -name '*.py')
	rm -rf dist
	$(BIN)/python -m build --quiet
	touch $@

test-packages: dist/built
	PYTHON=$(PYTHON) scripts/check_packages.sh

# In an environment, Debian's Sage would look for GAP's files under that.
test-system: .venv-system/installed
	export SAGE_LOCAL="$$($(SYSTEM_PYTHON) -c 'import sys; print(sys.prefix)')" && \
	    $(SYSTEM_BIN)/$(PYTEST) -m "not kernel" && $(SYSTEM_BIN)/python scripts/run_doctests.py

.venv/installed: $(SOURCES)
	@test -x $(BIN)/python || $(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
	    "The Sage that make installs needs Python 3.11 or later: run make PYTHON=python3.11")'
	@test -x $(BIN)/python || { echo "Making the environment .venv"; $(PYTHON) -m venv .venv; }
	@test -x $(BIN)/sage || echo "Installing Sage into it: about 3 GB and a few minutes, this once"
	@echo "Compiling and installing sage-hqc"
	@$(BIN)/python -m pip install --quiet --editable '.[passagemath]'
	@touch $@

# Installing by name takes the extras of the installed package, without building it again.
.venv/tools: .venv/installed
	$(BIN)/python -m pip install --quiet 'sage-hqc[decoding,test,dev]'
	touch $@

.venv/jupyter: .venv/installed
	$(BIN)/python -m pip install --quiet jupyterlab
	touch $@

# The wheel that was built for passagemath, beside an existing Sage. That Sage was compiled
# against its own NumPy and SciPy, so pip may not bring newer ones.
.venv-system/installed: dist/built
	test -x $(SYSTEM_BIN)/python || $(SYSTEM_PYTHON) -m venv --system-site-packages .venv-system
	$(SYSTEM_BIN)/python -m pip list --format=freeze | grep -iE '^(numpy|scipy|matplotlib)==' > .venv-system/keep.txt
	$(SYSTEM_BIN)/python -m pip install --quiet --force-reinstall --no-deps dist/*.whl
	$(SYSTEM_BIN)/python -m pip install --quiet -c .venv-system/keep.txt "$$(ls dist/*.whl)[decoding,test]"
	touch $@

clean:
	rm -rf .venv .venv-system build dist *.egg-info $(KERNEL)/*.so
