//! Tests of page numbers, and of which views an edit changes.

use super::*;
use crate::index::summary::{Label, Reference};

fn summary(path: &str) -> PageSummary {
    let meta = PageMeta {
        path: path.to_owned(),
        title: Title::plain(path),
        number: None,
        anchors: BTreeMap::new(),
        has_deck: false,
    };
    PageSummary {
        meta,
        references: Vec::new(),
        passages: Vec::new(),
    }
}

fn page(index: usize, depth: usize) -> Entry {
    Entry {
        depth,
        title: None,
        kind: EntryKind::Page {
            index,
            numbered: true,
        },
    }
}

fn site_map(entries: &[Entry], summaries: &[PageSummary]) -> SiteMap {
    let located = summaries
        .iter()
        .map(|summary| (&summary.meta, summary.meta.path.replace(".md", ".html")));
    SiteMap::new(entries, &located.collect::<Vec<_>>(), [])
}

fn pages(count: usize) -> (Vec<Entry>, Vec<PageSummary>) {
    (0..count)
        .map(|at| (page(at, 0), summary(&format!("{at}.md"))))
        .unzip()
}

fn numbers(site_map: &SiteMap) -> Vec<&str> {
    site_map
        .contents()
        .iter()
        .map(|line| line.number.as_deref().unwrap_or("-"))
        .collect()
}

#[test]
fn pages_count_within_a_chapter_and_count_on_under_a_heading() {
    let folder = Entry {
        depth: 0,
        title: Some("Folder".into()),
        kind: EntryKind::Label,
    };
    let entries = [
        page(0, 0),
        page(1, 1),
        page(2, 1),
        folder,
        page(3, 1),
        page(4, 2),
        page(5, 0),
    ];
    assert_eq!(
        numbers(&site_map(&entries, &pages(6).1)),
        ["1", "1.1", "1.2", "-", "2", "2.1", "3"]
    );
}

#[test]
fn later_pages_count_on_from_an_authors_number() {
    let (entries, mut summaries) = pages(5);
    for (at, number) in [(0, "7"), (1, ""), (3, "A")] {
        summaries[at].meta.number = Some(number.into());
    }
    assert_eq!(
        numbers(&site_map(&entries, &summaries)),
        ["7", "-", "8", "A", "9"]
    );
}

#[test]
fn a_new_title_changes_the_views_of_neighbours_and_of_pages_that_link_to_it() {
    let (entries, mut summaries) = pages(1_000);
    summaries[3].references.push(Reference {
        target: "500.md".into(),
        wiki: false,
        image: false,
        span: None,
    });
    let views = |summaries: &[PageSummary]| -> Vec<View> {
        let site_map = site_map(&entries, summaries);
        summaries
            .iter()
            .map(|summary| site_map.view(summary, &mut Sink::default()))
            .collect()
    };
    let before = views(&summaries);
    summaries[500].meta.title = Title::plain("New");
    let after = views(&summaries);
    let changed: Vec<usize> = (0..1_000).filter(|&at| before[at] != after[at]).collect();
    assert_eq!(
        changed,
        [3].into_iter().chain(490..=510).collect::<Vec<_>>()
    );
    for view in after {
        let sidebar = view.navigation.sidebar;
        assert_eq!(sidebar.len(), 21);
        assert!(
            sidebar
                .iter()
                .any(|line| line.url.as_ref() == Some(&view.url))
        );
    }
}

#[test]
fn updating_anchors_matches_rebuilding_the_site_map() {
    let (entries, mut summaries) = pages(2);
    summaries[0].references.push(Reference {
        target: "1.md#new".into(),
        wiki: false,
        image: false,
        span: None,
    });
    let mut kept = site_map(&entries, &summaries);
    let view = |site_map: &SiteMap, summary| site_map.view(summary, &mut Sink::default());
    let linking = summaries[0].clone();
    assert_eq!(
        view(&kept, &linking).pages().collect::<Vec<_>>(),
        ["1.html"]
    );
    summaries[1]
        .meta
        .anchors
        .insert("new".into(), Label::Title(Title::plain("New")));
    assert!(kept.set_anchors(&summaries[1].meta));
    assert_eq!(
        view(&kept, &linking),
        view(&site_map(&entries, &summaries), &linking)
    );
    summaries[1].meta.title = Title::plain("New");
    assert!(!kept.set_anchors(&summaries[1].meta));
}

#[test]
fn a_book_with_no_pages_has_a_front_page() {
    let site_map = site_map(&[], &[]);
    assert_eq!(site_map.contents_url(), Some("index.html"));
    assert_eq!(site_map.front_navigation(), Navigation::default());
}
