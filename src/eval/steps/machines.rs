//! To be written.

use super::{Call, Done};
use crate::diagnostic::Result;

pub fn remove_epsilon(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn subset(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn minimize(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn complete(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn trim(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}

pub fn rename(_call: &mut Call<'_>) -> Result<Done> {
    todo!()
}
