//! Writing files so that they appear whole or not at all.

use crate::Error;
use crate::input::folder_of;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::{Builder, NamedTempFile};

const HELD_ELSEWHERE: &str =
    "it is open in another program; close it there, or choose another name";

/// Replaces the file at `path` with `bytes`. On any failure, what was there stays.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    PendingFile::holding(path, bytes)?.commit()
}

/// A file that is written beside its destination and takes its place on [`Self::commit`].
///
/// Dropped before that, it leaves nothing behind.
#[derive(Debug)]
pub struct PendingFile {
    draft: NamedTempFile,
    destination: PathBuf,
}

impl PendingFile {
    /// Starts an empty file. It fails now, not after the work, if `path` cannot be replaced.
    pub fn create(path: &Path) -> Result<Self, Error> {
        let refuse = |cause: &str| Err(Error::new(cause).in_file(path));
        let existing = fs::metadata(path).ok();
        match &existing {
            Some(old) if old.is_dir() => return refuse("it is a folder, not a file"),
            Some(old) if !old.is_file() => return refuse("it is a device or a pipe, not a file"),
            Some(old) if old.permissions().readonly() => return refuse("it is read-only"),
            None if !folder_of(path).is_dir() => return refuse("its folder does not exist"),
            Some(_) if is_held_elsewhere(path) => return refuse(HELD_ELSEWHERE),
            _ => {}
        }
        // Renaming over a link would cut it.
        let linked = path.is_symlink().then(|| fs::canonicalize(path).ok()).flatten();
        let destination = linked.or_else(|| in_long_form(path)).unwrap_or_else(|| path.to_owned());
        // Opened by hand, since a temporary file would be private to its owner.
        let draft = Builder::new()
            .prefix(".gyre-")
            .suffix(".part")
            .make_in(folder_of(&destination), |draft| File::create_new(draft))
            .map_err(|error| unwritable(path, &error))?;
        if let Some(old) = existing {
            // Some file systems have no permissions, and the contents matter more.
            draft.as_file().set_permissions(old.permissions()).ok();
        }
        Ok(Self { draft, destination })
    }

    /// Starts a file with these contents.
    pub fn holding(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        let pending = Self::create(path)?;
        pending.file().write_all(bytes).map_err(|error| unwritable(path, &error))?;
        Ok(pending)
    }

    /// The file to write to.
    pub fn file(&self) -> &File {
        self.draft.as_file()
    }

    /// Puts the file in its place.
    pub fn commit(self) -> Result<(), Error> {
        let Self { draft, destination } = self;
        (draft.as_file().sync_all())
            .and_then(|()| Ok(draft.persist(&destination).map(drop)?))
            .map_err(|error| unwritable(&destination, &error))
    }

    /// Puts the file in its place only if that is free, and says whether it was.
    pub(crate) fn commit_if_new(self) -> Result<bool, Error> {
        let Self { draft, destination } = self;
        match draft.as_file().sync_all().and_then(|()| Ok(draft.persist_noclobber(&destination)?)) {
            Ok(_) => Ok(true),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Ok(false),
            Err(error) => Err(unwritable(&destination, &error)),
        }
    }
}

/// Windows does not replace a file that a player or a DAW has open.
fn is_held_elsewhere(path: &Path) -> bool {
    const SHARING_VIOLATION: i32 = 32;
    let mut options = File::options();
    // The right to delete, which replacing takes.
    #[cfg(windows)]
    let options = std::os::windows::fs::OpenOptionsExt::access_mode(&mut options, 0x1_0000);
    cfg!(windows)
        && options.read(true).open(path).is_err_and(|e| e.raw_os_error() == Some(SHARING_VIOLATION))
}

/// Past 260 characters Windows needs a path in its `\\?\` form, and `tempfile` does not see to that.
fn in_long_form(path: &Path) -> Option<PathBuf> {
    // This leaves room for the draft's name.
    const LONGEST_PLAIN: usize = 240;
    let is_long =
        cfg!(windows) && std::path::absolute(path).ok()?.as_os_str().len() > LONGEST_PLAIN;
    is_long.then(|| Some(fs::canonicalize(folder_of(path)).ok()?.join(path.file_name()?)))?
}

fn unwritable(path: &Path, error: &io::Error) -> Error {
    if is_held_elsewhere(path) {
        return Error::new(HELD_ELSEWHERE).in_file(path);
    }
    Error::new(format!("it cannot be written: {error}")).in_file(path)
}
