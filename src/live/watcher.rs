//! Keeps the system's watcher on the folders that the book is read from.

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
use crate::site::{Changes, Places};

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

    /// Sleeps until there is something to build, or for as long as `limit`.
    pub fn wait(&mut self, limit: Option<Duration>) -> Changes {
        let changes = self.inbox.wait(limit.unwrap_or(Duration::MAX));
        if let Method::Events(events) = &mut self.method {
            events.renew(&changes);
        }
        changes
    }

    /// Watches `places` from now on. It warns if it has to fall back to polling.
    pub fn follow(&mut self, places: Places) -> Option<Diagnostic> {
        let places = Arc::new(places);
        let before = self.inbox.set_places(Arc::clone(&places));
        let warning = self
            .cover(&places)
            .err()
            .map(|error| self.fall_back(&error));
        // These may have changed between the build's reading them and now.
        let new = places.files.difference(&before.files);
        new.chain(places.trees.difference(&before.trees))
            .for_each(|path| self.inbox.push(path.clone()));
        warning
    }

    fn cover(&mut self, places: &Places) -> notify::Result<()> {
        match self.method {
            Method::NotStarted { poll: true } => self.poll(),
            Method::NotStarted { poll: false } => {
                self.method = Method::Events(Events::start(Arc::clone(&self.inbox))?);
            }
            Method::Events(_) | Method::Polling => {}
        }
        match &mut self.method {
            Method::Events(events) => events.watch(folders(places), &self.inbox),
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
            Ok(event) if !event.need_rescan() => {
                // Windows reports a folder as modified with each save in it.
                let vague = event.kind == EventKind::Modify(ModifyKind::Any);
                let paths = event.paths.into_iter();
                paths
                    .filter(|path| !(vague && path.is_dir()))
                    .for_each(|path| inbox.push(path));
            }
            _ => inbox.push_unknown(),
        };
        // The mask leaves out reads, or each build would start the next.
        let config = notify::Config::default().with_event_kinds(EventKindMask::CORE);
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
                // It went away just now, which the next build will find.
                Err(error) if matches!(error.kind, ErrorKind::PathNotFound) => {}
                Err(error) => return Err(error),
            }
            inbox.push(folder);
        }
        Ok(())
    }

    /// A watch stays with a folder that is moved or deleted, not with the one that takes its name.
    fn renew(&mut self, changes: &Changes) {
        for (folder, mode) in self.unwatch(|folder, _| changes.touch(folder)) {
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

/// The trees, and the folders in which they and the single files can appear.
fn folders(places: &Places) -> Folders {
    let mut folders = Folders::new();
    for tree in places.trees.iter().filter(|tree| tree.is_dir()) {
        cover_tree(tree, places, &mut folders);
    }
    let parents = places.trees.iter().chain(&places.files);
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

/// Goes round the output folder, whose thousands of figures would each take a watch.
fn cover_tree(tree: &Path, places: &Places, folders: &mut Folders) {
    if !places
        .output()
        .is_some_and(|output| output.starts_with(tree))
    {
        folders.insert(tree.to_owned(), RecursiveMode::Recursive);
        return;
    }
    folders.insert(tree.to_owned(), RecursiveMode::NonRecursive);
    for entry in std::fs::read_dir(tree).into_iter().flatten().flatten() {
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) && places.include(&entry.path()) {
            cover_tree(&entry.path(), places, folders);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn when_the_system_has_no_watches_left_it_polls() {
        let folder = tempfile::tempdir().unwrap();
        let mut places = Places::default();
        places.trees.insert(folder.path().to_owned());
        let mut watcher = Watcher::new(false);
        watcher.inbox.set_places(Arc::new(places));
        let warning = watcher.fall_back(&notify::Error::new(ErrorKind::MaxFilesWatch));
        assert!(warning.to_string().contains("polling"));
        assert!(matches!(watcher.wait(None), Changes::Unknown));
        let page = folder.path().join("a.md");
        std::fs::write(&page, "new").unwrap();
        assert!(watcher.wait(Some(Duration::from_secs(120))).touch(&page));
    }
}
