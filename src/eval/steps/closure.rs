//! To be written.

use super::{Call, Done};
use crate::diagnostic::Result;

pub fn complement(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn star(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn flip(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn map(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn inverse_map(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn reverse(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn prefix(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn suffix(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn substring(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn cycle(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn half(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn union(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn intersect(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn difference(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn xor(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn concat(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}
