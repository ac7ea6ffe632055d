//! Branch and bound over every plan of a shop, and not only those that the decoder reaches.

mod lines;
mod stages;

use std::cmp::Reverse;

use self::lines::LineNode;
use self::stages::StageNode;
use crate::bounds::ShopRelaxation;
use crate::control::Effort;
use crate::model::{Dispatch, Plan, Shop};
use crate::{Control, Cost, Job, Problem};

/// A job, and the queue that it joins.
type Step = (Job, usize);

/// A part of a plan.
trait Node: Send + Sync {
    /// The ways to go on. Some best plan that goes on from here does so by one of them.
    fn steps(&self, problem: &Problem, shop: &Shop) -> Vec<Step>;
    fn after(&self, problem: &Problem, shop: &Shop, step: Step) -> Box<dyn Node>;
    fn bound(&self, problem: &Problem, shop: &Shop, relaxation: &mut ShopRelaxation) -> Cost;
    /// The plan, once it is whole.
    fn whole(&self) -> Option<&Dispatch>;
}

/// About a fraction of a millisecond, in operations that bounds look at.
const WORK_IN_A_ROUND: usize = 4000;

struct Level {
    node: Box<dyn Node>,
    bound: Cost,
    /// Steps that have no bound yet, so that a round can end within a node.
    unrated: Vec<Step>,
    /// The most promising is last.
    rated: Vec<(Cost, Step)>,
}

pub struct ExactShop {
    stack: Vec<Level>,
    best: Plan,
}

impl ExactShop {
    /// Looks for plans that beat `incumbent`. None on a plain line.
    pub fn new(problem: &Problem, incumbent: Plan) -> Option<Self> {
        let shop = problem.shop.as_ref()?;
        let root: Box<dyn Node> = match shop.overtakes {
            true => Box::new(StageNode::root(problem, shop)),
            false => Box::new(LineNode::root(problem, shop)),
        };
        let mut search = Self { stack: Vec::new(), best: incumbent };
        search.enter(problem, shop, root, 0);
        Some(search)
    }

    pub fn best(&self) -> &Plan {
        &self.best
    }

    pub fn adopt(&mut self, plan: Plan) {
        if plan.cost < self.best.cost {
            self.best = plan;
        }
    }

    /// No plan costs less. It equals the best one's cost once the search is complete.
    pub fn lower_bound(&self) -> Cost {
        let open = |level: &Level| match level.unrated.is_empty() {
            true => level.rated.last().map(|step| step.0),
            false => Some(level.bound),
        };
        self.stack.iter().filter_map(open).fold(self.best.cost, Cost::min)
    }

    /// A unit of effort is a round. Returns the rounds done.
    pub fn run(&mut self, problem: &Problem, effort: Effort, control: &Control) -> usize {
        let Some(shop) = &problem.shop else { return 0 };
        let mut relaxation = ShopRelaxation::new(&problem.exact, shop);
        let steps = WORK_IN_A_ROUND.div_ceil((problem.jobs() + 8) * shop.stages.len());
        let round = |_: &usize| {
            let open = !self.stack.is_empty() && !control.should_stop();
            (0..steps * usize::from(open)).for_each(|_| self.step(problem, shop, &mut relaxation));
            open
        };
        effort.units().take_while(round).count()
    }

    fn step(&mut self, problem: &Problem, shop: &Shop, relaxation: &mut ShopRelaxation) {
        let Some(level) = self.stack.last_mut() else { return };
        if let Some(step) = level.unrated.pop() {
            let bound = level.node.after(problem, shop, step).bound(problem, shop, relaxation);
            let bound = bound.max(level.bound);
            let place = level.rated.partition_point(|other| Reverse(other.0) <= Reverse(bound));
            level.rated.insert(place, (bound, step));
        } else if let Some((bound, step)) = level.rated.pop().filter(|step| step.0 < self.best.cost)
        {
            let child = level.node.after(problem, shop, step);
            self.enter(problem, shop, child, bound);
        } else {
            self.stack.pop();
        }
    }

    fn enter(&mut self, problem: &Problem, shop: &Shop, node: Box<dyn Node>, bound: Cost) {
        match node.whole() {
            Some(dispatch) => self.adopt(problem.plan(dispatch.clone())),
            None => self.stack.push(Level {
                unrated: node.steps(problem, shop),
                rated: Vec::new(),
                node,
                bound,
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bounds::lower_bound;
    use crate::testing::{best_of_all_plans, random_shop};

    #[test]
    fn bounds_stay_true_and_end_at_the_optimum_of_all_plans() {
        let (control, mut beyond_the_decoder) = (Control::default(), 0);
        for case in 0..1500 {
            let problem = Problem::new(&random_shop(case, 4)).unwrap();
            let Some(optimum) = best_of_all_plans(&problem) else { continue };
            assert!(lower_bound(&problem, &control) <= optimum, "case {case}");
            let start = problem.plan(problem.decode(&problem.identity()));
            let mut exact = ExactShop::new(&problem, start).unwrap();
            while exact.run(&problem, Effort { units: 1, time: None }, &control) == 1 {
                assert!(exact.lower_bound() <= optimum, "case {case}");
            }
            let found = problem.listed(&problem.listing(&exact.best().dispatch)).unwrap();
            assert_eq!([exact.lower_bound(), problem.cost_of(&found)], [optimum; 2], "case {case}");
            beyond_the_decoder += usize::from(optimum < crate::testing::brute_force(&problem));
        }
        assert!(beyond_the_decoder > 50);
    }
}
