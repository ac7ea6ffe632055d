//! Anneals the order that is decoded. Each step tries a block of moves, and may take the best.

use rand::RngExt;

use super::{Turn, Walk};
use crate::kernels::Decoding;
use crate::lanes::LANES;
use crate::model::Plan;
use crate::moves::Move;
use crate::random::{Random, tolerance};
use crate::{Job, Problem, Solution};

/// How far most moves go, and their share.
const NEAR: (usize, f64) = (8, 0.6);
/// The scalar decoder takes as long for each move, so the walk goes on sooner.
const SCALAR_BLOCK: usize = 4;

pub struct Orders {
    /// The problem that is searched, if it is not the one that was given.
    reversed: Option<Problem>,
    current: Vec<Job>,
    /// By its cost on the problem that is searched.
    best: Solution,
}

impl Orders {
    pub fn new(problem: &Problem, reversed: Option<Problem>, start: &Plan) -> Self {
        let best = match &reversed {
            Some(other) => other.solution(other.sequence_of(&problem.reverse(&start.dispatch))),
            None => problem.solution(problem.sequence_of(&start.dispatch)),
        };
        Self { reversed, current: best.sequence.clone(), best }
    }
}

impl Walk for Orders {
    fn take(&mut self, problem: &Problem, turn: &mut Turn, best: &mut Plan) {
        let searched = self.reversed.as_ref().unwrap_or(problem);
        let (Some(shop), jobs @ 2..) = (searched.staged(), searched.jobs()) else { return };
        let mut decoding = Decoding::new(searched, shop, turn.control);
        let count = if searched.decodes_in_lanes() { LANES } else { SCALAR_BLOCK };
        let (mut now, mut moves) = (decoding.verdict(&self.current).softened(), Vec::new());
        while turn.goes_on(1, jobs * searched.machines()) {
            moves.clear();
            moves.extend((0..count).map(|_| draw(jobs, turn.random)));
            let mut chosen = (now + tolerance(turn.random) * turn.temperatures[0], None);
            for (change, verdict) in moves.iter().zip(decoding.verdicts(&self.current, &moves)) {
                if verdict.cost < self.best.cost {
                    self.best = Solution { sequence: self.current.clone(), cost: verdict.cost };
                    change.apply(&mut self.best.sequence);
                }
                if verdict.softened() <= chosen.0 {
                    chosen = (verdict.softened(), Some(change));
                }
            }
            if let (value, Some(change)) = chosen {
                change.apply(&mut self.current);
                now = value;
            }
        }
        if self.best.cost < best.cost {
            let found = searched.decode(&self.best.sequence);
            *best = problem.plan(if self.reversed.is_some() {
                searched.reverse(&found)
            } else {
                found
            });
        }
    }
}

fn draw(jobs: usize, random: &mut Random) -> Move {
    let from = random.random_range(0..jobs);
    let reach = if random.random_bool(NEAR.1) { NEAR.0 } else { jobs };
    let to = random.random_range(from.saturating_sub(reach)..(jobs - 1).min(from + reach));
    let to = to + usize::from(to >= from);
    if random.random() { Move::exchange(from, to, 1) } else { Move::relocate(from, to, 1) }
}
