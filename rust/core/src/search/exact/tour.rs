//! The no-wait makespan as an asymmetric travelling-salesman problem.
//!
//! How much later a job ends than the one before depends on those two alone. The search branches
//! on the arcs of a cycle in the assignment relaxation (Carpaneto and Toth, 1980), and patches
//! every node into a tour, so it finds good sequences long before it has a proof.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use fearless_simd::Simd;

use super::assignment::{Arcs, Assignment, BARRED};
use super::{Method, WORK_IN_A_ROUND};
use crate::kernels::train::Train;
use crate::kernels::vectorized;
use crate::lanes::{LANES, Lanes, Word, per_lane};
use crate::model::{Tables, with_lanes};
use crate::{Control, Cost, Flow, Job, Problem, Solution};

/// The table of arcs grows with the square of this.
const MOST_JOBS: usize = 3000;

/// Whether the problem is solved as a tour.
pub fn is_tour(problem: &Problem) -> bool {
    let tables = &problem.exact;
    tables.forward.flow == Flow::NoWait
        && problem.has_tails()
        && tables.forward.start.iter().all(|&ready| ready == 0)
        && tables.jobs <= MOST_JOBS
        && tables.horizon < BARRED as u64 / (4 * MOST_JOBS as u64)
}

#[derive(Clone)]
struct Node {
    assignment: Assignment,
    barred: Vec<(Job, Job)>,
    bound: Cost,
}

pub struct Tour {
    /// The stops are the jobs, and the empty line.
    arcs: Arcs,
    /// The root while it is being solved, and how many of its stops have a successor.
    root: Option<(Assignment, usize)>,
    /// The best child of the last node goes next, which leads to good tours quickly.
    diving: Option<Node>,
    /// By bound and age.
    waiting: BTreeMap<(Cost, Reverse<usize>), Node>,
    created: usize,
    room: usize,
    /// The least bound of the nodes that there was no room for.
    dropped: Cost,
}

impl Tour {
    pub fn new(problem: &Problem, memory: usize) -> Self {
        let stops = problem.jobs() + 1;
        Self {
            arcs: Arcs { stops, lengths: Vec::with_capacity(stops * stops) },
            root: Some((Assignment::empty(stops), 0)),
            diving: None,
            waiting: BTreeMap::new(),
            created: 0,
            // Freeing very many nodes would overrun a time limit.
            room: (memory / (12 * stops + 400)).min(1 << 15),
            dropped: Cost::MAX,
        }
    }

    /// Does the next piece of work, unless there is none.
    fn step(
        &mut self,
        problem: &Problem,
        best: &mut Solution,
        work: &mut usize,
        control: &Control,
    ) -> bool {
        let stops = self.arcs.stops;
        if self.arcs.lengths.len() < stops * stops {
            with_lanes!(problem, tables, simd => add_row(simd, tables, &mut self.arcs));
            *work += stops * problem.machines() / 4;
        } else if let Some((mut assignment, done)) = self.root.take() {
            assignment.augment(&self.arcs, done as Job, BARRED, work);
            if done + 1 < stops {
                self.root = Some((assignment, done + 1));
            } else {
                let bound = assignment.length(&self.arcs) as Cost;
                self.diving = Some(Node { assignment, barred: Vec::new(), bound });
            }
        } else if let Some(node) = self.diving.take().or_else(|| Some(self.waiting.pop_first()?.1))
        {
            if node.bound < best.cost {
                self.offer_patched(problem, &node, best, work);
                self.branch(node, best.cost, work, control);
            }
        } else {
            return false;
        }
        true
    }

    fn offer_patched(&self, problem: &Problem, node: &Node, best: &mut Solution, work: &mut usize) {
        let (next, line) = (node.assignment.patched(&self.arcs, work), problem.jobs() as Job);
        let length: i64 = (0..).zip(&next).map(|(from, &to)| self.arcs.length(from, to)).sum();
        if (length as Cost) < best.cost {
            let stops = std::iter::successors(Some(line), |&stop| Some(next[stop as usize]));
            *best = problem.solution(stops.skip(1).take(problem.jobs()).collect());
        }
    }

    /// Each child does without one arc of a cycle, and keeps the arcs before it.
    fn branch(&mut self, mut node: Node, limit: Cost, work: &mut usize, control: &Control) {
        if node.bound >= limit {
            return;
        }
        let mut cycles = node.assignment.cycles();
        cycles.iter_mut().for_each(|cycle| cycle.retain(|&s| !node.assignment.fixed[s as usize]));
        let lengths: Vec<i64> =
            node.barred.iter().map(|&arc| self.arcs.replace(arc, BARRED)).collect();
        let mut children = Vec::new();
        for stop in cycles.into_iter().min_by_key(Vec::len).unwrap_or_default() {
            if control.should_stop() {
                self.dropped = self.dropped.min(node.bound);
                break;
            }
            let (mut child, arc) = (node.clone(), (stop, node.assignment.next[stop as usize]));
            let allowed = (limit - node.bound).min(BARRED as Cost) as i64
                + node.assignment.leaving(&self.arcs, stop);
            let length = self.arcs.replace(arc, BARRED);
            if child.assignment.augment(&self.arcs, stop, allowed, work) {
                child.bound = child.assignment.length(&self.arcs) as Cost;
                child.barred.push(arc);
                children.push(child);
            }
            self.arcs.replace(arc, length);
            node.assignment.fixed[stop as usize] = true;
            *work += 8 * self.arcs.stops + 200;
        }
        for (&arc, length) in node.barred.iter().zip(lengths) {
            self.arcs.replace(arc, length);
        }
        children.sort_by_key(|child| Reverse(child.bound));
        self.diving = children.pop();
        children.into_iter().for_each(|child| self.keep(child));
    }

    fn keep(&mut self, node: Node) {
        self.created += 1;
        self.waiting.insert((node.bound, Reverse(self.created)), node);
        if self.waiting.len() > self.room
            && let Some((_, worst)) = self.waiting.pop_last()
        {
            self.dropped = self.dropped.min(worst.bound);
        }
    }
}

impl Method for Tour {
    fn round(&mut self, problem: &Problem, best: &mut Solution, control: &Control) {
        let mut work = 0;
        while work < WORK_IN_A_ROUND / 2 && self.step(problem, best, &mut work, control) {}
    }

    fn open_bound(&self) -> Cost {
        let open = self.diving.iter().chain(self.waiting.values().next()).map(|node| node.bound);
        if self.root.is_some() { 0 } else { open.fold(self.dropped, Cost::min) }
    }
}

/// Adds the arcs out of the next stop, with one successor in each lane.
fn add_row<W: Word, S: Simd>(simd: S, tables: &Tables<W>, arcs: &mut Arcs) {
    let (line, from) = (&tables.forward, arcs.lengths.len() / arcs.stops);
    let front = &line.work.row(from)[..tables.machines];
    let mut train = Train::<W::Lanes<S>>::new(simd, tables);
    vectorized!(simd, {
        for first in (0..tables.jobs).step_by(LANES) {
            train.start_at(line, front, from as Job);
            train.push_each(line, &per_lane(|lane| (first + lane).min(tables.jobs - 1) as Job));
            let ends = train.end().words().into_iter().take(tables.jobs - first);
            arcs.lengths
                .extend(ends.map(|end| end.minus(front[tables.machines - 1]).widen() as i64));
        }
    });
    arcs.lengths.push(0);
    arcs.replace((from as Job, from as Job), BARRED);
}
