//! One page, or the whole course, as a handout.
