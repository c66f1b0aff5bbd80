//! To be written.

use super::{Call, Done};
use crate::diagnostic::Result;

pub fn distinguish(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn trace(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn words(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn distinguish_json(_record: &crate::automata::distinguish::Record) -> serde_json::Value {
    todo!()
}

pub fn trace_json(_record: &crate::automata::trace::Record) -> serde_json::Value {
    todo!()
}
