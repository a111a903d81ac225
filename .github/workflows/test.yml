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
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json

      - name: Install the independent decoders and the SSH server
        if: runner.os == 'Linux'
        # Ubuntu's libheif has no codec of its own: each is a plugin.
        run: |
          sudo apt-get update
          sudo apt-get install -y libimage-exiftool-perl imagemagick libvips-tools libjpeg-turbo-progs libtiff-tools \
            libheif-examples libheif-plugin-x265 libheif-plugin-libde265 libheif-plugin-aomenc libheif-plugin-aomdec \
            libavif-bin libjxl-tools qpdf poppler-utils img2pdf acl attr mupdf-tools openssh-server
      - name: Install the independent decoders
        if: runner.os == 'macOS'
        run: brew install exiftool imagemagick

      - name: Test
        shell: bash
        run: dotnet dnx -y PowerShell@7.6.10 -- ./build.ps1 Test
      - name: Package
        shell: bash
        run: dotnet dnx -y PowerShell@7.6.10 -- ./build.ps1 Package

      - name: Check that Windows PowerShell 5.1 is refused
        if: runner.os == 'Windows'
        shell: powershell
        run: |
          try { Import-Module ./ImageFilters.psd1 -ErrorAction Stop } catch { $id = $_.FullyQualifiedErrorId }
          if ($id -notlike 'Modules_InsufficientPowerShellVersion*') { throw "Expected the manifest's refusal, but got '$id'." }
