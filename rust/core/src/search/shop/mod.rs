//! Annealed searches for plans, where jobs have a choice of machines or lines.

mod change;
mod gaps;
mod lines;
mod operations;
mod orders;
mod paths;

use std::str::FromStr;

use self::lines::Lines;
use self::operations::Operations;
use self::orders::Orders;
use self::paths::Paths;
use super::batches::Temperatures;
use crate::control::{Effort, Watch};
use crate::error::choose;
use crate::model::{Plan, Scores};
use crate::random::{Random, stream};
use crate::{Control, Error, Problem};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// Changes the order that is decoded. A unit of effort is a block of candidates.
    Orders,
    /// The same on the line run backwards, where the decoder reaches other plans.
    ReversedOrders,
    /// Moves operations, and judges by the longest paths through their stage. A unit is a move.
    Paths,
    /// Moves operations, and times all that follows them. A unit is a move.
    Operations,
    /// Takes jobs off their lines and puts them back. A unit is an iteration.
    Lines,
}

impl Method {
    pub const NAMED: [(&str, Self); 5] = [
        ("orders", Self::Orders),
        ("reversed orders", Self::ReversedOrders),
        ("paths", Self::Paths),
        ("operations", Self::Operations),
        ("lines", Self::Lines),
    ];

    pub fn suits(self, problem: &Problem) -> bool {
        let staged = problem.staged().is_some();
        match self {
            Self::Orders | Self::Operations => staged,
            Self::ReversedOrders => problem.is_reversible(),
            Self::Paths => staged && Paths::suits(problem),
            Self::Lines => problem.has_choices() && !staged,
        }
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        choose("method", name, &Self::NAMED)
    }
}

trait Walk: Send + Sync {
    /// Goes on while the turn does, and improves `best` if it can.
    fn take(&mut self, problem: &Problem, turn: &mut Turn, best: &mut Plan);
}

/// What a walk has to go by until it is paused.
struct Turn<'a> {
    control: &'a Control,
    random: &'a mut Random,
    temperatures: Temperatures,
    /// Whether the first objective is one to keep, while the second is improved.
    keeps_first: bool,
    units_left: usize,
    in_time: &'a dyn Fn() -> bool,
    watch: Watch<'a>,
}

impl Turn<'_> {
    /// Books some units, which take `work` steps of the recurrence, if the turn goes on.
    fn goes_on(&mut self, units: usize, work: usize) -> bool {
        let going = self.units_left > 0 && !self.watch.expired_after(work) && (self.in_time)();
        self.units_left = self.units_left.saturating_sub(units);
        going
    }

    /// Whether a walk at these scores has given up what it was to keep, and must go back.
    fn has_strayed(&self, problem: &Problem, scores: Scores, best: &Plan) -> bool {
        self.keeps_first
            && problem.scores(problem.exact.cost(scores))[0] > problem.scores(best.cost)[0]
    }
}

/// One walk for each thread. They can be resumed, so that a run may cool them and report.
pub struct Dispatching {
    walks: Vec<(Box<dyn Walk>, Random, Plan)>,
    keeps_first: bool,
}

impl Dispatching {
    pub fn new(
        problem: &Problem,
        method: Method,
        start: &Plan,
        walks: usize,
        seed: u64,
        keeps_first: bool,
    ) -> Result<Self, Error> {
        if !method.suits(problem) {
            return Err(Error::Unsupported("this search does not suit the problem"));
        }
        let walk = |index| {
            let walk: Box<dyn Walk> = match method {
                Method::Orders => Box::new(Orders::new(problem, None, start)),
                Method::ReversedOrders => {
                    Box::new(Orders::new(problem, Some(problem.reversed()?), start))
                }
                Method::Paths => Box::new(Paths::new(start)),
                Method::Operations => Box::new(Operations::new(start)),
                Method::Lines => Box::new(Lines::new(start)),
            };
            Ok((walk, stream(seed, index), start.clone()))
        };
        Ok(Self { walks: (0..walks.max(1)).map(walk).collect::<Result<_, _>>()?, keeps_first })
    }

    /// Takes each walk further, and returns the best plan so far.
    pub fn run(
        &mut self,
        problem: &Problem,
        effort: Effort,
        temperatures: Temperatures,
        control: &Control,
    ) -> &Plan {
        let (in_time, keeps_first) = (effort.timer(), self.keeps_first);
        control.for_each(
            &mut self.walks,
            || (),
            |(), _, (walk, random, best)| {
                let (units_left, in_time, watch) = (effort.units, &in_time, Watch::new(control));
                let mut turn =
                    Turn { control, random, temperatures, keeps_first, units_left, in_time, watch };
                let before = best.cost;
                walk.take(problem, &mut turn, best);
                if let Some(shop) = problem.staged().filter(|_| best.cost < before) {
                    *best = gaps::filled(problem, shop, best);
                }
            },
        );
        let plans = self.walks.iter().map(|(_, _, best)| best);
        plans.min_by_key(|best| best.cost).expect("there is a walk")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{in_all_lanes, random_shop};

    #[test]
    fn every_back_end_and_width_finds_the_same_feasible_plan_at_its_true_cost() {
        let mut gains = [0; Method::NAMED.len()];
        for case in 0..240 {
            let problems = in_all_lanes(&random_shop(case, 12));
            let problem = &problems[0];
            let start = problem.plan(problem.decode(&problem.identity()));
            for (index, (_, method)) in Method::NAMED.into_iter().enumerate() {
                let find = |problem: &Problem| {
                    let mut search = Dispatching::new(problem, method, &start, 1, 0, true).ok()?;
                    let units =
                        if matches!(method, Method::Paths | Method::Operations) { 500 } else { 5 };
                    let effort = Effort { units, time: None };
                    Some(search.run(problem, effort, [2.0; 2], &Control::default()).clone())
                };
                let Some(found) = find(problem) else { continue };
                assert_eq!(
                    problem.plan(problem.listed(&problem.listing(&found.dispatch)).unwrap()),
                    found
                );
                assert!(problems.iter().all(|problem| find(problem).as_ref() == Some(&found)));
                assert!(found.cost <= start.cost);
                gains[index] += usize::from(found.cost < start.cost);
            }
        }
        assert!(gains.iter().all(|&count| count > 0), "{gains:?}");
    }
}
