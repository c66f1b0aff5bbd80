//! The index of the book: its sources, a digest of each page, and the site map made from them.
//!
//! An update reads only the pages that changed, and runs no blocks. A page with errors keeps its
//! last good summary, so that the links and navigation of other pages stay as they are.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::case_clashes::{self, CaseClash};
use super::changes::Changes;
use super::figures;
use super::prepare::LoadedPage;
use super::setup::Setup;
use super::stamp::fingerprint;
use super::threads::in_parallel;
use super::withheld::{Uses, Withheld};
use crate::diagnostic::{Diagnostic, Sink};
use crate::index::{PageSummary, SiteMap, View, url};
use crate::render::Theme;
use crate::source::{
    Dependency, EntryKind, FrontMatter, Reference, Source, Sources, Summary, contents, display_path,
};

/// All that the rest of the book needs of a page. It is kept between runs.
#[derive(Serialize, Deserialize)]
pub struct Digest {
    pub dependencies: Vec<Dependency>,
    /// Whether the page was read without error. If not, `front` and `summary` are the last good
    /// ones, where there are any.
    is_valid: bool,
    pub front: FrontMatter,
    pub summary: PageSummary,
    /// A hash of the summary's passages, to tell when the search index is stale.
    pub text_hash: u64,
    pub uses: Uses,
    pub had_notes: bool,
    /// Where the figures of each block go in the output.
    pub figure_folders: Vec<String>,
}

pub type Digests = BTreeMap<String, Digest>;

#[derive(Default)]
pub struct BookIndex {
    pub sources: Sources,
    /// The paths of the sources. `None` unless the last walk of the folder had no diagnostics.
    known: Option<BTreeSet<PathBuf>>,
    walk_diagnostics: Sink,
    /// The digest of every page, drafts too, by the name of its source.
    pub digests: Digests,
    published: Option<PublishedPages>,
}

/// The pages that are published.
pub struct PublishedPages {
    pub site_map: Arc<SiteMap>,
    /// In the order of the table of contents.
    pub chapters: Vec<Source>,
    pub withheld: Withheld,
    pub case_clashes: Vec<CaseClash>,
    inputs: Vec<PathBuf>,
    diagnostics: Sink,
}

pub struct Update {
    /// The pages that were read afresh, by name.
    pub loaded_pages: BTreeMap<String, LoadedPage>,
    pub is_new_site_map: bool,
    /// The output paths of the pages whose anchors were updated in the existing site map.
    pub new_anchors: BTreeSet<String>,
}

impl BookIndex {
    pub fn from_cache(digests: Digests) -> Self {
        Self {
            digests,
            ..Self::default()
        }
    }

    /// Reads the changed sources again, and brings the site map up to date.
    pub fn update(&mut self, setup: &Setup, changes: &Changes) -> Update {
        // A one-page book's sources are the files that the page uses, so any edit can change them.
        let only = (setup.book.only.as_ref()).map(|page| LoadedPage::of(page, setup));
        if only.is_some() || self.needs_walk(&setup.book.src, changes) {
            self.walk(setup, only.as_ref().map_or(&[], |page| &page.references));
        }
        let (mut loaded_pages, mut new_anchors) = (BTreeMap::new(), BTreeSet::new());
        for (name, digest, loaded) in self.read(setup, changes, only) {
            new_anchors.extend(self.patch_site_map(&name, &digest));
            self.digests.insert(name.clone(), digest);
            loaded_pages.insert(name, loaded);
        }
        let affected = |published: &PublishedPages| {
            published.inputs.iter().any(|input| changes.affects(input))
        };
        let is_new_site_map = self.published.as_ref().is_none_or(affected);
        if is_new_site_map {
            self.published = Some(self.find_published(setup));
        }
        Update {
            loaded_pages,
            is_new_site_map,
            new_anchors,
        }
    }

    pub fn published(&self) -> &PublishedPages {
        self.published
            .as_ref()
            .expect("the index is updated before it is read")
    }

