//! A Windows binary may need only what Windows comes with.

use anyhow::{Result, ensure};
use std::path::Path;

/// As of Windows 10, beside its `api-ms-win-core` sets. No compiler's runtime belongs here.
const SYSTEM_LIBRARIES: &str = "advapi32 bcrypt bcryptprimitives combase comctl32 dwmapi gdi32 \
    imm32 kernel32 msvcrt ntdll ole32 oleaut32 opengl32 propsys rpcrt4 shell32 shlwapi user32 \
    userenv ws2_32";

pub fn check(binary: &Path) -> Result<()> {
    let bytes = std::fs::read(binary)?;
    let mut foreign = goblin::pe::PE::parse(&bytes)?.libraries;
    foreign.retain(|library| !comes_with_windows(library));
    ensure!(foreign.is_empty(), "{} needs {}", binary.display(), foreign.join(", "));
    Ok(())
}

fn comes_with_windows(library: &str) -> bool {
    let library = library.to_lowercase();
    let name = library.trim_end_matches(".dll");
    name.starts_with("api-ms-win-core-") || SYSTEM_LIBRARIES.split(' ').any(|known| known == name)
}

#[test]
fn a_compilers_runtime_is_refused() {
    assert!(comes_with_windows("KERNEL32.dll"));
    for runtime in ["VCRUNTIME140.dll", "libgcc_s_seh-1.dll", "libwinpthread-1.dll"] {
        assert!(!comes_with_windows(runtime));
    }
}
