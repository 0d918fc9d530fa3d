//! Matrix, random-context and programmed rules.

pub mod form;
pub mod form_order;
pub mod marks;
pub mod regulator;
pub mod steps;