    /// The files that the page order is read from, such as `SUMMARY.md`.
    pub fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.published
            .iter()
            .flat_map(|published| &published.inputs)
    }

    /// True only for a path that the walk found.
    pub fn has_source(&self, path: &Path) -> bool {
        self.known
            .as_ref()
            .is_some_and(|known| known.contains(path))
    }

    /// Whether every page was found and read without error.
    pub fn is_valid(&self) -> bool {
        !self.walk_diagnostics.has_errors() && self.digests.values().all(|digest| digest.is_valid)
    }

    /// The diagnostics that belong to no one page.
    pub fn diagnostics(&self) -> impl Iterator<Item = Diagnostic> {
        let diagnostics = [&self.walk_diagnostics, &self.published().diagnostics];
        diagnostics.into_iter().flat_map(Sink::as_slice).cloned()
    }

    /// The warnings about what a site of this book holds. They do not concern a handout.
    pub fn output_warnings(&self) -> impl Iterator<Item = Diagnostic> {
        let published = self.published();
        let clashes = published.case_clashes.iter().map(|clash| &clash.warning);
        published.withheld.warnings.iter().chain(clashes).cloned()
    }

    /// The view of a loaded page. Warnings of broken links are added to the page's sink.
    pub fn view(&self, loaded: &mut LoadedPage) -> View {
        let summary = &loaded.summary;
        // The site map has the old anchors of a page with errors, so its link warnings could be
        // false.
        let is_current = self.digests[&summary.meta.path].summary.meta == summary.meta;
        let ignored = &mut Sink::default();
        let sink = if is_current {
            &mut loaded.sink
        } else {
            ignored
        };
        self.published().site_map.view(summary, sink)
    }

    fn needs_walk(&self, src: &Path, changes: &Changes) -> bool {
        let (Some(known), Changes::Paths(paths)) = (&self.known, changes) else {
            return true;
        };
        let is_added_or_removed = |path: &PathBuf| match path.symlink_metadata() {
            Ok(found) => !(found.is_file() && known.contains(path)),
            Err(_) => {
                let mut later =
                    known.range::<Path, _>((Bound::Included(&**path), Bound::Unbounded));
                later.next().is_some_and(|next| next.starts_with(path))
            }
        };
        changes.affects(src)
            || paths
                .iter()
                .any(|path| path.starts_with(src) && is_added_or_removed(path))
    }

    fn walk(&mut self, setup: &Setup, references: &[Reference]) {
        self.walk_diagnostics = Sink::default();
        let sources = setup.book.discover(references, &mut self.walk_diagnostics);
        let all = sources.pages.iter().chain(&sources.others);
        let paths = all
            .chain(&sources.summary)
            .map(|source| source.path.clone());
        self.known = self
            .walk_diagnostics
            .as_slice()
            .is_empty()
            .then(|| paths.collect());
        let names: BTreeSet<&String> = sources.pages.iter().map(|page| &page.name).collect();
        self.digests.retain(|name, _| names.contains(name));
        if sources != self.sources {
            self.sources = sources;
            self.published = None;
        }
    }

    /// `only` is the page of a one-page book, which has been read already.
    fn read(
        &self,
        setup: &Setup,
        changes: &Changes,
        mut only: Option<LoadedPage>,
    ) -> Vec<(String, Digest, LoadedPage)> {
        let may_be_stale = |source: &&Source| {
            let affected = |digest: &Digest| digest.inputs().any(|input| changes.affects(input));
            self.digests.get(&source.name).is_none_or(affected)
        };
        let candidates = self.sources.pages.iter().filter(may_be_stale);
        let candidates = candidates.map(|source| (source, only.take())).collect();
        let read = in_parallel(candidates, |(source, loaded): (&Source, Option<_>)| {
            let old = self.digests.get(&source.name);
            if old.is_some_and(|old| old.is_current(source, setup)) {
                return None;
            }
            let loaded = loaded.unwrap_or_else(|| LoadedPage::of(source, setup));
            let digest = Digest::of(&loaded, source, setup, old);
            Some((source.name.clone(), digest, loaded))
        });
        read.into_iter().flatten().collect()
    }

    /// Keeps the site map if a page's new digest changes at most its own anchors, and otherwise
    /// drops it to be rebuilt. Returns the page's output path if its anchors were updated.
    fn patch_site_map(&mut self, name: &str, new: &Digest) -> Option<String> {
        let mut published = self.published.take()?;
        let old = self.digests.get(name)?;
        let is_same = old.summary.meta == new.summary.meta;
        let fits = old.front == new.front
            && old.uses.origins == new.uses.origins
            && old.figure_folders.is_empty() == new.figure_folders.is_empty()
            && (is_same || Arc::make_mut(&mut published.site_map).set_anchors(&new.summary.meta));
        self.published = fits.then_some(published);
        (fits && !is_same).then(|| self.published().site_map.url(name).to_owned())
    }

    fn find_published(&self, setup: &Setup) -> PublishedPages {
        let (pages, mut diagnostics) = (&self.sources.pages, Sink::default());
        let mut files = setup.book.files();
        let summary = self.sources.summary.as_ref();
        let summary =
            summary.and_then(|source| Summary::read(&source.path, &mut files, &mut diagnostics));
        let origins = |page: &Source| &self.digests[&page.name].uses.origins;
        let withheld = match setup.hides() {
            true => Withheld::of(&setup.book, &self.sources, origins),
            false => Withheld::default(),
        };
        let draft = FrontMatter {
            draft: true,
            ..FrontMatter::default()
        };
        let fronts = pages.iter().map(|Source { name, .. }| {
            let is_hidden = withheld.pages.contains(name);
            (
                name.as_str(),
                if is_hidden {
                    &draft
                } else {
                    &self.digests[name].front
                },
            )
        });
        let urls = pages.iter().map(|page| page.url(&self.sources));
        let entries = contents(
            &fronts.collect::<Vec<_>>(),
            summary.as_ref(),
            &mut diagnostics,
        );
        let chapters = entries.iter().filter_map(|entry| match entry.kind {
            EntryKind::Page { index, .. } => Some(pages[index].clone()),
            _ => None,
        });
        let metas = pages
            .iter()
            .map(|page| &self.digests[&page.name].summary.meta);
        let others = self.sources.others.iter().map(|other| other.name.clone());
        let others = others.filter(|name| !withheld.keys.contains(name));
        let inputs = files.dependencies().into_iter().map(|input| input.path);
        if pages.is_empty() {
            diagnostics.push(no_pages(&setup.book.src));
        }
        let site_map = SiteMap::new(&entries, &metas.zip(urls).collect::<Vec<_>>(), others);
        let chapters: Vec<Source> = chapters.collect();
        PublishedPages {
            case_clashes: self.find_case_clashes(setup, &site_map, &chapters),
            inputs: inputs.chain(withheld.inputs.iter().cloned()).collect(),
            site_map: Arc::new(site_map),
            chapters,
            withheld,
            diagnostics,
        }
    }

    fn find_case_clashes(
        &self,
        setup: &Setup,
        site_map: &SiteMap,
        chapters: &[Source],
    ) -> Vec<CaseClash> {
        let fixed = Theme::asset_paths().chain(site_map.contents_url().map(str::to_owned));
        let figures = chapters.iter().filter_map(|page| {
            let (folder, _) = url::split(self.digests[&page.name].figure_folders.first()?);
            Some((format!("{folder}/"), Some(page.path.as_path())))
        });
        let pages =
            (chapters.iter()).map(|page| (site_map.url(&page.name).to_owned(), Some(&*page.path)));
        let with_decks = chapters
            .iter()
            .filter(|page| self.digests[&page.name].front.has_deck());
        let decks = with_decks.map(|page| (url::deck(site_map.url(&page.name)), Some(&*page.path)));
        let copies = self.sources.others.iter().chain(&setup.theme_files);
        let copies = copies.map(|file| (file.name.clone(), Some(&*file.path)));
        case_clashes::find(
            fixed
                .map(|path| (path, None))
                .chain(figures)
                .chain(pages)
                .chain(decks)
                .chain(copies),
        )
    }
}

