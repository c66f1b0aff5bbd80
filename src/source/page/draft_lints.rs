//! Warns of a page that is published though its author seems to have marked it as a draft.

use serde_json::Value;

use crate::diagnostic::{Diagnostic, lines};
use crate::source::text::excerpt::range_in;
use crate::source::text::keys::normalise_key;

/// Keys that hold a page back in other tools when they are true, and values that do so.
const HIDING: [&str; 15] = [
    "draft",
    "drafts",
    "is-draft",
    "isdraft",
    "wip",
    "hidden",
    "hide",
    "private",
    "secret",
    "unlisted",
    "unpublished",
    "exclude",
    "ignore",
    "answer-key",
    "solution",
];

/// Keys that do so when they are false.
const SHOWING: [&str; 6] = [
    "published",
    "publish",
    "public",
    "visible",
    "render",
    "dg-publish",
];

/// Keys whose value may be a word of [`HIDING`].
const STATUSES: [&str; 4] = ["status", "state", "visibility", "tags"];

/// How many lines at the top of a page are searched for a flag that was not read.
const TOP_LINES: usize = 40;

/// The warning for a key of the front matter that only goes to the templates.
pub fn lint_key(key: &str, value: &Value) -> Option<Diagnostic> {
    means_draft(key, value).then(|| {
        Diagnostic::warning(format!(
            "`{key}` does not hold this page back, so it is published"
        ))
        .hint("to keep it out of the site, write `draft: true` with no indentation")
    })
}

fn means_draft(key: &str, value: &Value) -> bool {
    let key = normalise_key(key);
    let word = match value {
        Value::Object(table) => return table.iter().any(|(key, value)| means_draft(key, value)),
        Value::Array(items) => return items.iter().any(|item| means_draft(&key, item)),
        Value::String(text) => normalise_key(text.trim_start_matches('#')),
        other => other.to_string(),
    };
    match word.as_str() {
        "true" | "yes" | "on" | "1" => HIDING.contains(&key.as_str()),
        "false" | "no" | "off" | "0" | "never" => SHOWING.contains(&key.as_str()),
        word => STATUSES.contains(&key.as_str()) && HIDING.contains(&word),
    }
}

/// The warning for a line such as `draft: true` near the top of the body, which begins at `start`.
/// It is there if the front matter is unclosed, misplaced or of a kind that we do not read.
pub fn lint_body(text: &str, start: usize) -> Option<Diagnostic> {
    let is_flag = |field: &str| {
        let bare = |text: &str| {
            text.trim_matches(|c: char| !c.is_alphanumeric())
                .to_lowercase()
        };
        field.split_once([':', '=']).is_some_and(|(key, value)| {
            let (key, value) = (bare(key), bare(value));
            ["draft", "published"].contains(&key.as_str()) && means_draft(&key, &value.into())
        })
    };
    let (line, range) = lines(&text[start..])
        .take(TOP_LINES)
        .take_while(|(line, _)| !line.contains("```") && !line.contains("~~~"))
        .find(|(line, _)| !line.contains('`') && line.split(',').any(is_flag))?;
    let start = start + range.start;
    Some(
        Diagnostic::warning("this is not read as front matter, so the page is published")
            .at((start..start + line.trim_end().len()).into())
            .hint("start the file with `---`, then `draft: true`, then `---`, each on a line of its own"),
    )
}

/// The warning for a body that starts as front matter does, whatever its keys.
pub fn lint_opener(text: &str, start: usize) -> Option<Diagnostic> {
    let mut lines = text[start..]
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty());
    let opener = lines.next().filter(|line| matches!(*line, "---" | "+++"))?;
    let (key, _) = lines.next()?.split_once([':', '='])?;
    let is_key = key.starts_with(char::is_lowercase) && !key.trim().contains(' ');
    is_key.then(|| {
        Diagnostic::warning("this looks like front matter, but is shown as text and sets nothing")
            .at(range_in(text, opener).into())
            .hint(format!(
                "put it first in the file, and end it with a line `{opener}`"
            ))
    })
}
