name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  LSEMLIB_REQUIRE_DATA: "1"

jobs:
  test:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v7
      - uses: astral-sh/setup-uv@v7
        with:
          python-version: ${{ matrix.python }}
      - run: uv sync --locked
      - run: uv run ruff check .
      - run: uv run lint-imports
      - run: .ci/check-js
      - name: Download the data, which the tests themselves never do
        run: uv run python -m lsemlib.book data
      - run: uv run pytest --numprocesses auto
