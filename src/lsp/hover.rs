//! Hover: the help of a key, a step or an option, and the size and first words of a block.

use lsp_types::{Hover, MarkupContent, MarkupKind};

use super::cursor::{Context, InBlock};
use super::query::{Query, is_word_char, keys_under, step_for};
use crate::eval::{self, AnyOption, StepSpec};
use crate::index::Destination;
use crate::limits::{Limit, Limits, counted};
use crate::schema;
use crate::source::Block;
use crate::theory::Value;

/// A reply must be quick, so the first words are left out where they take more than this.
const SMALL_LIMITS: [(Limit, usize); 4] = [
    (Limit::States, 20_000),
    (Limit::Transitions, 200_000),
    (Limit::Steps, 10_000),
    (Limit::Search, 5_000_000),
];

pub fn hover(query: &Query) -> Option<Hover> {
    let named = query.block_name().and_then(|name| query.named(name));
    let value = match (named, query.context()) {
        (Some(block), _) => summary(query, block),
        (_, Context::Fence) => summary(query, query.block_opened(0)?),
        (_, Context::Block(inside)) => help(query, &inside)?,
        (_, Context::Prose) => link(query)?,
        (_, Context::Code) => return None,
    };
    Some(Hover {
        contents: MarkupContent {
            kind: MarkupKind::Markdown,
            value,
        }
        .into(),
        range: Some(query.range(query.word(is_word_char))),
    })
}

fn link(query: &Query) -> Option<String> {
    let link = query.link()?;
    let block = link
        .target
        .strip_prefix('#')
        .and_then(|name| query.named(name));
    match (block, query.follow(link)) {
        (Some(block), _) => Some(summary(query, block)),
        (_, Some(Destination::Page { label, .. })) => Some(label.text),
        _ => None,
    }
}

fn help(query: &Query, inside: &InBlock) -> Option<String> {
    let word = query.word(is_word_char);
    let (name, after) = (&query.line()[word.clone()], &query.line()[word.end..]);
    let step = |name| step_for(query.kind_after(inside, inside.earlier_steps()), name);
    match inside.key_path()[..] {
        ["run"] => step(name).map(step_help),
        ["run", owner] | ["run", owner, _] => {
            let name = inside.keys.get(2).map_or(name, String::as_str);
            step(owner)?
                .all_options()
                .find(|option| option.name() == name)
                .map(option_help)
        }
        [_, ..] if after.starts_with('(') => step_for(None, name).map(step_help),
        ref keys => {
            let key = schema::find(keys_under(keys), name).filter(|_| inside.may_be_key)?;
            Some(format!("`{}`: {}", key.name, key.help))
        }
    }
}

fn step_help(step: &StepSpec) -> String {
    let options = step
        .all_options()
        .map(|option| format!("\n- {}", option_help(option)));
    format!(
        "`{}`: {}\n{}",
        step.name,
        step.help,
        options.collect::<String>()
    )
}

fn option_help(option: &dyn AnyOption) -> String {
    let words = match option.words() {
        words if words.is_empty() => String::new(),
        words => format!(" (`{}`)", words.join("`, `")),
    };
    format!("`{}`{words}: {}", option.name(), option.help())
}

fn summary(query: &Query, block: &Block) -> String {
    let name = block
        .name
        .as_ref()
        .map_or(block.kind.fence(), |name| name.as_str());
    let Some(values) = query.values(block) else {
        return format!("`{name}`: {}", block.kind.help());
    };
    let mut text = format!("`{name}`");
    for (variable, value) in &values.bindings {
        text += &format!(", {variable} = {value}");
    }
    let (input, result) = (size(&values.input), size(&values.result));
    text += &match input == result {
        true => format!(": {result}"),
        false => format!(": {result}, from {input}"),
    };
    text + &first_words(&values.result).unwrap_or_default()
}

fn size(value: &Value) -> String {
    let noun = match value {
        Value::Finite(machine) if machine.is_deterministic() => "a DFA".to_owned(),
        Value::Finite(machine) if machine.has_epsilon() => "an ε-NFA".to_owned(),
        Value::Finite(_) => "an NFA".to_owned(),
        _ => format!("a {}", value.kind().noun()),
    };
    match (value, value.states()) {
        (_, Some(states)) => format!("{noun} with {}", counted(states, "state")),
        (Value::Expression(expression), _) => format!(
            "{noun} with {}",
            counted(expression.regex.length(), "symbol")
        ),
        (Value::Grammar(grammar), _) => format!(
            "{noun} with {} and {}",
            counted(grammar.variables().len(), "variable"),
            counted(grammar.rule_count(), "rule")
        ),
        _ => noun,
    }
}

fn first_words(value: &Value) -> Option<String> {
    let mut limits = Limits::default();
    for (limit, most) in SMALL_LIMITS {
        limits.set(limit, most);
    }
    limits
        .check(Limit::States, value.states().unwrap_or(0))
        .ok()?;
    let (words, has_more) = eval::first_words(value, &limits).ok()?;
    let words: Vec<String> = words
        .iter()
        .map(|word| format!("`{}`", value.alphabet().spell(word)))
        .collect();
    Some(match (words.is_empty(), has_more) {
        (true, true) => "\n\nIt has no short word.".to_owned(),
        (true, false) => "\n\nIts language is empty.".to_owned(),
        (false, true) => format!("\n\nFirst words: {}, …", words.join(", ")),
        (false, false) => format!("\n\nAll its words: {}", words.join(", ")),
    })
}
