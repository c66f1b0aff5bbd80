//! The queue of changed paths between the watcher and the build. It debounces them, so that one
//! save causes one build.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use crate::site::{Changes, WatchSet};

/// A save is over once nothing has happened for this long.
const DEBOUNCE: Duration = Duration::from_millis(6);

/// The same after the file has been closed, which only Linux reports.
const DEBOUNCE_AFTER_CLOSE: Duration = Duration::from_millis(1);

/// How long to wait for a missing or empty file, which may be in the middle of a save.
const PARTIAL_SAVE_WAIT: Duration = Duration::from_millis(120);

/// A build starts after this long, even if the events never stop.
const MAX_DELAY: Duration = Duration::from_millis(300);

/// Past this many paths, as after a checkout, a full rescan is quicker.
const MAX_PATHS: usize = 200;

#[derive(Default)]
pub struct Inbox {
    state: Mutex<State>,
    arrived: Condvar,
    /// Set while a queued change makes the running build stale, so that the build stops early.
    cancel_flag: Arc<AtomicBool>,
}

#[derive(Default)]
struct State {
    watch_set: Arc<WatchSet>,
    paths: BTreeSet<PathBuf>,
    lost_events: bool,
    /// Whether the last event was the closing of the only queued file.
    is_closed: bool,
}

impl Inbox {
    pub fn cancel_flag(&self) -> &Arc<AtomicBool> {
        &self.cancel_flag
    }

    pub fn watch_set(&self) -> Arc<WatchSet> {
        Arc::clone(&self.state().watch_set)
    }

    /// Returns the previous set.
    pub fn replace_watch_set(&self, watch_set: Arc<WatchSet>) -> Arc<WatchSet> {
        std::mem::replace(&mut self.state().watch_set, watch_set)
    }

    /// Queues `path` as possibly changed, if it is in the watch set.
    pub fn push(&self, path: PathBuf) {
        let mut state = self.state();
        if state.watch_set.include(&path) && !is_our_log(&path) {
            // A file that is only copied does not cancel the build. A download or a log changes
            // continually, so no page would ever be finished.
            self.wake(!state.watch_set.is_only_copied(&path));
            state.paths.insert(path);
            state.is_closed = false;
        }
    }

    /// Notes that a program has finished writing `path`.
    pub fn close(&self, path: &Path) {
        let mut state = self.state();
        if state.paths.iter().eq([path]) {
            state.is_closed = true;
            self.wake(false);
        }
    }

    /// Notes that anything may have changed.
    pub fn push_unknown(&self) {
        let mut state = self.state();
        state.lost_events = true;
        self.wake(true);
    }

    fn wake(&self, cancels_build: bool) {
        self.cancel_flag.fetch_or(cancels_build, Ordering::Relaxed);
        self.arrived.notify_one();
    }

    /// Blocks until a save has begun and ended, or none has begun within `limit`.
    pub fn wait(&self, limit: Duration) -> Changes {
        let empty = |state: &mut State| state.paths.is_empty() && !state.lost_events;
        let woken = self.arrived.wait_timeout_while(self.state(), limit, empty);
        let (mut state, timeout) = woken.expect("no holder panics");
        if timeout.timed_out() {
            return Changes::Paths(BTreeSet::new());
        }
        let began = Instant::now();
        loop {
            let quiet = if state.is_closed {
                DEBOUNCE_AFTER_CLOSE
            } else {
                DEBOUNCE
            };
            let timeout;
            (state, timeout) = (self.arrived.wait_timeout(state, quiet)).expect("no holder panics");
            let waited = began.elapsed();
            // A save by renaming leaves its temporary file missing for good, so one complete file
            // is enough.
            let whole = || {
                waited > PARTIAL_SAVE_WAIT
                    || !state.paths.iter().all(|path| is_missing_or_empty(path))
            };
            if waited > MAX_DELAY || (timeout.timed_out() && whole()) {
                drop(state);
                return self.take();
            }
        }
    }

    pub fn take(&self) -> Changes {
        let mut state = self.state();
        self.cancel_flag.store(false, Ordering::Relaxed);
        let paths = std::mem::take(&mut state.paths);
        if std::mem::take(&mut state.lost_events) || paths.len() > MAX_PATHS {
            Changes::Unknown
        } else {
            Changes::Paths(paths)
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().expect("no holder panics")
    }
}

fn is_missing_or_empty(path: &Path) -> bool {
    !std::fs::metadata(path).is_ok_and(|found| found.is_dir() || found.len() > 0)
}

/// Whether `path` is this process's standard error. With `statebook watch 2> log` among the
/// sources, each line printed would cause another build.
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
