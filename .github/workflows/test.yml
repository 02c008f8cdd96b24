name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: test-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    runs-on: ubuntu-latest
    # Set-up installs system packages only on Debian, so the tests run in a Debian 12 container.
    container: rust:1.95-bookworm
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v5
      - name: Let git read the checkout, which belongs to a user outside the container
        run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - name: Keep the tools that set-up builds
        uses: actions/cache@v5
        with:
          path: ~/.cache/ticklab/tools
          key: test-tools-${{ hashFiles('xtask/src/setup/tools.rs') }}
      - run: bash .ci/run