impl Digest {
    fn of(loaded: &LoadedPage, source: &Source, setup: &Setup, old: Option<&Self>) -> Self {
        let is_valid = !loaded.sink.has_errors();
        let (mut front, summary) = match old {
            Some(old) if !is_valid => (old.front.clone(), old.summary.clone()),
            // The error may be a malformed solution marker, so the text must not be indexed.
            None if !is_valid && setup.hides() => {
                let blank = LoadedPage::blank(source, setup, Sink::default());
                (loaded.page.front.clone(), blank.summary)
            }
            _ => (loaded.page.front.clone(), loaded.summary.clone()),
        };
        // A draft's errors are not reported, so `draft` must not come from the last good front
        // matter. A page that is named on the command line is never a draft.
        front.draft = loaded.page.front.draft && setup.book.only.is_none();
        Self {
            dependencies: loaded.dependencies.clone(),
            is_valid,
            had_notes: loaded.had_notes,
            text_hash: fingerprint(&summary.passages),
            uses: Uses::of(loaded, &source.path, setup, is_valid && !front.draft),
            figure_folders: figures::folders(&source.name, &loaded.page),
            front,
            summary,
        }
    }

    fn is_current(&self, source: &Source, setup: &Setup) -> bool {
        let files = setup.book.files();
        let was_read = |path: &Path| self.inputs().any(|input| input == path);
        // A symlink may point at another file with the same bytes, which must then be watched.
        let same = |Dependency { path, hash }: &Dependency| {
            files.hash(path) == *hash
                && files
                    .resolve_file(path)
                    .ok()
                    .is_none_or(|real| was_read(&real))
        };
        self.is_valid && was_read(&source.path) && self.dependencies.iter().all(same)
    }

    pub fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.dependencies.iter().map(|input| &input.path)
    }
}

fn no_pages(src: &Path) -> Diagnostic {
    Diagnostic::warning(format!(
        "there are no Markdown pages in `{}`",
        display_path(src)
    ))
    .hint("add a `.md` file, or start a book with `statebook new DIR`")
}
