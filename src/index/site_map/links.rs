//! Resolves links and wikilinks to pages, anchors and files.

use std::collections::BTreeMap;

use super::broken_links::Broken;
use super::{Chapter, HOME, SiteMap};
use crate::index::summary::{Label, Reference};
use crate::index::url::{self, folded};
use crate::index::{PageMeta, Title};
use crate::source::{BLOCK_ID_PREFIX, docusaurus_path, slug};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Destination {
    Page {
        /// Its path in the output folder, as in [`super::View::url`].
        url: String,
        anchor: Option<String>,
        /// For a link with no text: "Figure 2.1", a heading, or the page's title.
        label: Title,
    },
    /// A file at the same path in the source and output folders. `fragment` is empty or starts with `#`.
    File {
        path: String,
        fragment: String,
    },
    /// A URL to be left as it was written.
    External(String),
    Missing,
}

#[derive(Clone, Debug)]
enum Found {
    Page(usize),
    File(String),
}

/// Lookup tables from every name that a link may use to its page or file.
#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    sources: BTreeMap<String, usize>,
    /// Source and output paths, in Unicode NFC.
    paths: BTreeMap<String, Found>,
    /// The file names and titles that a wikilink may use, normalised by [`folded`].
    short: BTreeMap<String, Vec<Found>>,
    /// The source paths that have number prefixes, by what is left without them and the extension.
    numbered: BTreeMap<String, Vec<String>>,
}

impl Names {
    pub fn new(pages: &[Chapter], files: impl IntoIterator<Item = String>) -> Self {
        let mut names = Self::default();
        for (at, page) in pages.iter().enumerate() {
            names.add_page(at, page);
        }
        for path in files {
            names.add(&path, Found::File(path.clone()));
        }
        for (at, page) in pages.iter().enumerate() {
            names.add_short(&page.meta.title.text, Found::Page(at));
        }
        names
    }

    pub fn add_page(&mut self, at: usize, page: &Chapter) {
        let path = &page.meta.path;
        self.sources.insert(path.clone(), at);
        self.paths.insert(url::composed(&page.url), Found::Page(at));
        self.add(path, Found::Page(at));
        let stem = url::without_extension(path);
        if unnumbered(stem) != stem {
            let pages = self.numbered.entry(unnumbered(stem)).or_default();
            pages.push(path.clone());
        }
        self.add_short(url::without_extension(url::split(path).1), Found::Page(at));
    }

    fn add(&mut self, path: &str, found: Found) {
        self.add_short(url::split(path).1, found.clone());
        self.paths.entry(url::composed(path)).or_insert(found);
    }

    fn add_short(&mut self, name: &str, found: Found) {
        self.short.entry(folded(name)).or_default().push(found);
    }

    pub fn source(&self, path: &str) -> Option<usize> {
        self.sources.get(path).copied()
    }

    pub fn page(&self, path: &str) -> Option<usize> {
        match self.paths.get(path)? {
            Found::Page(at) => Some(*at),
            Found::File(_) => None,
        }
    }

    /// Looks up a path, which may leave out `.md` or name a folder with an index page.
    fn at(&self, path: &str) -> Option<&Found> {
        let path = url::composed(path);
        let index = format!("{path}/{HOME}");
        let spellings = [&path, &format!("{path}.md"), index.trim_start_matches('/')];
        spellings.into_iter().find_map(|path| self.paths.get(path))
    }

    /// The only page that `path` names by leaving out number prefixes, as Docusaurus does: `intro`
    /// for `01-intro.md`.
    fn without_numbers(&self, path: &str) -> Option<&Found> {
        let fits = |source: &&String| {
            let mut parts = url::without_extension(source)
                .split('/')
                .zip(path.split('/'));
            parts.all(|(part, typed)| typed == part || typed == without_number(part))
        };
        let mut pages = self.numbered.get(&unnumbered(path))?.iter().filter(fits);
        self.paths
            .get(pages.next().filter(|_| pages.next().is_none())?)
    }
}

fn without_number(name: &str) -> &str {
    let after = name.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = after.trim_start_matches(['-', '_', '.', ' ']);
    let has_prefix = after.len() < name.len() && rest.len() < after.len() && !rest.is_empty();
    if has_prefix { rest } else { name }
}

fn unnumbered(path: &str) -> String {
    path.split('/')
        .map(without_number)
        .collect::<Vec<_>>()
        .join("/")
}

