//! A page as HTML.

pub mod derivation;
