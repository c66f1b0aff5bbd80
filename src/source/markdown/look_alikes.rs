//! Finds text that looks like a solution but is in none, and so would reach students.
//!
//! The sign is a label, such as "Solution." or "Model answer", or a tag, class or container of such
//! a name. The word inside a sentence is not enough: "Answer the question" is no answer.

use std::ops::Range;

use super::attributes::Attributes;
use super::block_tree::{Opener, Part};
use super::fence::Info;
use super::html::tags;
use super::marker::is_solution_name;
use super::placeholders::{mask_code, mask_code_tags};
use crate::diagnostic::{Excerpt, Span, lines};
use crate::source::tree::ContainerKind;

const ANSWERS: &str = "solution solutions soln sol answer answers ans lösung lösungen musterlösung \
    antwort solución soluciones respuesta solução resposta soluzione risposta corrigé réponse \
    oplossing antwoord rozwiązanie решение ответ 解答 答案 풀이 정답";

/// Words that may come before the answer word in a label, or after its "to" or "for".
const MODIFIERS: &str = "alternative begin complete correct detailed expected final full instructor \
    model official our possible reference sample short start suggested worked assignment exam example \
    exercise exercises homework midterm part problem problems question questions quiz set sheet task week";

/// No label is longer, in bytes.
const LONGEST_LABEL: usize = 60;

/// The place of each look-alike, in the order of the page.
pub fn find(parts: &[Part]) -> Vec<Span> {
    let mut found = Vec::new();
    collect(parts, &mut found);
    found
}

fn collect(parts: &[Part], found: &mut Vec<Span>) {
    for (at, part) in parts.iter().enumerate() {
        // A label that only introduces something hidden gives nothing away.
        let introduces =
            |text: &Excerpt| is_label(text.as_str()) && parts.get(at + 1).is_some_and(is_hidden);
        let mut add = |text: &Excerpt, range: Option<Range<usize>>| {
            found.extend(range.map(|range| text.span_of(range)))
        };
        match part {
            _ if is_hidden(part) => {}
            Part::Prose(text) | Part::Heading { text, .. } if introduces(text) => {}
            Part::Prose(text) => {
                let masked = mask_code(text.as_str());
                add(text, in_markup(&masked).or_else(|| in_lines(&masked)));
            }
            Part::Heading { text, .. } => {
                let whole = is_title(text.as_str()).then_some(0..text.as_str().len());
                add(text, whole.or_else(|| in_markup(&mask_code(text.as_str()))));
            }
            Part::Html { text, .. } => {
                add(
                    text,
                    in_markup(text.as_str()).or_else(|| in_lines(&mask_code_tags(text.as_str()))),
                );
            }
            // A comment that is only a label marks the text after it.
            Part::Comment(line) => {
                let is_closed = ["-->", "%%", "*/}"]
                    .iter()
                    .any(|end| line.as_str()[2..].contains(end));
                let is_marker =
                    is_closed && is_label(line.as_str()) && !line.as_str().contains([':', '=']);
                add(
                    line,
                    (is_marker && !introduces(line)).then_some(0..line.as_str().len()),
                );
            }
            Part::Code { info, fence, text } => {
                let info = Info::new(info, *fence);
                let is_marked = is_among(ANSWERS, &info.language().to_lowercase())
                    && info.language() != "sol"
                    || info.kind().is_none() && info.names().any(names_an_answer)
                    || info
                        .caption()
                        .is_some_and(|caption| is_title(caption.as_str()))
                    || text.as_str().contains("BEGIN SOLUTION");
                found.extend(is_marked.then_some(*fence));
            }
            Part::Container(opener, _) if is_answer(opener) => found.push(opener.span),
            Part::Container(_, body) | Part::Quote(body) | Part::Footnote { body, .. } => {
                collect(body, found)
            }
            Part::List { items, .. } => items.iter().for_each(|item| collect(item, found)),
            Part::Rule => {}
        }
    }
}

fn is_hidden(part: &Part) -> bool {
    match part {
        Part::Container(opener, _) => opener.is_solution(),
        Part::Code { info, fence, text } => {
            let info = Info::new(info, *fence);
            info.kind().is_some()
                && (info.is_worksheet() || text.as_str().contains("worksheet: true"))
        }
        _ => false,
    }
}

fn is_answer(opener: &Opener) -> bool {
    let title = opener.title.as_str();
    let is_callout = matches!(opener.kind, Some(ContainerKind::Callout(_)));
    let leads = title.split_whitespace().next().is_some_and(names_an_answer);
    opener
        .names
        .iter()
        .any(|name| name == "key" || names_an_answer(name))
        || is_title(title)
        || is_callout && (leads || opener.folded && names_an_answer(title))
}

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// Whether any word of a name or a short title means "answer".
fn names_an_answer(text: &str) -> bool {
    let lower = text.to_lowercase();
    let mut words = lower.split(|c: char| !c.is_alphabetic());
    words.any(|word| is_among(ANSWERS, word) || word == "spoiler" || is_solution_name(word))
}

