//! Writing a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

/// Writes a draft beside the file and renames that, so that a failure leaves what was there before.
pub fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A pipe or a device cannot be replaced.
    if path.exists() && !path.is_file() {
        return fs::write(path, bytes);
    }
    let path = followed(path)?;
    let time = UNIX_EPOCH.elapsed().unwrap_or_default().subsec_nanos();
    let draft = path.with_file_name(format!(".clean_svg-{}-{time}.tmp", std::process::id()));
    if cfg!(unix) {
        // A limit on the size of files ends the process on the spot, so it is tried on a file without a name.
        let trial = File::create_new(&draft)?;
        fs::remove_file(&draft)?;
        trial.set_len(bytes.len() as u64)?;
    }
    let file = File::create_new(&draft)?;
    fill(file, bytes, &path).and_then(|()| fs::rename(&draft, &path)).inspect_err(|_| drop(fs::remove_file(&draft)))
}

fn fill(mut draft: File, bytes: &[u8], replaced: &Path) -> io::Result<()> {
    if let Ok(old) = replaced.metadata() {
        draft.set_permissions(old.permissions())?;
    }
    draft.write_all(bytes)?;
    // Some file systems tell only here that they are full.
    draft.sync_all()
}

/// The file that a link stands for, whether or not it exists.
fn followed(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = path.read_link() else { return Ok(path) };
        path = path.parent().unwrap_or(&path).join(target);
    }
    Err(io::Error::other("too many levels of links"))
}
