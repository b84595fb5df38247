name: Test and build
on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

jobs:
  linux:
    runs-on: ubuntu-latest
    # The program needs at least the C library that it was built with, so an older system serves more users.
    container: debian:12
    steps:
      - run: apt-get update && apt-get install --yes --no-install-recommends python3 python3-venv fonts-dejavu-core
      - uses: actions/checkout@v4
      - run: python3 scripts/check.py
      - if: github.ref_type == 'tag' || github.event_name == 'workflow_dispatch'
        run: python3 scripts/build.py
      - uses: actions/upload-artifact@v4
        with:
          name: ninefold-linux
          path: dist/ninefold*.*
          if-no-files-found: ignore

  windows:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python scripts/check.py
      - if: github.ref_type == 'tag' || github.event_name == 'workflow_dispatch'
        run: |
          choco install nsis --yes
          $env:Path += ";${env:ProgramFiles(x86)}\NSIS"
          python scripts/build.py
      - uses: actions/upload-artifact@v4
        with:
          name: ninefold-windows
          path: dist/ninefold*.*
          if-no-files-found: ignore
