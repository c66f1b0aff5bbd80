//! The whole-number arithmetic of exponents and claims: `k-1`, `2^k`, `2n^2+1`.

use crate::diagnostic::{Excerpt, Result};

/// The numbers that `let` names, in the order written.
pub type Bindings = Vec<(String, i64)>;

pub fn evaluate(_text: &Excerpt, _bindings: &Bindings) -> Result<i64> {
    todo!()
}
