//! Keeps the operating system's file watches on the folders that the book is read from, and falls
//! back to polling if that fails.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use notify::event::ModifyKind;
use notify::{
    ErrorKind, EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _,
};

use super::inbox::Inbox;
use super::poll;
use crate::diagnostic::Diagnostic;
use crate::site::{Changes, WatchSet};

type Folders = BTreeMap<PathBuf, RecursiveMode>;

pub struct Watcher {
    inbox: Arc<Inbox>,
    method: Method,
}

enum Method {
    NotStarted { poll: bool },
    Events(Events),
    Polling,
}

struct Events {
    system: RecommendedWatcher,
    watched: Folders,
}

impl Watcher {
    pub fn new(poll: bool) -> Self {
        Self {
            inbox: Arc::default(),
            method: Method::NotStarted { poll },
        }
    }

    pub fn inbox(&self) -> &Inbox {
        &self.inbox
    }

    /// Blocks until there is something to build, or until `limit` has passed.
    pub fn wait(&mut self, limit: Option<Duration>) -> Changes {
        let changes = self.inbox.wait(limit.unwrap_or(Duration::MAX));
        if let Method::Events(events) = &mut self.method {
            events.rewatch(&changes);
        }
        changes
    }

    /// Watches `watch_set` from now on. Returns a warning if it has to fall back to polling.
    pub fn follow(&mut self, watch_set: WatchSet) -> Option<Diagnostic> {
        let watch_set = Arc::new(watch_set);
        let before = self.inbox.replace_watch_set(Arc::clone(&watch_set));
        let warning = self
            .update_watches(&watch_set)
            .err()
            .map(|error| self.fall_back(&error));
        // Newly watched paths may have changed since the build read them.
        let new = watch_set.files.difference(&before.files);
        new.chain(watch_set.trees.difference(&before.trees))
            .for_each(|path| self.inbox.push(path.clone()));
        warning
    }

    fn update_watches(&mut self, watch_set: &WatchSet) -> notify::Result<()> {
        match self.method {
            Method::NotStarted { poll: true } => self.poll(),
            Method::NotStarted { poll: false } => {
                self.method = Method::Events(Events::start(Arc::clone(&self.inbox))?);
            }
            Method::Events(_) | Method::Polling => {}
        }
        match &mut self.method {
            Method::Events(events) => events.watch(folders(watch_set), &self.inbox),
            _ => Ok(()),
        }
    }

    fn fall_back(&mut self, error: &notify::Error) -> Diagnostic {
        self.poll();
        self.inbox.push_unknown();
        Diagnostic::warning(format!("cannot use the system's file watcher: {error}"))
            .hint("polling for changes instead, as `--poll` does")
    }

    fn poll(&mut self) {
        self.method = Method::Polling;
        poll::start(Arc::clone(&self.inbox));
    }
}

impl Events {
    fn start(inbox: Arc<Inbox>) -> notify::Result<Self> {
        let handle = move |event: notify::Result<notify::Event>| match event {
            Ok(event) if event.kind.is_access() => {
                event.paths.iter().for_each(|path| inbox.close(path))
            }
            Ok(event) if !event.need_rescan() => {
                // Windows reports a folder as modified with each save in it.
                let is_generic = event.kind == EventKind::Modify(ModifyKind::Any);
                let paths = event.paths.into_iter();
                paths
                    .filter(|path| !(is_generic && path.is_dir()))
                    .for_each(|path| inbox.push(path));
            }
            _ => inbox.push_unknown(),
        };
        // The mask leaves out reads, or each build would start the next.
        let kinds = EventKindMask::CORE | EventKindMask::ACCESS_CLOSE;
        let config = notify::Config::default().with_event_kinds(kinds);
        Ok(Self {
            system: RecommendedWatcher::new(handle, config)?,
            watched: Folders::new(),
        })
    }

    fn watch(&mut self, wanted: Folders, inbox: &Inbox) -> notify::Result<()> {
        self.unwatch(|folder, mode| wanted.get(folder) != Some(&mode));
        for (folder, mode) in wanted {
            if self.watched.contains_key(&folder) {
                continue;
            }
            match self.system.watch(&folder, mode) {
                Ok(()) => drop(self.watched.insert(folder.clone(), mode)),
                // The folder has just been deleted, which the next build will notice.
                Err(error) if matches!(error.kind, ErrorKind::PathNotFound) => {}
                Err(error) => return Err(error),
            }
            inbox.push(folder);
        }
        Ok(())
    }

    /// Watches the changed folders again. A watch follows a folder that is moved or deleted, and
    /// does not pass to a new folder of the same name.
    fn rewatch(&mut self, changes: &Changes) {
        for (folder, mode) in self.unwatch(|folder, _| changes.affects(folder)) {
            if self.system.watch(&folder, mode).is_ok() {
                self.watched.insert(folder, mode);
            }
        }
    }

    fn unwatch(&mut self, chosen: impl Fn(&Path, RecursiveMode) -> bool) -> Folders {
        let gone = self
            .watched
            .extract_if(.., |folder, mode| chosen(folder, *mode));
        let gone: Folders = gone.collect();
        for folder in gone.keys() {
            // The system has already dropped the watch of a deleted folder.
            let _ = self.system.unwatch(folder);
        }
        gone
    }
}

/// The folders to watch: each tree, and the nearest existing ancestor of each tree and file, so
/// that its creation is seen.
fn folders(watch_set: &WatchSet) -> Folders {
    let mut folders = Folders::new();
    for tree in watch_set.trees.iter().filter(|tree| tree.is_dir()) {
        add_tree(tree, watch_set, &mut folders);
    }
    let parents = watch_set.trees.iter().chain(&watch_set.files);
    let parents: BTreeSet<&Path> = parents.filter_map(|path| path.parent()).collect();
    for parent in parents {
        let nearest = parent.ancestors().find(|folder| folder.is_dir());
        let deep = |folder| folders.get(folder) == Some(&RecursiveMode::Recursive);
        if let Some(folder) = nearest.filter(|folder| !folder.ancestors().any(deep)) {
            folders.insert(folder.to_owned(), RecursiveMode::NonRecursive);
        }
    }
    folders
}

/// Adds `tree` without the output folder, whose thousands of figure folders would each take a
/// watch.
fn add_tree(tree: &Path, watch_set: &WatchSet, folders: &mut Folders) {
    if !watch_set
        .output()
        .is_some_and(|output| output.starts_with(tree))
    {
        folders.insert(tree.to_owned(), RecursiveMode::Recursive);
        return;
    }
    folders.insert(tree.to_owned(), RecursiveMode::NonRecursive);
    for entry in std::fs::read_dir(tree).into_iter().flatten().flatten() {
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) && watch_set.include(&entry.path()) {
            add_tree(&entry.path(), watch_set, folders);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn when_the_system_has_no_watches_left_it_polls() {
        let folder = tempfile::tempdir().unwrap();
        let mut watch_set = WatchSet::default();
        watch_set.trees.insert(folder.path().to_owned());
        let mut watcher = Watcher::new(false);
        watcher.inbox.replace_watch_set(Arc::new(watch_set));
        let warning = watcher.fall_back(&notify::Error::new(ErrorKind::MaxFilesWatch));
        assert!(warning.to_string().contains("polling"));
        assert!(matches!(watcher.wait(None), Changes::Unknown));
        let page = folder.path().join("a.md");
        std::fs::write(&page, "new").unwrap();
        assert!(watcher.wait(Some(Duration::from_secs(120))).affects(&page));
    }
}
