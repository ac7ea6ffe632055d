//! The ways to get a new plan from one on the front.

use rand::RngExt;

use super::archive::Archive;
use super::slack::Sweeper;
use super::{Goal, Level, Mode, Plan, Plant};
use crate::control::Effort;
use crate::random::{Random, tolerance};
use crate::search::greedy::{Greedy, Settings};
use crate::search::local::Neighbourhood;
use crate::{Control, Flow};

/// Sweeps in one cooling, for a price and for a deadline.
const PRICED_SWEEPS: i32 = 16;
const DEADLINE_SWEEPS: i32 = 12;
/// The search for an order doubles its iterations this often at most, while it keeps up.
/// Trying more speeds pays better than searching longer.
const DOUBLINGS: i32 = 3;
/// Groups that are tried at another speed where there is no sweep.
const TRIED_GROUPS: usize = 48;

pub struct Proposer<'a> {
    pub plant: &'a Plant,
    pub archive: &'a Archive,
    /// The goal, with the index of the best plan for it. Without one, all of the front is wanted.
    pub focus: Option<(Goal, usize)>,
    pub mean_time: f64,
    /// The energy between the least and the most for a group, on average for each step in speed.
    pub mean_step: f64,
    pub control: &'a Control,
}

impl Proposer<'_> {
    pub fn propose(&self, random: &mut Random) -> Option<Plan> {
        let (index, draw) = (self.pick(random), random.random::<f64>());
        let parent = self.archive.get(index);
        let sweeps = self.plant.line.flow == Flow::Buffered;
        let plan = match self.plant.speeds.mode {
            Mode::Machine if draw < 0.04 => self.reorder(parent, parent.levels.clone(), random)?,
            Mode::Machine => self.reorder(parent, self.nudged(parent, random), random)?,
            _ if draw < 0.15 => self.reorder(parent, parent.levels.clone(), random)?,
            _ if draw < 0.35 || !sweeps => {
                self.reorder(parent, self.nudged(parent, random), random)?
            }
            _ if draw < 0.7 => self.for_price(index, random),
            _ => self.for_deadline(index, random),
        };
        Some(self.without_slack(plan, random))
    }

    fn pick(&self, random: &mut Random) -> usize {
        let last = self.archive.len() - 1;
        if let Some((_, best)) = self.focus {
            let distance = heavy_tailed(random, last.min(40) + 1) - 1;
            return if random.random() {
                best.saturating_sub(distance)
            } else {
                last.min(best + distance)
            };
        }
        if random.random() {
            return random.random_range(0..=last);
        }
        // This favours the plans beside wide gaps.
        let time =
            random.random_range(self.archive.get(0).makespan..=self.archive.get(last).makespan);
        last.min(self.archive.within(time as f64) - random.random_range(0..=1))
    }

    /// Moves a few groups one level up or down.
    fn nudged(&self, parent: &Plan, random: &mut Random) -> Vec<Level> {
        let (mut levels, top) = (parent.levels.clone(), (self.plant.speeds.count - 1) as Level);
        let (groups, together, mut faster) =
            (levels.len(), random.random_bool(0.3), random.random());
        let mut group = random.random_range(0..groups);
        for _ in 0..heavy_tailed(random, groups.min(64)) {
            let level = &mut levels[group];
            *level = if *level == 0 || faster && *level < top {
                top.min(*level + 1)
            } else {
                *level - 1
            };
            (group, faster) = if together {
                ((group + 1) % groups, faster)
            } else {
                (random.random_range(0..groups), !faster)
            };
        }
        levels
    }

    /// Searches for an order at these speeds, for as long as it looks like reaching the front.
    fn reorder(&self, parent: &Plan, levels: Vec<Level>, random: &mut Random) -> Option<Plan> {
        let plant = self.plant;
        let mut to_beat =
            self.archive.to_beat(plant.working_energy(&levels), plant.speeds.idle_rate);
        if self.machine_bound(&levels) >= to_beat {
            return None;
        }
        let problem = plant.flow_shop(&levels, plant.shift);
        to_beat >>= plant.shift;
        let mean_time = self.mean_time / (1_u64 << plant.shift) as f64;
        let settings = Settings {
            removed: 2,
            temperature: 0.05 * mean_time,
            search_partial: true,
            neighbourhood: Neighbourhood {
                reach: 16,
                exchange_reach: 0,
                splice_reach: 0,
                sideways: true,
            },
        };
        let mut search =
            Greedy::new(settings, vec![problem.solution(parent.sequence.clone())], random.random());
        let effort = |units| Effort { units, time: None };
        let mut allowed = 0.5 * mean_time * tolerance(random);
        let mut best = search.run(&problem, effort(0), self.control).0.remove(0);
        for doubling in 0..DOUBLINGS {
            if best.cost.saturating_sub(to_beat) as f64 > allowed {
                break;
            }
            best = search.run(&problem, effort(1 << doubling), self.control).0.remove(0);
            allowed *= 0.6;
        }
        Some(plant.plan(best.sequence, levels))
    }

    /// The work of the busiest machine, with the shortest way to it and on from it.
    fn machine_bound(&self, levels: &[Level]) -> u64 {
        let (plant, machines) = (self.plant, self.plant.machines());
        let mut parts = vec![(u64::MAX, 0, u64::MAX); machines];
        for job in 0..plant.jobs() as crate::Job {
            let (mut head, mut tail) = (0, (0..machines).map(|k| plant.time(levels, job, k)).sum());
            for (k, part) in parts.iter_mut().enumerate() {
                let time = plant.time(levels, job, k);
                tail -= time;
                *part = (part.0.min(head), part.1 + time, part.2.min(tail));
                head += time;
            }
        }
        parts.into_iter().map(|(head, work, tail)| head + work + tail).max().unwrap_or(0)
    }

    /// Chooses speeds at about the price of time that the front shows near a plan.
    fn for_price(&self, index: usize, random: &mut Random) -> Plan {
        let (parent, last) = (self.archive.get(index), self.archive.len() - 1);
        let span = heavy_tailed(random, last.max(1));
        let [fast, slow] =
            [index.saturating_sub(span), last.min(index + span)].map(|i| self.archive.get(i));
        let slope = (fast.energy - slow.energy) / (slow.makespan - fast.makespan).max(1) as f64;
        let price =
            (slope + self.plant.speeds.idle_rate) * random.random_range(-0.4..0.4_f64).exp();
        let mut sweeper =
            Sweeper::new(self.plant, &parent.sequence, parent.levels.clone(), self.control);
        let (first, last) = (random.random_range(0.1..0.6), 0.02_f64);
        for sweep in 0..PRICED_SWEEPS {
            let warmth =
                first * (last / first).powf(f64::from(sweep) / f64::from(PRICED_SWEEPS - 1));
            if self.plant.speeds.mode == Mode::Job {
                sweeper.balance_jobs(price, 0.0, 0.2 * warmth * self.mean_step, random);
            } else {
                sweeper.balance_operations(price, (warmth * self.mean_time).max(1e-9));
            }
        }
        self.plant.plan(parent.sequence.clone(), sweeper.levels)
    }

    /// Chooses speeds for the goal's deadline, or for one between a plan and the next.
    fn for_deadline(&self, index: usize, random: &mut Random) -> Plan {
        let parent = self.archive.get(index);
        let next = self.archive.get((index + 1).min(self.archive.len() - 1));
        let mut deadline =
            random.random_range(parent.makespan..next.makespan.max(parent.makespan + 1)) as f64;
        if let Some((goal, best)) = self.focus
            && index <= best
            && goal.max_makespan.is_finite()
        {
            deadline = goal.max_makespan.max(parent.makespan as f64);
        }
        let mut sweeper =
            Sweeper::new(self.plant, &parent.sequence, parent.levels.clone(), self.control);
        let first = self.mean_step * random.random_range(0.02..0.3);
        for sweep in (1..=DEADLINE_SWEEPS).rev() {
            self.keep_to(
                &mut sweeper,
                deadline,
                first * f64::from(sweep) / f64::from(DEADLINE_SWEEPS),
                random,
            );
        }
        self.keep_to(&mut sweeper, deadline, 0.0, random);
        self.plant.plan(parent.sequence.clone(), sweeper.levels)
    }

    fn keep_to(&self, sweeper: &mut Sweeper, deadline: f64, heat: f64, random: &mut Random) {
        match self.plant.speeds.mode {
            Mode::Job => sweeper.balance_jobs(1e30, deadline, heat, random),
            _ => sweeper.use_slack(deadline, heat, random),
        }
    }

    /// Slows down what can go slower without delaying the end.
    pub fn without_slack(&self, mut plan: Plan, random: &mut Random) -> Plan {
        let plant = self.plant;
        if plant.speeds.mode == Mode::Machine {
            return plan;
        }
        if plant.line.flow == Flow::Buffered {
            let mut sweeper = Sweeper::new(plant, &plan.sequence, plan.levels, self.control);
            self.keep_to(&mut sweeper, plan.makespan as f64, 0.0, random);
            let levels = sweeper.levels;
            return plant.plan(plan.sequence, levels);
        }
        let first = random.random_range(0..plant.groups());
        let groups = (first..plant.groups()).chain(0..first).take(TRIED_GROUPS);
        for group in groups.take_while(|_| !self.control.should_stop()) {
            for (level, &energy) in (0..).zip(plant.energies(group)) {
                let current = plan.levels[group];
                if energy < plant.energies(group)[current as usize] {
                    plan.levels[group] = level;
                    if plant.makespan(&plan.sequence, &plan.levels) > plan.makespan {
                        plan.levels[group] = current;
                    }
                }
            }
        }
        plant.plan(plan.sequence, plan.levels)
    }
}

/// A number from 1 to `most`, which is `k` or more about once in `k` draws.
fn heavy_tailed(random: &mut Random, most: usize) -> usize {
    let least = 1.0 / (most + 1) as f64;
    ((1.0 / random.random_range(least..=1.0)) as usize).min(most)
}
