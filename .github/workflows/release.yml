name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  # The site and the firmware are the same on every system, so they are built once.
  site:
    uses: ./.github/workflows/site.yml

  archive:
    needs: site
    strategy:
      matrix:
        # The older Ubuntu gives a command that also runs where the C library is older.
        os: [ubuntu-22.04, macos-latest, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - name: Keep the lessons' line endings as they are on Windows too
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v7
        with:
          name: site
      - run: cargo xtask archive
      - name: Check that the command runs, and that it holds the firmware
        run: target/release/ticklab image cooperative --board pico -o target/trial.uf2
        shell: bash
      - uses: actions/upload-artifact@v6
        with:
          name: archive-${{ matrix.os }}
          path: target/ticklab-*.tar.gz
          if-no-files-found: error

  publish:
    needs: archive
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          pattern: archive-*
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" ticklab-*.tar.gz --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
