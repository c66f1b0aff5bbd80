//! Typesets the names and short formulas that an author types in a block, such as `r_{12}^0` or `ε + rr^*`.

use std::ops::Range;

use super::{Atom, Formula};

/// The signs of mathematics, each followed by its TeX command.
pub const TEX_SIGNS: &str = "α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ι iota \
    κ kappa λ lambda μ mu ν nu ξ xi π pi ρ rho ς varsigma σ sigma τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi \
    ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega \
    ∅ varnothing ∪ cup ∩ cap ⋃ bigcup ⋂ bigcap ∖ setminus × times · cdot ∘ circ △ triangle ⊕ oplus ± pm \
    ∨ vee ∧ wedge ¬ neg ∗ ast ⋆ star ★ bigstar ≠ neq ≤ leq ≥ geq ≡ equiv ≢ not\\equiv ≈ approx ∼ sim ≁ nsim \
    ∈ in ∉ notin ∋ ni ⊆ subseteq ⊂ subset ⊇ supseteq ⊃ supset ⊈ nsubseteq ⊊ subsetneq ← leftarrow \
    → rightarrow ↔ leftrightarrow ↦ mapsto ⇒ Rightarrow ⇐ Leftarrow ⇔ Leftrightarrow ⟶ longrightarrow \
    ⟹ Longrightarrow ⟺ Longleftrightarrow ⇝ rightsquigarrow ↑ uparrow ↓ downarrow ⊢ vdash ⊣ dashv ⊤ top ⊥ bot \
    ∀ forall ∃ exists ∂ partial ∞ infty ∣ mid ⟨ langle ⟩ rangle ⌊ lfloor ⌋ rfloor ⌈ lceil ⌉ rceil ⋯ cdots \
    ✓ checkmark ✗ times □ square ∎ blacksquare ⊔ sqcup ℓ ell ℕ mathbb{N} ℤ mathbb{Z} ℚ mathbb{Q} ℝ mathbb{R}";

/// Further commands that are understood. Any other is printed as it was typed.
const COMMANDS: [(&str, char); 13] = [
    ("epsilon", 'ε'),
    ("emptyset", '∅'),
    ("ne", '≠'),
    ("le", '≤'),
    ("ge", '≥'),
    ("to", '→'),
    ("mid", '|'),
    ("ast", '*'),
    ("dots", '…'),
    ("ldots", '…'),
    ("prime", '′'),
    ("lt", '<'),
    ("gt", '>'),
];

/// The commands whose argument is set upright.
const UPRIGHT: [&str; 6] = [
    "text",
    "textrm",
    "mathrm",
    "mathsf",
    "texttt",
    "operatorname",
];

fn sign_of(command: &str) -> Option<char> {
    let other = COMMANDS.iter().find(|(known, _)| *known == command);
    let mut words = TEX_SIGNS.split_whitespace();
    let mut pairs = std::iter::from_fn(|| words.next().zip(words.next()));
    other
        .map(|pair| pair.1)
        .or_else(|| pairs.find(|pair| pair.1 == command)?.0.parse().ok())
}

/// The ranges of the `$…$` in `text`, with their dollars. Those of `a,$→A$` or `$5 or $6` are signs.
pub fn math_spans(text: &str) -> Vec<Range<usize>> {
    const JOINING: [char; 7] = [' ', ',', ';', '/', '→', '-', '>'];
    let dollars: Vec<usize> = text.match_indices('$').map(|(at, _)| at).collect();
    let mut spans: Vec<Range<usize>> = Vec::new();
    for pair in dollars.windows(2) {
        let inside = &text[pair[0] + 1..pair[1]];
        let is_math = inside.contains(|c: char| c.is_alphanumeric() || !c.is_ascii())
            && inside.trim_matches(JOINING) == inside
            && !text[pair[1] + 1..].starts_with(|c: char| c.is_ascii_digit());
        if is_math && spans.last().is_none_or(|last| last.end <= pair[0]) {
            spans.push(pair[0]..pair[1] + 1);
        }
    }
    spans
}

/// A label that is all math, or words with math among them. `$…$` says which is which; without it,
/// the words of a phrase are those of several letters.
pub fn typeset_label(text: &str) -> Formula {
    let words = |text: &str| {
        Formula(Vec::from_iter(
            (!text.is_empty()).then(|| Atom::Upright(text.to_owned())),
        ))
    };
    let (mut formula, mut end) = (Formula::default(), 0);
    for span in math_spans(text) {
        formula = formula
            .then(words(&text[end..span.start]))
            .then(typeset(&text[span.start + 1..span.end - 1]));
        end = span.end;
    }
    if end > 0 {
        return formula.then(words(&text[end..]));
    }
    let is_word =
        |part: &str| part.len() > 1 && part.bytes().all(|byte| byte.is_ascii_alphabetic());
    let parts: Vec<&str> = text.split_whitespace().collect();
    let is_phrase = parts.len() > 1
        && !text.contains(['\\', '+', '∪'])
        && parts.iter().any(|part| part.len() > 2 && is_word(part));
    if !is_phrase {
        return typeset(text);
    }
    Formula::join(
        parts.into_iter().map(|part| {
            if is_word(part) {
                words(part)
            } else {
                typeset(part)
            }
        }),
        Atom::Space,
    )
}

