//! Finds changes by looking, where the system does not tell of them.
//!
//! `notify`'s own poller would walk the output folder, and either misses a second save within one
//! tick of the clock or reads every file on every round.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use walkdir::WalkDir;

use super::inbox::Inbox;
use crate::site::{Places, Stamp, fingerprint};

const INTERVAL: Duration = Duration::from_millis(200);

/// On a slow mount, rest this many times as long as a round took.
const REST: u32 = 4;

/// A file larger than this is not one that an editor saves twice in a tick.
const READ_BYTES: u64 = 1 << 20;

#[derive(Clone, Copy)]
struct Sight {
    stamp: Stamp,
    settled: bool,
    /// Of its bytes, while the stamp is too recent to tell.
    hash: Option<u64>,
}

type Sights = BTreeMap<PathBuf, Sight>;

/// Takes a first look before it returns, so that no later change is missed.
pub fn start(inbox: Arc<Inbox>) {
    let mut before = look(&inbox.places(), &Sights::new());
    let mut rest = INTERVAL;
    std::thread::spawn(move || {
        loop {
            std::thread::sleep(rest);
            let started = Instant::now();
            let now = look(&inbox.places(), &before);
            differences(&before, &now).for_each(|path| inbox.push(path.clone()));
            before = now;
            rest = INTERVAL.max(started.elapsed() * REST);
        }
    });
}

fn look(places: &Places, before: &Sights) -> Sights {
    let walk = |tree| {
        let entries = WalkDir::new(tree).follow_links(true).into_iter();
        entries.filter_entry(|entry| places.include(entry.path()))
    };
    let found = places.trees.iter().flat_map(walk).flatten();
    let files = found.filter(|entry| entry.file_type().is_file());
    let paths = files.map(|entry| entry.into_path());
    paths
        .chain(places.files.iter().cloned())
        .filter_map(|path| Some((path.clone(), sight(&path, before.get(&path))?)))
        .collect()
}

fn sight(path: &Path, before: Option<&Sight>) -> Option<Sight> {
    let metadata = std::fs::metadata(path)
        .ok()
        .filter(|found| found.is_file())?;
    let stamp = Stamp::from(&metadata);
    // One last read after the stamp has settled covers the time since the look before.
    let was_recent = before.is_some_and(|before| !before.settled);
    let settled = stamp.is_settled();
    let read = (!settled || was_recent) && metadata.len() <= READ_BYTES;
    let hash = read.then(|| fingerprint(&std::fs::read(path).ok()));
    Some(Sight {
        stamp,
        settled,
        hash,
    })
}

fn differences<'a>(before: &'a Sights, now: &'a Sights) -> impl Iterator<Item = &'a PathBuf> {
    let differs = |old: &Sight, new: &Sight| {
        old.stamp != new.stamp || old.hash.zip(new.hash).is_some_and(|(old, new)| old != new)
    };
    let changed = now
        .iter()
        .filter(move |(path, new)| before.get(*path).is_none_or(|old| differs(old, new)));
    let gone = before.iter().filter(|(path, _)| !now.contains_key(*path));
    changed.chain(gone).map(|(path, _)| path)
}
