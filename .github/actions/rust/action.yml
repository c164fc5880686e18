name: Rust
description: Installs the oldest Rust that Gyre promises to build with.
runs:
  using: composite
  steps:
    - name: Install rustup, which a container lacks
      shell: bash
      run: |
        if ! command -v rustup; then
          curl --proto '=https' --fail --silent --show-error https://sh.rustup.rs | sh -s -- -y --default-toolchain none
          echo "$HOME/.cargo/bin" >>"$GITHUB_PATH"
        fi
    - shell: bash
      run: |
        rustup toolchain install 1.95 --profile minimal --component clippy,rustfmt
        rustup default 1.95
    - if: runner.os == 'macOS'
      shell: bash
      run: rustup target add aarch64-apple-darwin x86_64-apple-darwin
