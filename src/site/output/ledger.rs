//! Which owner wrote each file of the output folder.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_128;

/// A page, or another part of the build that writes files. Its id is the same on every system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Owner(u128);

impl Owner {
    /// A page is named by its source. Any other owner's name starts with a dot.
    pub fn named(name: &str) -> Self {
        Self(xxh3_128(name.as_bytes()))
    }

    pub(super) fn file_name(self) -> String {
        format!("{:032x}", self.0)
    }

    pub(super) fn from_file_name(name: &str) -> Option<Self> {
        let owner = Self(u128::from_str_radix(name, 16).ok()?);
        (owner.file_name() == name).then_some(owner)
    }
}

/// The files of one owner. It is stored as JSON in the output folder, so the field names are fixed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Manifest {
    /// Whether the files were written with solutions hidden.
    pub public: bool,
    pub files: BTreeSet<String>,
    /// Whether the manifest on disk lacks some of these files.
    #[serde(skip)]
    pub is_unsaved: bool,
}

impl Manifest {
    /// A manifest on disk is untrusted, so any path that we could not have written is dropped.
    pub fn parse(bytes: &[u8]) -> Self {
        let mut manifest: Self = serde_json::from_slice(bytes).unwrap_or_default();
        manifest.files.retain(|path| is_inside(path));
        manifest
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        serde_json::to_vec(self).expect("a manifest is plain data")
    }
}

/// Whether `path` stays inside the folder that it is joined to, and is not hidden.
pub fn is_inside(path: &str) -> bool {
    let special: &[char] = if cfg!(windows) { &['\\', ':'] } else { &['\0'] };
    path.split('/')
        .all(|part| !part.is_empty() && !part.starts_with('.') && !part.contains(special))
}

#[derive(Default)]
pub struct Ledger {
    manifests: BTreeMap<Owner, Manifest>,
    /// How many manifests list each file. It is two while a file passes from one owner to another.
    holders: BTreeMap<String, usize>,
}

impl Ledger {
    pub fn get(&self, owner: Owner) -> Option<&Manifest> {
        self.manifests.get(&owner)
    }

    pub fn owners(&self) -> impl Iterator<Item = Owner> {
        self.manifests.keys().copied()
    }

    /// Returns the previous manifest.
    pub fn set(&mut self, owner: Owner, manifest: Option<Manifest>) -> Option<Manifest> {
        for path in manifest.iter().flat_map(|manifest| &manifest.files) {
            *self.holders.entry(path.clone()).or_default() += 1;
        }
        let old = match manifest {
            Some(manifest) => self.manifests.insert(owner, manifest),
            None => self.manifests.remove(&owner),
        };
        for path in old.iter().flat_map(|old| &old.files) {
            match self.holders.get_mut(path) {
                Some(count) if *count > 1 => *count -= 1,
                _ => drop(self.holders.remove(path)),
            }
        }
        old
    }

    pub fn files(&self) -> impl Iterator<Item = &String> {
        self.holders.keys()
    }

    pub fn holds(&self, path: &str) -> bool {
        self.holders.contains_key(path)
    }

    pub fn holds_below(&self, folder: &str) -> bool {
        self.below(folder).next().is_some()
    }

    pub fn is_taken(&self, path: &str, owner: Owner) -> bool {
        let by_another = |path: &str| {
            let own = self.get(owner).is_some_and(|own| own.files.contains(path));
            let holders = self.holders.get(path).copied().unwrap_or(0);
            holders > usize::from(own)
        };
        by_another(path)
            || super::folders_above(path).any(by_another)
            || self.below(path).any(by_another)
    }

    fn below(&self, folder: &str) -> impl Iterator<Item = &str> {
        // `0` is the character after `/`, so the range holds every path with the prefix `folder/`.
        let range = format!("{folder}/")..format!("{folder}0");
        self.holders.range(range).map(|(path, _)| path.as_str())
    }
}
