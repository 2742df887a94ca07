name: Windows

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: windows-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version-file: .python-version
      - run: python installer/bootstrap.py test

  setup:
    runs-on: windows-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version-file: .python-version
      # NSIS's own download makes 32-bit setups only.
      - uses: msys2/setup-msys2@v2
        id: msys2
        with:
          msystem: MINGW64
          install: mingw-w64-x86_64-nsis
      - name: Freeze, and build the setup
        run: python installer/build.py
        env:
          MAKENSIS: ${{ steps.msys2.outputs.msys2-location }}\mingw64\bin\makensis.exe
      - name: Install, upgrade, try and uninstall
        run: |
          $setup = (Get-Item dist\Turnstock-*-setup.exe).FullName
          $folder = "$env:LOCALAPPDATA\Programs\Turnstock"
          foreach ($round in "install", "upgrade") {
            if ((Start-Process $setup /S -Wait -PassThru).ExitCode) { throw "The $round failed." }
            if (-not (Test-Path "$env:LOCALAPPDATA\Turnstock\Cache\simulation-*")) { throw "The $round compiled nothing." }
          }
          python installer/try_build.py $folder
          if ($LASTEXITCODE) { throw "The installed program failed." }
          Start-Process "$folder\uninstall.exe" /S -Wait
          if (Test-Path "$folder\_internal") { throw "The uninstaller left the program behind." }
      - uses: actions/upload-artifact@v4
        with:
          name: Turnstock-setup
          path: dist/Turnstock-*-setup.exe
          if-no-files-found: error
