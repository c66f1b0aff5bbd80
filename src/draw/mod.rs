//! Figures as DOT, SVG and TikZ.

/// The typeface of all mathematics, in the text and in figures.
pub static MATH_FONT: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/NewCMMath-Book.otf"));
