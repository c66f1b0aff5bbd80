//! Prints rules that read back as the same grammar.

use crate::theory::Grammar;
use crate::theory::grammar::{Form, Sym};

/// A line for each variable.
pub fn write_rules(grammar: &Grammar) -> Vec<String> {
    let is_variable = |text: &str| {
        grammar
            .variables()
            .any(|variable| grammar.name(variable) == text)
    };
    // Unquoted, `a b` would be read as one terminal if that is listed.
    let has_spaces = (grammar.alphabet().symbols().iter()).any(|symbol| symbol.contains(' '));
    let terminals: Vec<String> = grammar
        .alphabet()
        .symbols()
        .iter()
        .map(|symbol| {
            let is_plain = symbol.len() == 1
                && symbol.chars().all(|c| {
                    c.is_ascii_lowercase() && c != 'e'
                        || c.is_ascii_digit()
                        || "+-*/()[]{}=,.;:!?^".contains(c)
                });
            match symbol.contains('"') {
                _ if is_plain && !has_spaces && !is_variable(symbol) => symbol.to_string(),
                true if symbol.contains('\'') => format!("‘{symbol}’"),
                true => format!("'{symbol}'"),
                false => format!("\"{symbol}\""),
            }
        })
        .collect();
    let form = |form: &Form| {
        let each = form.iter().map(|&sym| match sym {
            Sym::Terminal(a) => terminals[a.index()].as_str(),
            Sym::Variable(variable) => grammar.name(variable),
        });
        if form.is_empty() {
            "ε".to_owned()
        } else {
            each.collect::<Vec<_>>().join(" ")
        }
    };
    let line = |variable| {
        let forms: Vec<String> = grammar.alternatives(variable).iter().map(form).collect();
        format!(
            "{} -> {}",
            grammar.name(variable),
            if forms.is_empty() {
                "∅".to_owned()
            } else {
                forms.join(" | ")
            }
        )
    };
    grammar.variables().map(line).collect()
}
