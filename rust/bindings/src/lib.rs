//! `pfsp_rs._core`: checks arrays, releases the GIL, calls the core and maps its errors.

mod arrays;
mod beam;
mod control;
mod energy;
mod errors;
mod kernels;
mod problem;
mod resumable;
mod searches;
mod shop;
mod timed;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::beam::Beam;
    #[pymodule_export]
    use crate::control::Control;
    #[pymodule_export]
    use crate::energy::{FrontSearch, Phases, Plant};
    #[pymodule_export]
    use crate::kernels::{
        block_costs, insertion_costs, random_moves, relocation_costs, trade_costs,
    };
    #[pymodule_export]
    use crate::problem::{Problem, backends};
    #[pymodule_export]
    use crate::resumable::{Batches, Exact, Greedy};
    #[pymodule_export]
    use crate::searches::{
        fit_profiles, johnson, lower_bound, neh, position_bound, randomised_neh, relink, vns,
    };
    #[pymodule_export]
    use crate::shop::{Dispatching, ExactShop};
    #[pymodule_export]
    use crate::timed::{Annealing, TimedPlant};

    #[pymodule_export]
    const MAX_JOBS: usize = pfsp_core::model::MAX_JOBS;
    #[pymodule_export]
    const UNKNOWN: u64 = pfsp_core::kernels::UNKNOWN;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
