//! Regular expressions as a shared graph.
//!
//! Each node carries a 128-bit fingerprint of its structure, so equal expressions compare and
//! hash in constant time. An interning table would do the same, but would have to be passed
//! everywhere and emptied between rebuilds.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use xxhash_rust::xxh3::xxh3_128;

use crate::automata::{Alphabet, Symbol};

/// An expression exactly as built: no constructor simplifies. Cheap to clone.
#[derive(Clone, Debug)]
pub struct Regex(Arc<Node>);

#[derive(Debug)]
struct Node {
    kind: Kind,
    fingerprint: u128,
    size: usize,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Empty,
    Epsilon,
    Symbol(Symbol),
    /// Σ: any one symbol of this alphabet.
    Any(Alphabet),
    /// Two or more terms.
    Union(Vec<Regex>),
    /// Two or more factors.
    Concat(Vec<Regex>),
    Star(Regex),
    Plus(Regex),
    Optional(Regex),
    Power(Regex, usize),
}

impl Kind {
    pub fn operands(&self) -> &[Regex] {
        match self {
            Self::Empty | Self::Epsilon | Self::Symbol(_) | Self::Any(_) => &[],
            Self::Union(operands) | Self::Concat(operands) => operands,
            Self::Star(r) | Self::Plus(r) | Self::Optional(r) | Self::Power(r, _) => {
                std::slice::from_ref(r)
            }
        }
    }
}

impl Regex {
    pub fn new(kind: Kind) -> Self {
        let mut bytes: Vec<u8> = match &kind {
            Kind::Empty => vec![0],
            Kind::Epsilon => vec![1],
            Kind::Symbol(symbol) => [&[2], symbol.as_bytes()].concat(),
            Kind::Any(alphabet) => [&[3], alphabet.symbols().join("\0").as_bytes()].concat(),
            Kind::Union(_) => vec![4],
            Kind::Concat(_) => vec![5],
            Kind::Star(_) => vec![6],
            Kind::Plus(_) => vec![7],
            Kind::Optional(_) => vec![8],
            Kind::Power(_, n) => [&[9], &(*n as u64).to_le_bytes()[..]].concat(),
        };
        let mut size: usize = 1;
        for operand in kind.operands() {
            bytes.extend(operand.0.fingerprint.to_le_bytes());
            size = size.saturating_add(operand.size());
        }
        Self(Arc::new(Node {
            kind,
            fingerprint: xxh3_128(&bytes),
            size,
        }))
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    /// The number of symbols and operators when written out.
    pub fn size(&self) -> usize {
        self.0.size
    }
}

impl PartialEq for Regex {
    fn eq(&self, other: &Self) -> bool {
        self.0.fingerprint == other.0.fingerprint
    }
}

impl Eq for Regex {}

impl Hash for Regex {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.fingerprint as u64);
    }
}
