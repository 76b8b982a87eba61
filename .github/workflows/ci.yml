name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  # Nothing is built twice, so incremental state and debug information only cost time.
  CARGO_INCREMENTAL: 0
  CARGO_PROFILE_DEV_DEBUG: 0

defaults:
  run:
    shell: bash

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
        with:
          # The schema diff reads the snapshots of the base commit.
          fetch-depth: 0
          persist-credentials: false

      - name: Install Rust
        run: rustup toolchain install stable --profile minimal --component clippy,rustfmt && rustup default stable

      - name: Run the checks that need no outside data
        run: .ci/run --no-outside-data

      - name: Write the schema diff to the job summary
        if: ${{ !cancelled() }}
        env:
          BASE: ${{ github.event.pull_request.base.sha || github.event.before }}
        run: |
          # A branch's first push, or a forced one, has no base in this history.
          if git cat-file -e "$BASE^{commit}" 2>/dev/null; then
            cargo xtask diff --base "$BASE" --format summary >> "$GITHUB_STEP_SUMMARY"
            cargo xtask diff --base "$BASE" --format github
          else
            printf '## The schemas were not compared\n\nThis run has no base commit.\n' >> "$GITHUB_STEP_SUMMARY"
          fi

  # Without the official schemas, `check` can only hold the IFC modules to their own checksums.
  # This generates them again, and every system must arrive at the committed bytes.
  regen:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false

      - name: Install Rust
        run: rustup toolchain install stable --profile minimal --no-self-update && rustup default stable

      - name: Fetch the official schemas, and compare what they generate
        run: cargo xtask regen --fetch --check

  # `check` runs the tests on Linux.
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false

      - name: Install Rust
        run: rustup toolchain install stable --profile minimal --no-self-update && rustup default stable

      # Some tests run cargo offline.
      - run: cargo fetch --locked
      - run: cargo test --workspace --locked --no-fail-fast

  rust-version:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false

      - name: Install the Rust version that Cargo.toml states
        run: |
          version=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' Cargo.toml)
          rustup toolchain install "${version:?Cargo.toml has no rust-version}" --profile minimal --no-self-update
          rustup default "$version"

      - run: cargo check --workspace --all-features --all-targets --locked
      - run: cargo xtask regen

  wasm:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false

      - name: Install Rust
        run: rustup toolchain install stable --profile minimal --target wasm32-unknown-unknown && rustup default stable

      - run: cargo check --package ifc-schema-generated --package ifc-toolkit --all-features --target wasm32-unknown-unknown --locked
      - run: cargo build --release --package browser-example --target wasm32-unknown-unknown --locked
      - run: node examples/browser/check.mjs target/wasm32-unknown-unknown/release/browser_example.wasm

  # The action, as another repository uses it.
  action:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: ./
        with:
          files: schemas
