//! Saves a search, and takes it up again.

mod contents;
mod file;

use super::locking::lock;
use super::portable::{Subject, has_our_states, states_id};
use file::{Manifest, Saved};
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, Instant};

const LOCK_FILE: &str = "lock";

/// A folder that holds the last good checkpoint of one search.
#[derive(Debug)]
pub struct Checkpoints {
    folder: PathBuf,
    subject: Subject,
    interval: Duration,
    last_save: Mutex<Instant>,
    /// Until the search has taken it up.
    to_resume: Mutex<Option<Saved>>,
    /// Of the last save.
    failure: Mutex<Option<io::Error>>,
    _lock: File,
}

/// A checkpoint that is whole, and is about the search at hand.
pub struct Resumable(Saved);

impl Resumable {
    pub fn open(folder: &Path, subject: &Subject) -> Result<Resumable, String> {
        let refusal = |cause: String| format!("cannot resume from {}: {cause}", folder.display());
        let saved = file::open(folder).map_err(refusal)?;
        match subject.difference(&saved.manifest.subject) {
            Some(difference) => Err(refusal(format!("the checkpoint is of another search: {difference}"))),
            None => Ok(Resumable(saved)),
        }
    }

    pub fn states(&self) -> u64 {
        self.0.manifest.states
    }

    /// The build that wrote it, if that defines states otherwise. They are then found again from the
    /// sources, since taking them over would carry that build's faults into this one's verdict.
    pub fn other_build(&self) -> Option<&str> {
        Some(self.0.manifest.build.as_str()).filter(|build| !has_our_states(build))
    }
}

impl Checkpoints {
    pub fn new(
        folder: &Path,
        subject: Subject,
        interval: Duration,
        resume: Option<Resumable>,
    ) -> Result<Checkpoints, String> {
        let refusal = |cause: String| format!("cannot keep checkpoints in {}: {cause}", folder.display());
        let lock = fs::create_dir_all(folder).and_then(|()| File::create(folder.join(LOCK_FILE)));
        let lock = lock.map_err(|error| refusal(error.to_string()))?;
        // A file system without locks is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(refusal("another search is using it".into()));
        }
        let is_resumed_here =
            resume.as_ref().is_some_and(|resume| resume.0.folder.canonicalize().ok() == folder.canonicalize().ok());
        if !is_resumed_here && file::exists_in(folder) {
            return Err(refusal("it holds one already; go on with --resume, or remove it".into()));
        }
        Ok(Checkpoints {
            folder: folder.to_owned(),
            subject,
            interval,
            last_save: Mutex::new(Instant::now()),
            to_resume: Mutex::new(resume.filter(|resume| resume.other_build().is_none()).map(|resume| resume.0)),
            failure: Mutex::new(None),
            _lock: lock,
        })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Why the last save failed, if it did. The one before is still there.
    pub fn failure(&self) -> Option<String> {
        lock(&self.failure).as_ref().map(io::Error::to_string)
    }

    pub(super) fn is_due(&self) -> bool {
        lock(&self.last_save).elapsed() >= self.interval
    }

    fn save(&self, states: u64, transitions: u64, depth: u64, body: impl FnOnce(&mut file::Writer) -> io::Result<()>) {
        let manifest = Manifest { build: states_id(), subject: self.subject.clone(), states, transitions, depth };
        *lock(&self.failure) = file::replace(&self.folder, &manifest, body).err();
        *lock(&self.last_save) = Instant::now();
    }
}