/// A name with scripts, such as `q_0`, `s_α`, `q_{k-1}` or `q_accept`. `None` for `FIN_WAIT_1`.
fn scripted_name(name: &str) -> Option<Formula> {
    let (base, script) = name.split_once('_')?;
    let base = base
        .parse()
        .ok()
        .or_else(|| sign_of(base.strip_prefix('\\')?));
    let base =
        Atom::Variable(base.filter(|&c| c.is_ascii_alphabetic() || ('Α'..='ω').contains(&c))?);
    let inside = script
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'));
    let word = inside.unwrap_or(script);
    let is_number = !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    let is_plain = !word.is_empty() && word.chars().all(char::is_alphanumeric);
    let below = match word.chars().count() {
        _ if is_number => Atom::Upright(word.to_owned()).into(),
        3.. if is_plain => Atom::Upright(word.to_owned()).into(),
        _ if is_plain => typeset(word),
        _ if script.starts_with(['{', '\\']) || script.chars().nth(1) == Some('^') => {
            return (name.matches('{').count() == name.matches('}').count() && !word.is_empty())
                .then(|| typeset(name));
        }
        _ => return None,
    };
    Some(Formula(vec![
        base,
        Atom::Scripts {
            below,
            above: Formula::default(),
        },
    ]))
}

pub fn typeset(text: &str) -> Formula {
    read(&mut text.chars().peekable(), 0)
}

type Chars<'a> = std::iter::Peekable<std::str::Chars<'a>>;

/// Reads to the end of the text or, inside `depth` scripts, of the braces.
fn read(chars: &mut Chars<'_>, depth: usize) -> Formula {
    const MAX_DEPTH: usize = 3;
    let mut atoms: Vec<Atom> = Vec::new();
    while let Some(c) = chars.next().filter(|&c| depth == 0 || c != '}') {
        let script: Formula = match c {
            '_' | '^' if depth < MAX_DEPTH => match chars.next() {
                Some('{') => read(chars, depth + 1),
                Some('+') => Atom::Sign('+').into(),
                next => Formula(next.map(|c| atom(c, chars)).into_iter().collect()),
            },
            '*' if depth == 0 => Atom::Sign('*').into(),
            ' ' => continue,
            _ => {
                atoms.push(atom(c, chars));
                continue;
            }
        };
        let (below, above) = if c == '_' {
            (script, Formula::default())
        } else {
            (Formula::default(), script)
        };
        match atoms.last_mut() {
            Some(Atom::Scripts { above: free, .. }) if free.is_empty() && c != '_' => *free = above,
            Some(Atom::Scripts { below: free, .. }) if free.is_empty() && c == '_' => *free = below,
            _ => atoms.push(Atom::Scripts { below, above }),
        }
    }
    Formula(atoms)
}

fn atom(c: char, chars: &mut Chars<'_>) -> Atom {
    match c {
        '\\' => {
            let name: String =
                std::iter::from_fn(|| chars.next_if(char::is_ascii_alphabetic)).collect();
            match sign_of(&name) {
                Some(sign) => atom(sign, chars),
                None if UPRIGHT.contains(&name.as_str()) && chars.next_if_eq(&'{').is_some() => {
                    Atom::Upright(chars.take_while(|&c| c != '}').collect())
                }
                None if name.is_empty() => match chars.next().unwrap_or(c) {
                    ' ' | ',' | ';' => Atom::Space,
                    sign => Atom::Sign(sign),
                },
                None => Atom::Upright(format!("\\{name}")),
            }
        }
        'ε' => Atom::Epsilon,
        ',' => Atom::Comma,
        '\'' => Atom::Sign('′'),
        '-' => Atom::Operator('−'),
        '+' | '∪' | '∩' | '·' => Atom::Operator(c),
        '=' | '≤' | '≥' | '→' | '≠' | '⊆' | '∈' | '∉' => Atom::Relation(c),
        _ if c.is_ascii_digit() => Atom::Upright(c.to_string()),
        _ if c.is_alphabetic() => Atom::Variable(c),
        _ => Atom::Sign(c),
    }
}

impl Formula {
    /// Typesets a name as a textbook would: `q12` and `q_12` as q₁₂, `s'` with a prime, `even` upright.
    pub fn name(text: &str) -> Self {
        let stem = text.trim_end_matches('\'');
        let primes = vec![Atom::Sign('′'); text.len() - stem.len()];
        if let Some(scripted) = scripted_name(stem) {
            return scripted.then(Self(primes));
        }
        let mut chars = stem.chars();
        let Some(letter) = chars
            .next()
            .filter(|c| c.is_ascii_alphabetic() || ('α'..='ω').contains(c))
        else {
            return Self::from(Atom::Upright(stem.to_owned())).then(Self(primes));
        };
        let rest = chars.as_str();
        let atoms = if rest.is_empty() {
            vec![Atom::Variable(letter)]
        } else if rest.bytes().all(|byte| byte.is_ascii_digit()) {
            let (below, above) = (Atom::Upright(rest.to_owned()).into(), Self::default());
            vec![Atom::Variable(letter), Atom::Scripts { below, above }]
        } else {
            vec![Atom::Upright(stem.to_owned())]
        };
        Self(atoms).then(Self(primes))
    }
}
