# Every target does its own set-up: a virtual environment, the build, and Mesa if it is missing.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --editable
C_FILES := $(shell find csrc tests -name '*.[ch]')
INCLUDES = $(shell $(BIN)/python -c "import numpy, sysconfig; \
	print('-isystem', numpy.get_include(), '-isystem', sysconfig.get_path('include'))")

.PHONY: demo test test-all test-slow test-heavy test-platforms wheels cross-compile sanitize fuzz soak lint format gallery references pictures docs notebooks bench setup clean

demo: $(VENV)/.built
	@$(BIN)/npr info >/dev/null 2>&1 || $(BIN)/npr install-driver
	$(BIN)/python -c "import npr; npr.save(npr.comic(npr.samples.still_life(), size=1024), 'out/demo.png')"
	@echo "Wrote out/demo.png"

test: setup
	$(BIN)/python -m pytest -q -n auto -m "not slow"

test-all: test test-slow test-heavy

test-slow: setup
	$(BIN)/python -m pytest -q -n auto -m slow

test-heavy: setup $(VENV)/.heavy
	@command -v chromium >/dev/null || sh tools/apt_install.sh chromium
	@# Blender's exporters need its own Python to have NumPy.
	@blender -b --python-exit-code 1 --python-expr 'import numpy' >/dev/null 2>&1 \
		|| sh tools/apt_install.sh blender python3-numpy
	@command -v glslangValidator >/dev/null || sh tools/apt_install.sh glslang-tools
	@command -v gimp >/dev/null && command -v pdftoppm >/dev/null \
		|| sh tools/apt_install.sh gimp poppler-utils
	$(BIN)/python -m pytest -q -o addopts="-ra --import-mode=importlib" -o filterwarnings= tests/heavy

# Builds a second copy of the package, so the ordinary one is left as it is.
sanitize: setup
	CFLAGS="-g -fsanitize=address,undefined -fno-sanitize-recover=all" $(BIN)/python setup.py \
		--quiet build --build-base build/sanitize --build-lib build/sanitize/lib
	PYTHONPATH=$(CURDIR)/build/sanitize/lib ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1$(ASAN_MORE) \
		LD_PRELOAD="$$(cc -print-file-name=libasan.so) $$(cc -print-file-name=libstdc++.so)" \
		$(BIN)/python -m pytest -q --capture=sys -k "not level_off" $(or $(TESTS),tests)

# Ten minutes for each of our own parsers, under the sanitiser and a cap on memory.
fuzz:
	NPR_FUZZ_SECONDS=600 $(MAKE) sanitize TESTS=tests/io/test_fuzz.py ASAN_MORE=:hard_rss_limit_mb=3000

wheels: $(VENV)/.wheels
	$(BIN)/python tools/wheels.py

cross-compile: $(VENV)/.wheels
	$(BIN)/python tools/wheels.py --compile-only windows macos linux-aarch64

test-platforms: setup wheels
	$(BIN)/python -m pytest -q -n auto --dist loadfile -o addopts="-ra --import-mode=importlib" tests/platforms

soak: setup
	$(BIN)/python tools/soak.py

lint: $(VENV)/.built $(VENV)/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	@command -v glslangValidator >/dev/null || sh tools/apt_install.sh glslang-tools
	$(BIN)/python tools/check_shaders.py
	$(BIN)/clang-format --dry-run --Werror $(C_FILES)
	printf '%s\n' $(filter %.c,$(C_FILES)) | xargs -P 4 -I FILE $(BIN)/clang-tidy --quiet FILE -- \
		-std=c11 -DPy_LIMITED_API=0x030A0000 -D_POSIX_C_SOURCE=200809L \
		-Icsrc -Ishaders -isystem build/glad/include $(INCLUDES)

format: $(VENV)/.built $(VENV)/.installed
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .
	@$(BIN)/clang-format -i $(C_FILES)

gallery: setup
	$(BIN)/python tools/gallery.py

references: setup
	$(BIN)/python tools/reference_pictures.py

pictures: setup
	$(BIN)/python tools/doc_pictures.py

docs: $(VENV)/.built $(VENV)/.docs
	@sh tools/ensure_egl.sh $(BIN)/python
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build
	@echo "To read it: $(BIN)/python -m http.server --bind 127.0.0.1 --directory out/site"

notebooks: setup $(VENV)/.heavy
	$(BIN)/python tools/refresh_notebooks.py

bench: setup
	$(INSTALL) '.[dev,bench]'
	$(BIN)/python benchmarks/run.py

setup: $(VENV)/.built $(VENV)/.installed
	@sh tools/ensure_egl.sh $(BIN)/python

# Only what the library itself needs, so that `make demo` starts quickly.
$(VENV)/.bare: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --no-compile 'setuptools>=77' 'numpy>=2.0' 'glad2>=2.0.4' font-roboto
	$(INSTALL) . --no-compile --no-build-isolation --check-build-dependencies
	touch $@

# An extra may have to be built from source, with tools of its own, so pip isolates these.
$(VENV)/.installed: $(VENV)/.bare
	$(INSTALL) '.[dev]'
	touch $@

$(VENV)/.wheels: $(VENV)/.bare
	$(INSTALL) '.[wheels]'
	touch $@

$(VENV)/.docs: $(VENV)/.bare
	$(INSTALL) '.[docs]'
	touch $@

$(VENV)/.heavy: $(VENV)/.installed
	$(INSTALL) '.[dev,heavy-tests]'
	@# pyrender pins a PyOpenGL that is too old for MuJoCo, and runs well on a newer one.
	$(BIN)/python -m pip install --quiet --no-deps pyrender==0.1.45
	touch $@

$(VENV)/.built: $(VENV)/.bare setup.py csrc/building.py $(C_FILES) shaders/lib/layout.glsl
	$(BIN)/python setup.py --quiet build_ext --inplace
	touch $@

clean:
	rm -rf $(VENV) build dist out src/*.egg-info src/npr/*.so src/npr/_font
