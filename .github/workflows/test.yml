name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A plugin needs a C library no older than the one that built it. This one has glibc 2.35.
          - { os: ubuntu-latest, container: "buildpack-deps:jammy" }
          - { os: macos-latest }
          - { os: windows-latest }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 90
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: ./.github/actions/rust
      - run: cargo xtask test
      - uses: ./.github/actions/editor
      - run: cargo xtask dist
      - uses: actions/upload-artifact@v4
        with:
          name: gyre-${{ runner.os }}
          path: |
            target/dist/*.tar.gz
            target/dist/*.zip

  # Debian 12 has the versions of the DAWs and of IEM's plugins that these tests were written against.
  hosts:
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: rustup component add clippy rustfmt
      - run: .ci/run
