name: Editor
description: Opens and closes the editor in both test hosts on macOS and Windows. On Linux, .ci/run does.
runs:
  using: composite
  steps:
    - if: runner.os == 'macOS'
      shell: bash
      run: cargo test --locked --workspace --test cocoa -- --ignored
    # The runner has only OpenGL 1.1, and a screen that is smaller than the editor.
    - if: runner.os == 'Windows'
      uses: f3d-app/install-mesa-windows-action@v1
      with:
        path: ${{ github.workspace }}\target\debug\deps
    - if: runner.os == 'Windows'
      shell: powershell
      run: Set-DisplayResolution -Width 1920 -Height 1080 -Force
    - if: runner.os == 'Windows'
      shell: bash
      run: cargo test --locked --workspace --test clap --test vst3 a_drawing_and_its_undo -- --ignored --test-threads 1
