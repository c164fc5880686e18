use crate::assert_refused;
use gyre_formats::{PendingFile, Preset, eq, write_atomically};
use std::fs::{self, File};
use std::io::Write;

#[test]
fn an_abandoned_file_leaves_the_old_one_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("take.wav");
    write_atomically(&path, b"old").unwrap();
    PendingFile::create(&path).unwrap().file().write_all(b"half").unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    write_atomically(&path, b"new").unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"new");
}

#[cfg(unix)]
#[test]
fn a_written_file_is_like_any_other_and_keeps_its_links() {
    let folder = tempfile::tempdir().unwrap();
    let [plain, atomic, link] = ["plain", "atomic", "link"].map(|name| folder.path().join(name));
    fs::write(&plain, "").unwrap();
    write_atomically(&atomic, b"").unwrap();
    assert_eq!(plain.metadata().unwrap().permissions(), atomic.metadata().unwrap().permissions());
    std::os::unix::fs::symlink(&plain, &link).unwrap();
    write_atomically(&link, b"through").unwrap();
    assert_eq!(fs::read(&plain).unwrap(), b"through");
}

#[cfg(windows)]
#[test]
fn a_file_that_another_program_has_open_is_refused_and_kept() {
    use std::os::windows::fs::OpenOptionsExt;
    const SHARE_READ: u32 = 1;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("take.wav");
    fs::write(&path, b"old").unwrap();
    let begun_before = PendingFile::holding(&path, b"new").unwrap();
    let player = File::options().read(true).share_mode(SHARE_READ).open(&path).unwrap();
    assert_refused(PendingFile::create(&path), &["take.wav", "another program"]);
    assert_refused(begun_before.commit(), &["take.wav", "another program"]);
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    drop(player);
    write_atomically(&path, b"new").unwrap();
}

#[test]
fn a_long_path_in_any_script_is_written() {
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join("Mes créations 音楽").join("deep".repeat(50));
    fs::create_dir_all(&folder).unwrap();
    let path = folder.join("prise 渦 ".repeat(10) + ".wav");
    for contents in [b"old", b"new"] {
        write_atomically(&path, contents).unwrap();
        assert_eq!(fs::read(&path).unwrap(), contents);
    }
}

#[test]
fn errors_name_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("room.txt");
    fs::write(&path, "40 1\n50 x").unwrap();
    assert_refused(eq::read(&path), &["room.txt, line 2"]);
    assert_refused(eq::read(&folder.path().join("rom.txt")), &["rom.txt", "mean \"room.txt\""]);
    assert_refused(eq::read(folder.path()), &["folder"]);
    assert_refused(
        write_atomically(&folder.path().join("no/a.txt"), b""),
        &["a.txt", "does not exist"],
    );
    File::create(&path).unwrap().set_len(9 << 20).unwrap();
    assert_refused(Preset::read(&path), &["room.txt", "8 MiB"]);
}
