//! To be written.

use super::{Call, Done};
use crate::diagnostic::Result;

pub fn thompson(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn kleene(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn eliminate(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn simplify(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn glushkov(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn derivatives(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn partial_derivatives(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn arden(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn kleene_json(_record: &crate::automata::kleene::Record) -> serde_json::Value {
    todo!()
}

pub fn eliminate_json(_record: &crate::automata::eliminate::Record) -> serde_json::Value {
    todo!()
}
