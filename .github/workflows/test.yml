name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    name: LilyPond ${{ matrix.lilypond }} on ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        lilypond: [2.24.4, 2.26.0]
        include:
          - os: ubuntu-latest
            archive: linux-x86_64.tar.gz
          - os: windows-latest
            archive: mingw-x86_64.zip
          # LilyPond 2.24 has no build for Apple's processors, and runs under Rosetta.
          - os: macos-latest
            lilypond: 2.24.4
            archive: darwin-x86_64.tar.gz
          - os: macos-latest
            lilypond: 2.26.0
            archive: darwin-arm64.tar.gz

    # The runners come with Git and Chrome.
    steps:
      - uses: actions/checkout@v4

      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm

      - name: Install LilyPond
        env:
          VERSION: ${{ matrix.lilypond }}
          ARCHIVE: lilypond-${{ matrix.lilypond }}-${{ matrix.archive }}
        working-directory: ${{ runner.temp }}
        run: |
          curl --fail --location --retry 3 --remote-name \
            "https://gitlab.com/lilypond/lilypond/-/releases/v$VERSION/downloads/$ARCHIVE"
          case "$ARCHIVE" in
            *.zip) 7z x "$ARCHIVE" ;;
            *) tar -xzf "$ARCHIVE" ;;
          esac
          echo "$RUNNER_TEMP/lilypond-$VERSION/bin" >> "$GITHUB_PATH"

      # On Linux and macOS, npm test installs it.
      - name: Install Poppler
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          & "$env:CONDA\Scripts\conda.exe" create --yes --prefix "$env:RUNNER_TEMP\poppler" --override-channels --channel conda-forge poppler
          Add-Content $env:GITHUB_PATH "$env:RUNNER_TEMP\poppler\Library\bin"

      - run: npm ci --ignore-scripts --no-audit --no-fund

      - name: Test
        if: runner.os != 'Windows'
        run: npm test

      # Git's Bash would put its own pdftotext before Poppler's.
      - name: Test on Windows
        if: runner.os == 'Windows'
        shell: pwsh
        run: npm test
