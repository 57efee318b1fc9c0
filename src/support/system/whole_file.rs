//! Writes a file whole or not at all, even if the process is killed outright.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::sync::Arc;

use super::replacement::{Unfinished, chain_of_links};

/// Makes the file and its folders. It takes the place of any other only if `write` succeeds.
pub fn write_whole<E: From<io::Error>>(
    path: &Path,
    write: impl FnOnce(Arc<File>) -> Result<(), E>,
) -> Result<(), E> {
    let path = chain_of_links(path).last().unwrap_or_default();
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    #[cfg(target_os = "linux")]
    if let Ok(file) = nameless::create(&path) {
        let file = Arc::new(file);
        write(Arc::clone(&file))?;
        return Ok(nameless::give_name(&file, &path)?);
    }
    let unfinished = Unfinished::new(&path, &path)?;
    write(Arc::new(unfinished.file().try_clone()?))?;
    unfinished.put_in_place(&path)?;
    Ok(())
}

/// Most of Linux's file systems can make a file that has no name until it is whole.
#[cfg(target_os = "linux")]
mod nameless {
    use std::fs::{self, File};
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::Path;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    use crate::support::system::replacement::{copy_owner_and_permissions, folder_of, unfinished_names};

    pub fn create(path: &Path) -> io::Result<File> {
        let file = File::from(open(
            folder_of(path),
            OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC,
            Mode::from(0o666),
        )?);
        // Without /proc, it could never be given a name.
        fs::symlink_metadata(name_of(&file))?;
        Ok(file)
    }

    pub fn give_name(file: &File, path: &Path) -> io::Result<()> {
        let link =
            |name: &Path| io::Result::Ok(linkat(CWD, name_of(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?);
        match link(path) {
            // Only a rename can replace a file.
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                copy_owner_and_permissions(path, file)?;
                Ok(unfinished_names().make_in(folder_of(path), link)?.persist(path)?)
            }
            outcome => outcome,
        }
    }

    fn name_of(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}
