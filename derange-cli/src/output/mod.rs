//! Writing a result: to standard output, to a device, or to a file that is whole or absent.

mod access;
mod new_files;

pub(crate) use new_files::NewFiles;

use anyhow::Context;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

/// The bytes in one write.
pub(crate) const BLOCK: usize = 1 << 16;

/// Runs `write` on the file at `path`, or on standard output if that is `None` or `-`.
///
/// A regular file is replaced only once the new one is complete, and never gains wider access. It
/// is flushed to the disk. A symbolic link is followed. A device or a pipe is written directly.
pub fn write_to(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> anyhow::Result<()> {
    match path.filter(|&path| path != Path::new("-")) {
        None => system::standard_output()
            .and_then(|file| stream(file, write))
            .context("cannot write the output"),
        Some(path) => to_path(path, false, write).with_context(|| failure(path)),
    }
}

/// As [`write_to`], but only its owner can read a file that is new.
pub(crate) fn write_secret(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> anyhow::Result<()> {
    to_path(path, true, write).with_context(|| failure(path))
}

fn failure(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

fn buffered(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BLOCK, file);
    write(&mut out)?;
    out.flush()
}

fn stream(file: File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    buffered(&file, write)?;
    system::close(file)
}

/// The path, and each that its symbolic links lead to in turn.
fn links(path: &Path) -> Vec<PathBuf> {
    std::iter::successors(Some(path.to_owned()), |link| {
        Some(folder(link).join(fs::read_link(link).ok()?))
    })
    .take(64) // The system refuses a longer chain, or a loop, when the path is opened.
    .collect()
}

/// The name that writing to `path` would take in the folder `within`, if it leads there.
pub(crate) fn name_within(within: &Path, path: &Path) -> Option<OsString> {
    let target = links(path).pop()?;
    let is_there = folder(&target).canonicalize().ok()? == within.canonicalize().ok()?;
    target.file_name().filter(|_| is_there).map(OsString::from)
}

/// Whether `path` stands for standard output or standard error, as `-` and /dev/stdout do.
pub(crate) fn is_standard_stream(path: &Path) -> bool {
    let is_stream = |link: &PathBuf| {
        (link.ends_with("1") || link.ends_with("2")) && system::descriptor_at(link).is_some()
    };
    path == Path::new("-") || links(path).iter().any(is_stream)
}

pub(crate) fn is_terminal(path: &Path) -> bool {
    // Only a device is opened: opening a named pipe would disturb its reader.
    #[cfg(unix)]
    let is_device = {
        use std::os::unix::fs::FileTypeExt;
        path.metadata().is_ok_and(|file| file.file_type().is_char_device())
    };
    #[cfg(not(unix))]
    let is_device = !path.is_file();
    is_device && File::options().write(true).open(path).is_ok_and(|file| file.is_terminal())
}

fn to_path(
    path: &Path,
    private: bool,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let links = links(path);
    if let Some(file) = links.iter().find_map(|link| system::descriptor_at(link)) {
        return stream(file?, write);
    }
    // Opening it first also refuses a file that the user may not write.
    let old = match File::options().write(true).open(path) {
        Ok(file) if file.metadata()?.is_file() => Some(file),
        Ok(device) => return stream(device, write),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = &links[links.len() - 1];

    let _held = system::HeldSignals::new();
    let (file, draft) = tempfile::Builder::new()
        .prefix(".derange-")
        .make_in(folder(target), |draft| system::create(draft, private || old.is_some()))?
        .into_parts();
    buffered(&file, write)?;
    if let Some(old) = old {
        access::copy(&old, &file)?;
    }
    // A crash must not lose both the old contents and the new.
    sync(&file)?;
    system::close(file)?;
    draft.persist(target)?;
    sync_folder(folder(target))
}

/// Flushes to the disk, unless the file system has no way to.
fn sync(file: &File) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, Unsupported};
    match file.sync_all() {
        Err(error) if matches!(error.kind(), InvalidInput | Unsupported) => Ok(()),
        result => result,
    }
}

/// Windows does not open a folder, nor does Unix one that the user may write but not list.
fn sync_folder(path: &Path) -> io::Result<()> {
    File::open(path).map_or(Ok(()), |folder| sync(&folder))
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(unix)]
mod system {
    use super::{File, Path, folder, fs, io};
    use std::os::fd::{FromRawFd, IntoRawFd, RawFd};
    use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};

    fn checked(result: libc::c_int) -> io::Result<libc::c_int> {
        if result < 0 { Err(io::Error::last_os_error()) } else { Ok(result) }
    }

    fn duplicate(descriptor: RawFd) -> io::Result<File> {
        // SAFETY: dup takes any number, and returns a descriptor that nothing else owns.
        unsafe { Ok(File::from_raw_fd(checked(libc::dup(descriptor))?)) }
    }

    /// Unlike `io::stdout`, this does not split writes at line ends, and fails if it is closed.
    pub fn standard_output() -> io::Result<File> {
        duplicate(1)
    }

    /// The open file that a path such as /dev/fd/1 names. The shell may have opened it to append.
    pub fn descriptor_at(path: &Path) -> Option<io::Result<File>> {
        let number = path.file_name()?.to_str()?.parse().ok()?;
        (fs::canonicalize(folder(path)).ok()? == fs::canonicalize("/dev/fd").ok()?)
            .then(|| duplicate(number))
    }

    /// A network file system may report a failed write only here.
    pub fn close(file: File) -> io::Result<()> {
        // SAFETY: the descriptor is ours, and is not used again.
        checked(unsafe { libc::close(file.into_raw_fd()) }).map(drop)
    }

    pub fn create(path: &Path, private: bool) -> io::Result<File> {
        let mode = if private { 0o600 } else { 0o666 };
        File::options().write(true).create_new(true).mode(mode).open(path)
    }

    pub fn create_private_folder(path: &Path) -> io::Result<()> {
        fs::DirBuilder::new().mode(0o700).create(path)
    }

    /// Delays the signals that would end the program, so that they leave no draft behind.
    pub struct HeldSignals(libc::sigset_t);

    impl HeldSignals {
        pub fn new() -> Self {
            // SAFETY: a set is plain data, and both pointers are to sets.
            unsafe {
                let (mut held, mut before) = std::mem::zeroed();
                libc::sigfillset(&mut held);
                libc::pthread_sigmask(libc::SIG_BLOCK, &held, &mut before);
                Self(before)
            }
        }

        /// Whether a signal to stop is waiting. One that is ignored, as under nohup, waits too.
        pub fn ask_to_stop(&self) -> bool {
            // SAFETY: a set and an action are plain data, and each pointer is to one or is null.
            [libc::SIGINT, libc::SIGTERM, libc::SIGHUP].into_iter().any(|signal| unsafe {
                let (mut waiting, mut action) = std::mem::zeroed::<(_, libc::sigaction)>();
                libc::sigpending(&mut waiting) == 0
                    && libc::sigismember(&waiting, signal) == 1
                    && libc::sigaction(signal, std::ptr::null(), &mut action) == 0
                    && action.sa_sigaction != libc::SIG_IGN
            })
        }
    }

    impl Drop for HeldSignals {
        fn drop(&mut self) {
            // SAFETY: the set is the one that `new` was given by the system.
            unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.0, std::ptr::null_mut()) };
        }
    }
}

#[cfg(windows)]
mod system {
    use super::{File, Path, fs, io};
    use std::os::windows::io::AsHandle;

    pub fn standard_output() -> io::Result<File> {
        Ok(io::stdout().as_handle().try_clone_to_owned()?.into())
    }

    pub fn descriptor_at(_: &Path) -> Option<io::Result<File>> {
        None
    }

    pub fn close(_: File) -> io::Result<()> {
        Ok(())
    }

    pub fn create(path: &Path, _: bool) -> io::Result<File> {
        File::create_new(path)
    }

    pub fn create_private_folder(path: &Path) -> io::Result<()> {
        fs::create_dir(path)
    }

    pub struct HeldSignals;

    impl HeldSignals {
        pub fn new() -> Self {
            Self
        }

        pub fn ask_to_stop(&self) -> bool {
            false
        }
    }
}
