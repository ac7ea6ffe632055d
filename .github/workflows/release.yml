# Builds and tests a wheel on each platform. A tag such as v0.1.0 also publishes them.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  wheel:
    name: Build on ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: "3.11"
      - name: Build for glibc 2.17 and later
        if: runner.os == 'Linux'
        run: |
          pip install "maturin[zig]>=1.9.4,<2"
          maturin build --release --locked --zig --compatibility manylinux2014 --out dist
      - name: Build
        if: runner.os != 'Linux'
        run: |
          pip install "maturin>=1.9.4,<2"
          maturin build --release --locked --out dist
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: package-${{ matrix.runner }}
          path: dist/*.whl
          if-no-files-found: error

  test:
    name: Test on ${{ matrix.runner }} with Python ${{ matrix.python }}
    needs: wheel
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
        # One abi3 wheel serves them all.
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    env:
      PYTHONUTF8: "1"
    steps:
      - name: Keep the samples' line ends
        run: git config --global core.autocrlf false
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: "${{ matrix.python }}"
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: package-${{ matrix.runner }}
          path: dist
      - name: Test the wheel
        run: |
          pip install "$(ls dist/*.whl)[test]"
          pytest --numprocesses auto --dist worksteal

  source:
    name: Check the source, and build from the sdist
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: "3.11"
      - run: make test-core lint docs test-lowest
      - run: pip wheel --no-deps --wheel-dir build/from-sdist dist/*.tar.gz
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: package-sdist
          path: dist/*.tar.gz
          if-no-files-found: error
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: site
          path: build/site
          if-no-files-found: error

  publish:
    name: Publish
    if: github.event_name == 'push'
    needs: [test, source]
    runs-on: ubuntu-24.04
    environment: release
    permissions:
      id-token: write # The index trusts this workflow, so there is no token to store.
    steps:
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: package-*
          merge-multiple: true
          path: dist
      - name: Check that the tag names the version
        run: ls "dist/pfsp_rs-${GITHUB_REF_NAME#v}.tar.gz"
      - run: pipx run --spec "uv~=0.13.0" uv publish --trusted-publishing always dist/*
