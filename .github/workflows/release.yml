name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  archive:
    strategy:
      matrix:
        include:
          # A plugin needs a C library no older than the one that built it. This one has glibc 2.35.
          - { os: ubuntu-latest, container: "buildpack-deps:jammy" }
          - { os: macos-latest }
          - { os: windows-latest }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 60
    env:
      IDENTITY: ${{ vars.APPLE_IDENTITY }}
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - name: The tag must name this version
        shell: bash
        run: grep --fixed-strings --line-regexp "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - uses: ./.github/actions/rust
      - run: cargo test --locked --workspace
      - if: runner.os != 'macOS' || env.IDENTITY == ''
        run: cargo xtask dist
      - name: Sign and notarise
        if: runner.os == 'macOS' && env.IDENTITY != ''
        env:
          CERTIFICATE: ${{ secrets.APPLE_CERTIFICATE }}
          CERTIFICATE_PASSWORD: ${{ secrets.APPLE_CERTIFICATE_PASSWORD }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_PASSWORD: ${{ secrets.APPLE_PASSWORD }}
          APPLE_TEAM: ${{ secrets.APPLE_TEAM }}
        run: |
          keychain="$RUNNER_TEMP/signing.keychain-db" password="$(uuidgen)"
          security create-keychain -p "$password" "$keychain"
          security set-keychain-settings "$keychain"
          security unlock-keychain -p "$password" "$keychain"
          security list-keychains -d user -s "$keychain" login.keychain-db
          base64 --decode <<<"$CERTIFICATE" >"$RUNNER_TEMP/signing.p12"
          security import "$RUNNER_TEMP/signing.p12" -k "$keychain" -P "$CERTIFICATE_PASSWORD" -T /usr/bin/codesign
          security set-key-partition-list -S apple-tool:,apple: -k "$password" "$keychain" >/dev/null
          xcrun notarytool store-credentials gyre --apple-id "$APPLE_ID" --password "$APPLE_PASSWORD" --team-id "$APPLE_TEAM"
          cargo xtask dist --identity "$IDENTITY" --notarise gyre
      - uses: actions/upload-artifact@v4
        with:
          name: gyre-${{ runner.os }}
          if-no-files-found: error
          path: |
            target/dist/*.tar.gz
            target/dist/*.zip

  release:
    needs: archive
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: sha256sum gyre-* >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" gyre-* SHA256SUMS --verify-tag --title "Gyre ${GITHUB_REF_NAME#v}" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
