PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
# Empty in a clone without symlinks, where the links in src/bedfast are small text files.
LINKED := $(wildcard src/bedfast/models/__init__.py)

.PHONY: demo test lint docs copied links

demo: $(if $(LINKED),.venv/.product,copied)
	$(BIN)/bedfast example oil-line --out demo
	$(BIN)/bedfast review demo/oil-line.toml --out demo

test: .venv/.dev
	$(BIN)/pytest -q -n 2

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict -p bedfast
	$(BIN)/lint-imports

docs: .venv/.dev
	$(BIN)/python -m scripts.manual

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/pip install -q -e .
	touch $@

# An editable install needs the links. A copy does not, but must be made again after every change.
copied: | .venv/pyvenv.cfg
	$(BIN)/pip install -q .
	rm -f .venv/.product .venv/.dev

.venv/.dev: pyproject.toml | links .venv/pyvenv.cfg
	$(BIN)/pip install -q -e ".[dev]"
	touch $@ .venv/.product

links:
	$(if $(LINKED),@:,$(error Working on bedfast needs symlinks, and this clone has none. Allow them (on Windows, \
	turn on Developer Mode), then run: git config core.symlinks true && git checkout -- src/bedfast))
