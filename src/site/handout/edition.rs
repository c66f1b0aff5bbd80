//! The pages of a handout, with or without their solutions, ready to be rendered.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Sink, Span};
use crate::draw::{LayoutCache, LayoutService};
use crate::index::{Destination, SiteMap, View, url};
use crate::site::book_index::BookIndex;
use crate::site::prepare::{LoadedPage, Prepared, Tools};
use crate::site::setup::Setup;
use crate::site::threads::in_parallel;
use crate::site::{Changes, Options, fingerprint};
use crate::source::block::Input;
use crate::source::{Entry, EntryKind, Page, ReferenceKind, Solutions, Source};

pub struct Edition {
    pub setup: Setup,
    pub index: BookIndex,
    layouts: LayoutCache,
}

/// One document: an edition, with one variant of its random blocks.
pub struct Sheet<'a> {
    pub edition: &'a Edition,
    pub chapters: Vec<Chapter>,
    /// The prefix of each chapter, by its path in the site.
    prefixes: BTreeMap<String, String>,
}

pub struct Chapter {
    pub loaded: LoadedPage,
    pub view: View,
    pub prepared: Prepared,
    /// Put before its ids.
    pub prefix: String,
}

impl Edition {
    pub fn open(path: &Path, solutions: Solutions, sink: &mut Sink) -> Option<Self> {
        Some(Self::of(Self::setup(path, Some(solutions), sink)?, sink))
    }

    /// With no `solutions`, the book's setting holds.
    pub fn setup(path: &Path, solutions: Option<Solutions>, sink: &mut Sink) -> Option<Setup> {
        let options = Options {
            path: path.to_owned(),
            solutions,
            ..Options::default()
        };
        Setup::open(&options)
            .map_err(|diagnostics| sink.extend(diagnostics))
            .ok()
    }

    pub fn of(setup: Setup, sink: &mut Sink) -> Self {
        let mut index = BookIndex::default();
        index.update(&setup, &Changes::Unknown);
        sink.extend(setup.diagnostics.iter().cloned().chain(index.diagnostics()));
        Self {
            setup,
            index,
            layouts: LayoutCache::default(),
        }
    }

    /// Prepares every page. `None` if a page has an error, or `sink` already had one.
    pub fn sheet(
        &self,
        variant: u64,
        layout_service: &LayoutService,
        sink: &mut Sink,
    ) -> Option<Sheet<'_>> {
        let tools = Tools {
            layout_service,
            layouts: &self.layouts,
            cancel: &Arc::default(),
            variant,
        };
        let sources = self.index.published().chapters.iter().enumerate().collect();
        let mut made = in_parallel(sources, |(at, source)| {
            (at, self.chapter(at, source, tools))
        });
        made.sort_by_key(|&(at, _)| at);
        let mut chapters = Vec::new();
        for (_, (chapter, diagnostics)) in made {
            chapters.extend(chapter);
            sink.extend(diagnostics);
        }
        if chapters.is_empty() && !sink.has_errors() {
            sink.push(
                Diagnostic::error("there is no page to print")
                    .hint("name a Markdown file, or a book with a page that is not a draft"),
            );
        }
        let prefix = |chapter: &Chapter| (chapter.view.url.clone(), chapter.prefix.clone());
        (!sink.has_errors()).then_some(Sheet {
            edition: self,
            prefixes: chapters.iter().map(prefix).collect(),
            chapters,
        })
    }

    fn chapter(
        &self,
        at: usize,
        source: &Source,
        tools: Tools<'_>,
    ) -> (Option<Chapter>, Vec<Diagnostic>) {
        let mut loaded = LoadedPage::of(source, &self.setup);
        let view = if self.is_course() {
            self.index.view(&mut loaded)
        } else {
            self.view_alone(source, &mut loaded)
        };
        let prepared = loaded.prepare(&self.setup, tools);
        let mut diagnostics = loaded.diagnostics(&self.setup);
        if self.setup.book.only.is_some() {
            let unchecked = links_to_other_pages(source, &self.setup.book.src, &loaded);
            diagnostics.retain(|diagnostic| {
                diagnostic.is_error() || !unchecked.contains(&diagnostic.span)
            });
        }
        let prefix = if self.is_course() {
            format!("p{}:", at + 1)
        } else {
            String::new()
        };
        (
            prepared.map(|prepared| Chapter {
                loaded,
                view,
                prepared,
                prefix,
            }),
            diagnostics,
        )
    }

    /// The view of a single page. It has no chapter number, so its figures are 1, 2, 3.
    fn view_alone(&self, source: &Source, loaded: &mut LoadedPage) -> View {
        let sources = &self.index.sources;
        let entry = Entry {
            depth: 0,
            title: None,
            kind: EntryKind::Page {
                index: 0,
                numbered: false,
            },
        };
        let page = (&loaded.summary.meta, source.url(sources));
        let files = sources.others.iter().map(|other| other.name.clone());
        SiteMap::new(&[entry], &[page], files).view(&loaded.summary, &mut loaded.sink)
    }

    pub fn is_course(&self) -> bool {
        self.index.published().chapters.len() > 1
    }

    /// The copied file with this name in the source folder.
    pub fn file(&self, name: &str) -> Option<&Source> {
        self.index
            .sources
            .others
            .iter()
            .find(|source| source.name == name)
    }
}

impl Sheet<'_> {
    pub fn pages(&self) -> impl Iterator<Item = &Page> {
        self.chapters.iter().map(|chapter| &chapter.loaded.page)
    }

    pub fn is_random(&self) -> bool {
        let mut blocks = self.pages().flat_map(|page| &page.blocks);
        blocks.any(|block| matches!(block.input, Input::Random(_)))
    }

    /// A hash of the sheet's lessons, to detect a repeated variant.
    pub fn fingerprint(&self) -> u64 {
        let each = self
            .chapters
            .iter()
            .map(|chapter| format!("{:?}", chapter.prepared.explained));
        fingerprint(&each.collect::<Vec<_>>())
    }

    /// Where a link leads on paper: within the document, or to the web.
    pub fn link_url(&self, destination: &Destination) -> Option<String> {
        match destination {
            Destination::Page { url, anchor, .. } => {
                let id = self.prefixes.get(url)?.clone() + anchor.as_deref().unwrap_or_default();
                Some(format!("#{}", url::encode(&id)))
            }
            Destination::External(target) => url::is_external(target).then(|| target.clone()),
            Destination::File { .. } | Destination::Missing => None,
        }
    }
}

/// The spans of links to pages that exist but are not in the handout. They print as plain text and
/// need no warning. Wikilinks are all included and left to `check`, since one may name a page in
/// any folder, and no folder was searched.
fn links_to_other_pages(
    source: &Source,
    src: &Path,
    loaded: &LoadedPage,
) -> BTreeSet<Option<Span>> {
    let exists = |target: &str| {
        let path = match target.strip_prefix('/') {
            Some(from_root) => src.join(from_root),
            None => source.path.with_file_name("").join(target),
        };
        path.exists() || path.with_extension("md").exists()
    };
    let is_own = |target: &str| url::join(&source.name, target).as_ref() == Some(&source.name);
    let links = loaded
        .references
        .iter()
        .filter(|link| matches!(link.kind, ReferenceKind::Link | ReferenceKind::Embed));
    links
        .filter(|link| !is_own(&link.target) && (link.wiki || exists(&link.target)))
        .map(|link| link.span)
        .collect()
}
