//! Pages and derivations as HTML or LaTeX.
