//! Pages and derivations as HTML or LaTeX.

pub mod html;
pub mod latex;
