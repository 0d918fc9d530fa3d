//! The derivation tree: how it is stored, built and read.

pub mod bottom_up;
pub mod builder;
pub mod direct;
pub mod field_search;
pub mod fields;
pub mod gaps;
pub mod nodes;
pub mod rewinding;
pub mod walk;
