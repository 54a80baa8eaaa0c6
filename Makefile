PYTHON ?= python3
BIN := .venv/bin
EXAMPLES := $(wildcard configs/*.yaml)
DOCS_STUDY := docs/figures.yaml

.PHONY: report examples test lint check baselines benchmark pictures messages

report: .venv/.runtime  ## Build the example study into output/materials
	$(BIN)/imagewg-report build configs/materials.yaml

examples: .venv/.runtime  ## Build every study in configs/
	for spec in $(EXAMPLES); do $(BIN)/imagewg-report build $$spec || exit; done

test: .venv/.dev  ## Run the tests
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: .venv/.dev  ## ruff on all code, mypy and the layers' check on the source
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

check: .venv/.runtime  ## Compare the examples with their baselines, and the docs with their study
	$(BIN)/imagewg-report check $(EXAMPLES) $(DOCS_STUDY)

baselines: .venv/.runtime  ## Accept today's values into the baselines and the docs
	$(BIN)/imagewg-report check --update $(EXAMPLES) $(DOCS_STUDY)

benchmark: .venv/.runtime  ## Time the pipeline against its yardsticks
	$(BIN)/python benchmarks/pipeline.py

pictures: .venv/.runtime  ## Redraw the pictures in the README and the docs; needs Poppler
	$(BIN)/python docs/pictures.py

messages: .venv/.runtime  ## Extract the report's messages, and merge them into each language's catalogue
	mkdir -p build
	$(BIN)/pybabel --quiet extract --mapping-file pyproject.toml --sort-by-file --no-location --project imagewg-report --output-file build/messages.pot .
	for po in imagewg_report/locale/*.po; do \
	  $(BIN)/pybabel --quiet update --input-file build/messages.pot --output-file $$po --locale $$(basename $$po .po | tr - _) \
	    --no-wrap --no-fuzzy-matching --ignore-obsolete --ignore-pot-creation-date || exit; \
	done

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.runtime: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/.runtime
