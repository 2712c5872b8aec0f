# Publishing does not wait for this workflow.
name: Windows and macOS

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
      - uses: astral-sh/setup-uv@v7
        with:
          python-version: "3.13"
      - run: uv sync --locked
      - name: The README's example
        run: tr -d '\r' < README.md | sed -n '/^```python$/,/^```$/p' | grep -v '^```' | uv run python -
      - run: uv run python -m lsemlib.book read --strict
      - run: uv run pytest
