//! The lessons on closure properties. `assembly`, `guess` and `induction` hold code that several of
//! them share.

pub mod affix;
pub mod assembly;
pub mod complement;
pub mod concat;
pub mod cycle;
mod guess;
pub mod half;
mod induction;
pub mod inverse_map;
pub mod map;
pub mod product;
pub mod reverse;
pub mod star;