/// Whether all of `text` is a label such as "Answer key" or "Solution to Exercise 3".
fn is_label(text: &str) -> bool {
    if text.len() > LONGEST_LABEL {
        return false;
    }
    let lower = text.to_lowercase();
    let words: Vec<&str> = lower
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    let Some(at) = words.iter().position(|word| is_among(ANSWERS, word)) else {
        return lower.contains("marking scheme") || lower.contains("mark scheme");
    };
    let is_number = |word: &&str| word.len() == 1 || word.contains(|c: char| c.is_ascii_digit());
    let is_modifier = |word: &&str| is_number(word) || is_among(MODIFIERS, word);
    words[..at].iter().all(is_modifier)
        && match &words[at + 1..] {
            ["to" | "for" | "of", what @ ..] => {
                what.iter().all(|word| *word == "the" || is_modifier(word))
            }
            rest => rest
                .iter()
                .all(|word| is_number(word) || is_among("key sketch begin start below", word)),
        }
}

/// Whether a title, or a part of it between punctuation, is a label.
fn is_title(text: &str) -> bool {
    text.split([':', '：', '—', '–', '(', ',', '{'])
        .flat_map(|part| part.split(" - "))
        .any(is_label)
}

/// Finds a tag, class or `<summary>` that names an answer.
fn in_markup(text: &str) -> Option<Range<usize>> {
    let has_class = |attributes: &Attributes| {
        attributes
            .classes
            .iter()
            .any(|class| names_an_answer(class))
    };
    let mut summary = None;
    let tagged = tags(text).find_map(|tag| {
        if tag.is_closing {
            let start = summary.take_if(|_| tag.is("summary"))?;
            return names_an_answer(&text[start..tag.range.start]).then_some(start..tag.range.end);
        }
        if tag.is("summary") {
            summary = Some(tag.range.start);
        }
        let attributes = Attributes::parse(tag.attributes);
        let is_titled = attributes
            .value(&["summary", "title"])
            .is_some_and(is_label)
            && !tag.is("a");
        (names_an_answer(tag.name) || has_class(&attributes) || is_titled).then_some(tag.range)
    });
    let unclosed = || {
        summary
            .map(|start| start..text.len())
            .filter(|range| names_an_answer(&text[range.clone()]))
    };
    tagged.or_else(unclosed).or_else(|| {
        text.match_indices('{').find_map(|(at, _)| {
            let (attributes, length) = Attributes::starting(&text[at..])?;
            has_class(&attributes).then_some(at..at + length)
        })
    })
}

/// Finds a label that starts a line or a sentence.
fn in_lines(text: &str) -> Option<Range<usize>> {
    // Tags count as emphasis, so that `<b>Solution</b>` is `**Solution**`. A link is no label.
    let mut plain = text.as_bytes().to_vec();
    for tag in tags(text) {
        let filler = if tag.is("a") { b'[' } else { b'*' };
        plain[tag.range].fill(filler);
    }
    let plain = String::from_utf8(plain).expect("whole characters are replaced");
    lines(&plain).find_map(|(line, range)| {
        let sentences = line
            .match_indices(['.', '?', '!', '(', '|'])
            .map(|(at, _)| at + 1);
        std::iter::once(0).chain(sentences).find_map(|at| {
            let rest = &line[at..];
            let label = leading_label(
                &rest[..rest.floor_char_boundary(3 * LONGEST_LABEL)],
                at == 0,
            )?;
            // In lower case, the word may just have been wrapped from the line above.
            let is_wrapped =
                range.start + at > 0 && rest[label.clone()].starts_with(char::is_lowercase);
            (!is_wrapped).then_some(range.start + at + label.start..range.start + at + label.end)
        })
    })
}

fn leading_label(text: &str, starts_line: bool) -> Option<Range<usize>> {
    let start = text.find(|c: char| c.is_alphanumeric() || "[\u{1}\"“$".contains(c))?;
    let length = text[start..]
        .find([':', '：', '.', '*', '_', '—', '–', '\n'])
        .unwrap_or(text.len() - start);
    let (label, after) = text[start..].split_at(length);
    let is_stressed = text[..start].contains(['*', '_']);
    let has_colon = after
        .trim_start_matches(['*', '_'])
        .starts_with([':', '：']);
    // "Answer: ______" is room for one.
    let is_blank = after.contains("___") || after.contains("\\_\\_") || after.contains("....");
    let is_set_off = starts_line || has_colon || is_stressed && after.starts_with('.');
    (is_set_off && !is_blank && label.starts_with(char::is_alphanumeric) && is_label(label))
        .then_some(start..start + length)
}
