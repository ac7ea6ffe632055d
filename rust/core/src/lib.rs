//! Vector kernels and searches for the permutation flow shop.
//!
//! [`Problem`] holds an instance in integer time. The [`kernels`] evaluate sixteen candidate
//! sequences at once, and each [`search`] is written once on top of them.

pub mod bounds;
pub mod control;
pub mod energy;
mod error;
pub mod kernels;
pub mod lanes;
pub mod model;
pub mod moves;
pub mod random;
pub mod search;
#[cfg(test)]
mod testing;

pub use control::Control;
pub use error::Error;
pub use model::{Cost, Flow, Job, Objective, Problem, Solution, Spec};
