//! Changes that wait for a build, and how long to wait for more of them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use crate::site::{Changes, Places};

/// A save is over once nothing has happened for this long.
const QUIET: Duration = Duration::from_millis(6);

/// How long a file may be missing or empty and still be taken for a save half done.
const HALF_DONE: Duration = Duration::from_millis(120);

/// A build starts after this long, even if the events never stop.
const PATIENCE: Duration = Duration::from_millis(300);

/// Past this many paths, as after a checkout, it is quicker to look at everything.
const MANY: usize = 200;

#[derive(Default)]
pub struct Inbox {
    state: Mutex<State>,
    arrived: Condvar,
    /// Set while something waits that makes the work under way stale.
    flag: Arc<AtomicBool>,
}

#[derive(Default)]
struct State {
    places: Arc<Places>,
    paths: BTreeSet<PathBuf>,
    lost_events: bool,
}

impl Inbox {
    pub fn flag(&self) -> &Arc<AtomicBool> {
        &self.flag
    }

    pub fn places(&self) -> Arc<Places> {
        Arc::clone(&self.state().places)
    }

    /// Returns those that were there before.
    pub fn set_places(&self, places: Arc<Places>) -> Arc<Places> {
        std::mem::replace(&mut self.state().places, places)
    }

    /// Notes that `path` may have changed, if it is anything to the book.
    pub fn push(&self, path: PathBuf) {
        let mut state = self.state();
        if state.places.include(&path) && !is_our_log(&path) {
            // A download or a log changes without end, and no page would ever be finished.
            self.ring(!state.places.is_only_copied(&path));
            state.paths.insert(path);
        }
    }

    /// Notes that anything may have changed.
    pub fn push_unknown(&self) {
        let mut state = self.state();
        state.lost_events = true;
        self.ring(true);
    }

    fn ring(&self, is_urgent: bool) {
        self.flag.fetch_or(is_urgent, Ordering::Relaxed);
        self.arrived.notify_one();
    }

    /// Sleeps until a save has begun and ended, or none has begun within `limit`.
    pub fn wait(&self, limit: Duration) -> Changes {
        let empty = |state: &mut State| state.paths.is_empty() && !state.lost_events;
        let woken = self.arrived.wait_timeout_while(self.state(), limit, empty);
        let (mut state, _) = woken.expect("no holder panics");
        let began = Instant::now();
        loop {
            let timeout;
            (state, timeout) = (self.arrived.wait_timeout(state, QUIET)).expect("no holder panics");
            let waited = began.elapsed();
            // The temporary file of a save by renaming stays missing, so one whole file is enough.
            let whole = || waited > HALF_DONE || !state.paths.iter().all(|path| is_half_done(path));
            if waited > PATIENCE || (timeout.timed_out() && whole()) {
                drop(state);
                return self.take();
            }
        }
    }

    pub fn take(&self) -> Changes {
        let mut state = self.state();
        self.flag.store(false, Ordering::Relaxed);
        let paths = std::mem::take(&mut state.paths);
        if std::mem::take(&mut state.lost_events) || paths.len() > MANY {
            Changes::Unknown
        } else {
            Changes::Paths(paths)
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().expect("no holder panics")
    }
}

fn is_half_done(path: &Path) -> bool {
    !std::fs::metadata(path).is_ok_and(|found| found.is_dir() || found.len() > 0)
}

/// With `statebook watch 2> log` among the sources, each line printed would cause another.
#[cfg(unix)]
fn is_our_log(path: &Path) -> bool {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    let identity = |file: std::io::Result<std::fs::Metadata>| {
        Some((file.as_ref().ok()?.dev(), file.ok()?.ino()))
    };
    let stream = std::io::stderr().as_fd().try_clone_to_owned();
    let log = identity(stream.and_then(|stream| std::fs::File::from(stream).metadata()));
    log.is_some() && log == identity(std::fs::metadata(path))
}

#[cfg(not(unix))]
fn is_our_log(_path: &Path) -> bool {
    false
}
