//! Derivations as HTML.
