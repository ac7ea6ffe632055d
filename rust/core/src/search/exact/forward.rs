//! Branching for every other problem: at the front, with dominance between nodes that hold the
//! same jobs. It proves small instances only.

use std::collections::HashMap;

use super::depth_first::{Child, Tree};
use crate::bounds::Relaxation;
use crate::control::Watch;
use crate::model::{End, Scores, Tables};
use crate::{Control, Cost, Flow, Job, Objective, Problem};

/// The scores and fronts of visited nodes, by their jobs and their last job's family.
pub struct Visited {
    nodes: HashMap<(u64, usize), Vec<u64>>,
    room: usize,
}

impl Visited {
    pub fn new(problem: &Problem, memory: usize) -> Self {
        // On a no-idle line, an earlier front is not always a better one.
        let usable = problem.jobs() <= 64 && problem.exact.forward.flow != Flow::NoIdle;
        // Freeing very many small allocations would overrun a time limit.
        let room = (memory / (16 * problem.exact.forward.start.len() + 128)).min(1 << 16);
        Self { nodes: HashMap::new(), room: if usable { room } else { 0 } }
    }
}

#[derive(Clone)]
struct Node {
    front: Vec<u64>,
    scores: Scores,
    last: Job,
    /// One bit for each job placed, where there are at most 64.
    set: u64,
    weight_left: Cost,
}

pub struct Forward<'a> {
    tables: &'a Tables<u64>,
    visited: &'a mut Visited,
    watch: Watch<'a>,
    relaxation: Relaxation<'a>,
    path: Vec<Node>,
    others: Vec<Job>,
}

impl<'a> Forward<'a> {
    pub fn new(tables: &'a Tables<u64>, visited: &'a mut Visited, control: &'a Control) -> Self {
        let weight_left =
            tables.measure.weight.iter().fold(0, |sum: Cost, &w| sum.saturating_add(w));
        let root = Node {
            front: tables.forward.start.clone(),
            scores: Scores::default(),
            last: tables.no_job(),
            set: 0,
            weight_left,
        };
        Self {
            tables,
            visited,
            watch: Watch::new(control),
            relaxation: Relaxation::new(tables),
            path: vec![root],
            others: Vec::new(),
        }
    }

    fn extend(&mut self, depth: usize, job: Job) {
        if self.path.len() == depth + 1 {
            self.path.push(self.path[depth].clone());
        }
        let Ok([parent, child]) = self.path.get_disjoint_mut([depth, depth + 1]) else { return };
        child.front.copy_from_slice(&parent.front);
        let done = self.tables.forward.append(&mut child.front, parent.last, job);
        (child.last, child.set) = (job, parent.set | 1 << (job % 64));
        child.scores = self.tables.add(parent.scores, job, done);
        child.weight_left =
            parent.weight_left.saturating_sub(self.tables.measure.weight[job as usize]);
    }

    /// Whether a visited node costs no more, even after paying for the delay that its front causes.
    fn dominated(&self, node: &Node) -> bool {
        let (tables, [first, second]) = (self.tables, node.scores);
        let (times, families) = node.front.split_at(tables.machines);
        // Elsewhere a small delay can cost a whole break, or make a job late.
        let can_pay =
            matches!(tables.measure.objective, Objective::FlowTime | Objective::Tardiness)
                && tables.tie.is_none()
                && tables.measure.clock.is_none()
                && tables.forward.breaks.is_empty();
        let seen = self.visited.nodes.get(&self.key(node)).map_or(&[][..], Vec::as_slice);
        seen.chunks_exact(2 + node.front.len()).any(|other| {
            let (scores, front) = other.split_at(2);
            let delays = front.iter().zip(times).map(|(other, own)| other.saturating_sub(*own));
            let delay = delays.max().unwrap_or(0);
            (delay == 0 || can_pay)
                && scores[0] + node.weight_left * delay <= first
                && scores[1] <= second
                && front[tables.machines..] == *families
        })
    }

    fn key(&self, node: &Node) -> (u64, usize) {
        (node.set, self.tables.forward.setups.as_ref().map_or(0, |setups| setups.family(node.last)))
    }
}

impl Tree for Forward<'_> {
    fn place(&mut self, depth: usize, _: End, job: Job, replaying: bool) -> bool {
        self.extend(depth, job);
        let node = &self.path[depth + 1];
        if replaying {
            return true;
        }
        if self.dominated(node) {
            return false;
        }
        if self.visited.room > 0 {
            self.visited.room -= 1;
            let key = self.key(node);
            self.visited
                .nodes
                .entry(key)
                .or_default()
                .extend(node.scores.iter().chain(&node.front));
        }
        true
    }

    fn branch(
        &mut self,
        depth: usize,
        open: &[Job],
        limit: Cost,
        children: &mut Vec<Child>,
    ) -> End {
        for (index, &job) in open.iter().enumerate() {
            // After a stop, children go unbounded rather than missing, so that the bound stays true.
            if open.len() == 1 || self.watch.expired_after(8 * open.len() * self.tables.machines) {
                children.push(Child { bound: 0, job });
                continue;
            }
            self.extend(depth, job);
            let node = &self.path[depth + 1];
            if self.dominated(node) {
                continue;
            }
            self.others.clear();
            self.others.extend(open[..index].iter().chain(&open[index + 1..]));
            let bound = self.relaxation.bound(node.scores, &node.front, &self.others);
            if bound < limit {
                children.push(Child { bound, job });
            }
        }
        End::Front
    }

    fn work(&self, open: usize) -> usize {
        4 * open * open * self.tables.machines
    }
}
