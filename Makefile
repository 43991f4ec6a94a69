# Paths stay relative, so that the checkout's own path may have spaces.
PYTHON ?= python3
VENV = .venv/bin/python
# Hundreds of short processes would each compile the same modules.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: quick test lint floors lab setup

# Pass more config as in: make quick CONFIG="require_data=true seed=1"
quick: setup
	@PATH="$$PWD/.venv/bin:$$PATH" $(VENV) -m snakemake --cores all --logger hdcoint --config scale=quick $(CONFIG)

test: lint
	$(VENV) -m pytest -n auto --maxprocesses 4 --dist worksteal

lint: setup
	$(VENV) -m ruff check .
	$(VENV) -m ruff format --check .
	$(VENV) -m mypy
	.venv/bin/lint-imports

# The tests with the oldest release of each dependency that pyproject.toml allows. Those have wheels for Python 3.11.
# The Slurm plugin is left out: no test here uses it, and it asks for a recent NumPy and pandas.
floors:
	$(PYTHON) -m venv --clear .venv-floors
	.venv-floors/bin/python -m pip install --quiet uv  # pip takes many minutes to resolve old releases
	.venv-floors/bin/uv pip install --quiet --python .venv-floors -e ".[dev]" \
	$$(sed -nE '/slurm/d; s/^    "([a-z0-9-]+)>=([0-9.]+).*/\1==\2/p' pyproject.toml)
	NUMBA_CACHE_DIR="$$PWD/.venv-floors/numba" .venv-floors/bin/python -m pytest -n auto --maxprocesses 4 --dist worksteal $(FLAGS)

lab: setup
	PATH="$$PWD/.venv/bin:$$PATH" $(VENV) -m jupyterlab notebooks/tutorial.ipynb --ServerApp.root_dir=. $(FLAGS)

setup: .venv/installed

# The copy of the requirements is compared by content, so that a checkout alone reinstalls nothing.
.venv/installed: envs/requirements.txt pyproject.toml
	@cat $^ | cmp -s - $@ || $(MAKE) --no-print-directory .install
	@cat $^ > $@

.PHONY: .install
.install:
	@$(if $(wildcard $(VENV)),$(VENV),$(PYTHON)) -c 'import sys; sys.exit(None if (3, 11) <= sys.version_info[:2] <= (3, 14) else \
	"The workflow needs Python 3.11 to 3.14, and this is %d.%d. Some of its packages have no wheels for others. " % sys.version_info[:2] \
	+ "$(if $(wildcard $(VENV)),Remove .venv. )Name one as in: make PYTHON=python3.13")'
	test -x $(VENV) || $(PYTHON) -m venv .venv
	$(VENV) -m pip install --quiet --no-deps -r envs/requirements.txt
	$(VENV) -m pip install --quiet --no-deps --no-build-isolation -e .
	@echo "Compiling the simulations' loops, so that the first jobs need not each do it"
	@$(VENV) -c 'import hdcoint; hdcoint.run_experiment({"grid": {"N": 3, "T": 99}, "process": {"gamma": [0.5]}, "reps": 1, \
	"tests": [{"method": name} for name in ("bykhovskaya_gorin", "johansen", "robust_test")]}, progress=False)'