impl SiteMap {
    /// A link to a missing anchor is reported as broken, but still leads to its page.
    pub(super) fn resolve(&self, from: usize, link: &Reference) -> (Destination, Option<Broken>) {
        if !link.wiki && url::is_external(&link.target) {
            return (Destination::External(link.target.clone()), None);
        }
        let (path, anchor) = link.parts();
        if path.is_empty() && !link.image {
            return self.within(from, &anchor);
        }
        let joined = url::join(&self.pages[from].meta.path, &path);
        let beside = joined.as_deref().and_then(|path| self.names.at(path));
        let found = beside.or_else(|| match link.wiki {
            true => self.anywhere(&path),
            false => docusaurus_path(&path)
                .and_then(|path| self.names.paths.get(&url::composed(&path)))
                .or_else(|| self.names.without_numbers(joined.as_deref()?)),
        });
        match (found, joined) {
            (Some(Found::Page(page)), _) => self.within(*page, &anchor),
            (Some(Found::File(path)), _) => (file(path, link), None),
            (None, Some(joined))
                if (is_generated(&joined) || self.is_deck(&joined)) && !link.wiki =>
            {
                let path = if joined.is_empty() { HOME } else { &joined };
                let url = url::relative(&self.pages[from].url, path);
                (Destination::External(url), None)
            }
            (None, _) => (Destination::Missing, Some(Broken::Path)),
        }
    }

    fn is_deck(&self, path: &str) -> bool {
        let page = path
            .strip_suffix(url::DECK_ENDING)
            .and_then(|stem| self.page(&format!("{stem}.html")));
        page.is_some_and(|page| page.has_deck)
    }

    /// Where a link leads from the page whose source is at `from`.
    pub fn follow(&self, from: &str, target: &str, wiki: bool) -> Destination {
        let link = Reference {
            target: target.to_owned(),
            wiki,
            image: false,
            span: None,
        };
        self.resolve(self.position(from), &link).0
    }

    /// The page with this source path or output path.
    pub fn page(&self, path: &str) -> Option<&PageMeta> {
        Some(&self.pages[self.names.page(&url::composed(path))?].meta)
    }

    /// Looks up a wikilink: as a path from the root, then as the end of a path, then as a title.
    fn anywhere(&self, name: &str) -> Option<&Found> {
        let by_title = || self.names.short.get(&folded(name))?.first();
        let by_ending = || {
            let ending = format!("/{}", folded(name));
            let named = self.names.short.get(&folded(url::split(name).1))?;
            named.iter().find(|found| {
                let path = format!("/{}", folded(self.path_of(found)));
                path.ends_with(&ending) || url::without_extension(&path).ends_with(&ending)
            })
        };
        self.names.at(name).or_else(by_ending).or_else(by_title)
    }

    fn path_of<'a>(&'a self, found: &'a Found) -> &'a str {
        match found {
            Found::Page(at) => &self.pages[*at].meta.path,
            Found::File(path) => path,
        }
    }

    fn within(&self, page: usize, anchor: &str) -> (Destination, Option<Broken>) {
        let (chapter, line) = (&self.pages[page], self.line(page));
        let found = find_anchor(chapter, anchor);
        let label = match found {
            Some((_, Label::Number(number))) => Title::plain(&number.label(line.number.as_deref())),
            Some((_, Label::Title(title))) => title.clone(),
            None => line.title.clone(),
        };
        let is_broken = found.is_none() && !["", "top"].contains(&anchor);
        let destination = Destination::Page {
            url: chapter.url.clone(),
            anchor: found.map(|(id, _)| id.clone()),
            label: if is_broken {
                Title::plain(anchor)
            } else {
                label
            },
        };
        (destination, is_broken.then_some(Broken::Anchor { page }))
    }

    /// The source path of the page or file with this file name or title, in any folder.
    pub(super) fn find_by_name(&self, name: &str) -> Option<&str> {
        self.anywhere(name).map(|found| self.path_of(found))
    }

    /// The paths in the source folder of the pages and the copied files. A page comes twice.
    pub fn source_paths(&self) -> impl Iterator<Item = &str> {
        self.names.paths.values().map(|found| self.path_of(found))
    }
}

fn file(path: &str, link: &Reference) -> Destination {
    let fragment = link.target.find('#').map_or("", |at| &link.target[at..]);
    Destination::File {
        path: path.to_owned(),
        fragment: fragment.to_owned(),
    }
}

/// Whether `path` names something that the build generates: a figure file or the front page.
fn is_generated(path: &str) -> bool {
    let is_figure = path.starts_with("figures/")
        && path.matches('/').count() >= 3
        && (path.ends_with(".svg") || path.ends_with(".dot"));
    is_figure || ["", HOME].contains(&path)
}

/// Finds an anchor by its id, or a heading by its text, which is how Obsidian links to one.
fn find_anchor<'a>(chapter: &'a Chapter, anchor: &str) -> Option<(&'a String, &'a Label)> {
    let find = |id: &str| chapter.meta.anchors.get_key_value(id);
    let anchor = url::composed(anchor);
    if let Some(block) = anchor.strip_prefix('^') {
        return find(&format!("{BLOCK_ID_PREFIX}{block}")).or_else(|| find(&anchor));
    }
    find(&anchor).or_else(|| find(&slug(&anchor)).filter(|_| !anchor.is_empty()))
}
