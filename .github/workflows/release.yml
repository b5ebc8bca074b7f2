name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: write

jobs:
  build:
    strategy:
      matrix:
        include:
          - { runner: ubuntu-22.04, name: linux-x86_64 }
          - { runner: macos-latest, name: macos-arm64 }
          - { runner: windows-latest, name: windows-x86_64 }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: cargo test --locked
      - run: cargo build --release --locked
      - name: Pack
        run: |
          mkdir -p dist canard
          cp -r README.md LICENSE assets/LICENSE-DejaVu docs canard/
          if [ "$RUNNER_OS" = Windows ]; then
            cp target/release/canard.exe canard/
            7z a "dist/canard-${{ matrix.name }}.zip" canard
          else
            cp target/release/canard canard/
            tar czf "dist/canard-${{ matrix.name }}.tar.gz" canard
          fi
          if [ "$RUNNER_OS" = Linux ]; then
            packaging/deb
            cp target/*.deb dist/
          fi
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: dist

  publish:
    needs: build
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes ./*
        env:
          GH_TOKEN: ${{ github.token }}
