//! Builds a plan for several lines, one line after another.

use super::{Node, Step};
use crate::bounds::{Open, ShopRelaxation};
use crate::model::{Dispatch, Shop};
use crate::{Cost, Job, Problem};

#[derive(Clone)]
pub struct LineNode {
    dispatch: Dispatch,
    /// The line that is being filled, and its front.
    line: usize,
    front: Vec<u64>,
    open: Vec<Open>,
}

impl LineNode {
    pub fn root(problem: &Problem, shop: &Shop) -> Self {
        Self {
            dispatch: Dispatch { queues: vec![Vec::new(); shop.lines] },
            line: 0,
            front: problem.exact.forward.start.clone(),
            open: Open::all(problem),
        }
    }
}

impl Node for LineNode {
    /// Lines are all alike, so each holds the lowest job of those that are on no earlier one.
    fn steps(&self, _: &Problem, shop: &Shop) -> Vec<Step> {
        let lowest: Option<&Job> = self.dispatch.queues[self.line].iter().min();
        let may_close = self.line + 1 < shop.lines
            && lowest.is_some_and(|&own| self.open.iter().all(|open| own < open.job));
        let lines = self.line..=self.line + usize::from(may_close);
        lines.flat_map(|line| self.open.iter().map(move |open| (open.job, line))).collect()
    }

    fn after(&self, problem: &Problem, _: &Shop, (job, line): Step) -> Box<dyn Node> {
        let (mut node, tables) = (self.clone(), &problem.exact);
        if line != self.line {
            (node.line, node.front) = (line, tables.forward.start.clone());
        }
        let queue = &mut node.dispatch.queues[line];
        tables.forward.append(
            &mut node.front,
            queue.last().copied().unwrap_or(tables.no_job()),
            job,
        );
        queue.push(job);
        node.open.retain(|open| open.job != job);
        Box::new(node)
    }

    fn bound(&self, problem: &Problem, shop: &Shop, relaxation: &mut ShopRelaxation) -> Cost {
        let (machines, unused) =
            (shop.machines(), (shop.lines - self.line - 1).min(self.open.len()));
        let free =
            [&self.front[..machines], &problem.exact.forward.start[..machines].repeat(unused)]
                .concat();
        relaxation.bound(problem.scores_of_lines(&self.dispatch), &free, &self.open, machines)
    }

    fn whole(&self) -> Option<&Dispatch> {
        self.open.is_empty().then_some(&self.dispatch)
    }
}
