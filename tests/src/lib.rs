//! Runs the programs and emitted parsers in scratch folders.

mod batch;
pub mod cases;
mod folder;
mod java;
pub mod manual;
mod mutation;
mod needs;
mod parallel;
mod process;
mod programs;
mod repository;
mod targets;

pub use folder::Folder;
pub use mutation::mutate;
pub use needs::can_run;
pub use parallel::in_parallel;
pub use process::{Output, run};
pub use programs::{profile_folder, programs};
pub use repository::{entries, example_grammars, grammars_below, repository};
pub use targets::{GCC, Parser, SANITIZERS, Target, Targets};

#[cfg(doctest)]
#[doc = include_str!("../../docs/library.md")]
struct LibraryPage;
