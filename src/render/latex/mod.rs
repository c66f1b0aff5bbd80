//! Pages and derivations as LaTeX.
