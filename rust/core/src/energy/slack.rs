//! Chooses speeds for a fixed order on a buffered line, in sweeps over its operations.
//!
//! A sweep knows the longest path up to each operation and on from it, so it prices a change of
//! speed in constant time. Times are floats here, which hold a plant's integers exactly.

use rand::RngExt;

use super::{Level, Plant};
use crate::control::Watch;
use crate::random::Random;
use crate::{Control, Job};

pub struct Sweeper<'a> {
    plant: &'a Plant,
    sequence: &'a [Job],
    pub levels: Vec<Level>,
    /// By position and machine: the longest path after the operation, through the next job.
    below: Vec<f64>,
    /// The same through any operation.
    tails: Vec<f64>,
    watch: Watch<'a>,
}

/// The larger of two path lengths. With some `softness`, close runners-up add to it.
#[inline(always)]
fn longer(a: f64, b: f64, softness: f64) -> f64 {
    let lead = (a - b).abs();
    a.max(b)
        + if lead < 12.0 * softness { softness * (-lead / softness).exp().ln_1p() } else { 0.0 }
}

/// The first level with the least cost.
#[inline(always)]
fn cheapest(count: usize, mut cost: impl FnMut(usize) -> f64) -> Level {
    let least = |best: (usize, f64), level| match cost(level) {
        cost if cost < best.1 => (level, cost),
        _ => best,
    };
    (0..count).fold((0, f64::INFINITY), least).0 as Level
}

/// Noise that makes the cheapest choice a draw from the Boltzmann distribution.
#[inline(always)]
fn jitter(heat: f64, random: &mut Random) -> f64 {
    if heat > 0.0 { heat * f64::from((-random.random::<f32>().max(1e-9).ln()).ln()) } else { 0.0 }
}

impl<'a> Sweeper<'a> {
    pub fn new(
        plant: &'a Plant,
        sequence: &'a [Job],
        levels: Vec<Level>,
        control: &'a Control,
    ) -> Self {
        let tails = vec![0.0; sequence.len() * plant.machines()];
        Self { plant, sequence, levels, below: tails.clone(), tails, watch: Watch::new(control) }
    }

    fn setup(&self, position: usize, machine: usize) -> f64 {
        let Some(setups) = &self.plant.line.setups else { return 0.0 };
        let previous =
            position.checked_sub(1).map_or(self.plant.jobs() as Job, |i| self.sequence[i]);
        setups.between(previous, self.sequence[position])[machine] as f64
    }

    fn time(&self, position: usize, machine: usize) -> f64 {
        self.plant.time(&self.levels, self.sequence[position], machine) as f64
    }

    fn release(&self, position: usize) -> f64 {
        self.plant.line.release[self.sequence[position] as usize] as f64
    }

    /// Works out the tails, and returns the makespan.
    fn look_back(&mut self, softness: f64) -> f64 {
        let machines = self.plant.machines();
        let (mut from_next, mut makespan) = (vec![f64::MIN; machines], f64::MIN);
        from_next[machines - 1] = 0.0;
        for position in (0..self.sequence.len()).rev() {
            if self.watch.expired_after(16 * machines) {
                break;
            }
            let mut path = f64::MIN;
            for k in (0..machines).rev() {
                let tail = longer(from_next[k], path, softness);
                self.below[position * machines + k] = from_next[k];
                self.tails[position * machines + k] = tail;
                path = tail + self.time(position, k);
                from_next[k] = path + self.setup(position, k);
            }
            makespan = longer(makespan, self.release(position) + path, softness);
        }
        from_next.into_iter().fold(makespan, |makespan, path| longer(makespan, path, softness))
    }

    /// Has `choose(job, machine, level, longest path through it without its own time)` pick each
    /// operation's level, from the first to the last.
    fn sweep(&mut self, softness: f64, mut choose: impl FnMut(Job, usize, usize, f64) -> Level) {
        let machines = self.plant.machines();
        let mut front = vec![0.0; machines];
        for (position, &job) in self.sequence.iter().enumerate() {
            if self.watch.expired_after(32 * machines) {
                return;
            }
            let mut done = self.release(position);
            for k in 0..machines {
                let start = longer(done, front[k] + self.setup(position, k), softness);
                let level = &mut self.levels[self.plant.group(job, k)];
                *level =
                    choose(job, k, *level as usize, start + self.tails[position * machines + k]);
                done = start + self.time(position, k);
                front[k] = done;
            }
        }
    }

    /// Lowers the energy of single operations, and keeps a `deadline` that is met. With `heat`,
    /// operations also speed up at random, which passes their slack on to others.
    pub fn use_slack(&mut self, deadline: f64, heat: f64, random: &mut Random) {
        let plant = self.plant;
        self.look_back(0.0);
        self.sweep(0.0, |job, k, current, others| {
            let (times, energies) = (plant.times(job, k), plant.energies(plant.group(job, k)));
            cheapest(times.len(), |level| {
                let fits = level == current || others + times[level] as f64 <= deadline;
                if fits { energies[level] + jitter(heat, random) } else { f64::INFINITY }
            })
        });
    }

    /// Lowers the energy plus `price` times the makespan, one operation at a time. A true maximum
    /// would hide the gain until every critical path is shorter, so this takes a soft one.
    pub fn balance_operations(&mut self, price: f64, softness: f64) {
        let (plant, mut makespan) = (self.plant, self.look_back(softness));
        self.sweep(softness, |job, k, current, others| {
            let (times, energies) = (plant.times(job, k), plant.energies(plant.group(job, k)));
            let share = ((others + times[current] as f64 - makespan) / softness).exp();
            let elsewhere = makespan + softness * (1.0 - share).max(1e-12).ln();
            let with = |level: usize| longer(elsewhere, others + times[level] as f64, softness);
            let level = cheapest(times.len(), |level| energies[level] + price * with(level));
            if level as usize != current {
                makespan = with(level as usize);
            }
            level
        });
    }

    /// Lowers the energy plus `price` times the time past the `deadline`, one job at a time.
    pub fn balance_jobs(&mut self, price: f64, deadline: f64, heat: f64, random: &mut Random) {
        let (plant, machines) = (self.plant, self.plant.machines());
        self.look_back(0.0);
        // A late release starts a path that misses the jobs before it.
        let mut missing = vec![0.0_f64; self.sequence.len()];
        for i in (1..self.sequence.len()).rev() {
            missing[i - 1] =
                missing[i].max(self.release(i) + self.time(i, 0) + self.tails[i * machines]);
        }
        let mut front = vec![0; machines];
        let (mut trial, mut previous) = (front.clone(), plant.jobs() as Job);
        for (position, &job) in self.sequence.iter().enumerate() {
            if self.watch.expired_after(8 * machines) {
                return;
            }
            plant.line.set_up(&mut front, previous, job);
            let append = |front: &mut [u64], level: usize| {
                let release = plant.line.release[job as usize];
                plant.line.flow.append(front, release, |k| plant.times(job, k)[level]);
            };
            let level = cheapest(plant.speeds.count, |level| {
                trial.copy_from_slice(&front);
                append(&mut trial, level);
                let paths = trial.iter().zip(&self.below[position * machines..]);
                let makespan =
                    paths.fold(missing[position], |most, (&end, tail)| most.max(end as f64 + tail));
                let late = (makespan - deadline).max(0.0);
                plant.energies(job as usize)[level] + price * late + jitter(heat, random)
            });
            append(&mut front, level as usize);
            (self.levels[job as usize], previous) = (level, job);
        }
    }
}
