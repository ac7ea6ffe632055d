//! Seeded random streams.

use rand::{RngExt, SeedableRng};

pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// The `index`th stream of a seed. One stream for each task makes results independent of
/// which thread runs it.
pub fn stream(seed: u64, index: usize) -> Random {
    const ODD_MULTIPLIER: u64 = 0xD134_2543_DE82_EF95;
    Random::seed_from_u64(seed ^ (index as u64).wrapping_mul(ODD_MULTIPLIER))
}

/// By how many temperatures a walk's next candidate may be worse.
pub fn tolerance(random: &mut Random) -> f64 {
    -(1.0 - random.random::<f64>()).ln()
}
