# The part that publishing the site and making a release have in common.
name: Build the site

on:
  workflow_call:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - name: Keep the tools that set-up builds
        uses: actions/cache@v5
        with:
          path: ~/.cache/ticklab/tools
          key: site-tools-${{ hashFiles('xtask/src/setup/tools.rs') }}
      - run: cargo xtask setup --site-only
      - run: cargo xtask firmware
      - run: trunk build --release
      - uses: actions/upload-artifact@v6
        with:
          name: site
          path: |
            dist
            target/firmware
          if-no-files-found: error
