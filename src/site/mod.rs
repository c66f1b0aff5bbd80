//! The build: what is stale, navigation, search, handouts and writing files.

pub mod handout;
