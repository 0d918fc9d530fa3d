//! Matrix, random-context and programmed rules.

pub mod direct_marks;
pub mod form;
pub mod form_order;
pub mod marks;
pub mod regulator;
pub mod steps;
