//! Builds a plan for parallel machines stage by stage, and each stage in the order of its starts.

use super::{Node, Step};
use crate::bounds::{Open, ShopRelaxation};
use crate::model::{Dispatch, Scores, Shop, Station, Stay};
use crate::{Cost, Job, Problem};

#[derive(Clone)]
pub struct StageNode {
    dispatch: Dispatch,
    stations: Vec<Station>,
    /// Each job's `stage` is the next one that it visits.
    jobs: Vec<Open>,
    lines: Vec<Option<usize>>,
    /// The stage that is being built, unless the plan is whole.
    stage: Option<usize>,
    /// The rank of the last operation there.
    last: Rank,
}

/// By start. Of equal ones, those that take no time come first, in any order, and the others by job.
type Rank = (u64, Option<Job>);

fn rank(job: Job, stay: &Stay) -> Rank {
    (stay.start, (stay.start < stay.end).then_some(job))
}

fn next_stage(shop: &Shop, job: Job, first: usize) -> usize {
    (first..shop.stages.len()).find(|&stage| shop.visits(job, stage)).unwrap_or(shop.stages.len())
}

impl StageNode {
    pub fn root(problem: &Problem, shop: &Shop) -> Self {
        let open = |open: Open| Open { stage: next_stage(shop, open.job, 0), ..open };
        let stations = shop.stations(&problem.exact.forward);
        let mut root = Self {
            dispatch: Dispatch { queues: vec![Vec::new(); stations.len()] },
            stations,
            jobs: Open::all(problem).into_iter().map(open).collect(),
            lines: vec![None; problem.jobs()],
            stage: None,
            last: Rank::default(),
        };
        root.move_on(shop);
        root
    }

    fn move_on(&mut self, shop: &Shop) {
        let stage = self
            .jobs
            .iter()
            .map(|open| open.stage)
            .min()
            .filter(|&stage| stage < shop.stages.len());
        if stage != self.stage {
            (self.stage, self.last) = (stage, Rank::default());
        }
    }

    fn stay(&self, problem: &Problem, shop: &Shop, (job, machine): Step) -> Stay {
        let Open { stage, done, .. } = self.jobs[job as usize];
        let at = (stage, shop.within_line(machine));
        shop.stay(&problem.exact.forward, at, self.stations[machine], job, done.end)
    }

    /// Whether a twin in the same line would do as well. Without changeovers, that is any which
    /// is free sooner.
    fn has_a_stand_in(&self, shop: &Shop, stage: usize, machine: usize) -> bool {
        let (k, own) = (shop.within_line(machine), self.stations[machine]);
        let mut twins =
            shop.stages[stage].clone().filter(|&other| shop.twin[other] == shop.twin[k]);
        twins.any(|other| {
            let twin = self.stations[machine - k + other];
            match shop.setups() {
                Some(_) => other < k && twin == own,
                None => (twin.free, other) < (own.free, k),
            }
        })
    }
}

impl Node for StageNode {
    fn steps(&self, problem: &Problem, shop: &Shop) -> Vec<Step> {
        let Some(stage) = self.stage else { return Vec::new() };
        // Lines are all alike, so they are taken into use in order.
        let first_unused = self.lines.iter().flatten().max().map_or(0, |line| line + 1);
        let mut steps = Vec::new();
        for (machine, k) in shop.in_all_lines(stage) {
            let line = machine / shop.machines();
            if line > first_unused || self.has_a_stand_in(shop, stage, machine) {
                continue;
            }
            let may_come = |open: &&Open| {
                open.stage == stage
                    && shop.allows(open.job, k)
                    && self.lines[open.job as usize].is_none_or(|own| own == line)
            };
            let stays: Vec<(Job, Stay)> = self
                .jobs
                .iter()
                .filter(may_come)
                .map(|open| (open.job, self.stay(problem, shop, (open.job, machine))))
                .collect();
            // Without changeovers, no machine need stand idle for as long as another job would take.
            let could_fill = |(job, stay): &&(Job, Stay)| {
                shop.setups().is_none()
                    && stay.start < stay.end
                    && (shop.lines == 1 || self.lines[*job as usize].is_some())
            };
            let too_late =
                stays.iter().filter(could_fill).map(|(_, stay)| stay.end).min().unwrap_or(u64::MAX);
            let in_turn = stays
                .iter()
                .filter(|(job, stay)| self.last <= rank(*job, stay) && stay.start < too_late);
            steps.extend(in_turn.map(|&(job, _)| (job, machine)));
        }
        steps
    }

    fn after(&self, problem: &Problem, shop: &Shop, (job, machine): Step) -> Box<dyn Node> {
        let (mut node, stay) = (self.clone(), self.stay(problem, shop, (job, machine)));
        let open = &mut node.jobs[job as usize];
        (open.stage, open.done) = (next_stage(shop, job, open.stage + 1), open.done.after(&stay));
        node.dispatch.queues[machine].push(job);
        node.stations[machine] = Station::after(job, &stay);
        node.lines[job as usize] = Some(machine / shop.machines());
        node.last = rank(job, &stay);
        node.move_on(shop);
        Box::new(node)
    }

    fn bound(&self, _: &Problem, _: &Shop, relaxation: &mut ShopRelaxation) -> Cost {
        let free: Vec<u64> = self.stations.iter().map(|station| station.free).collect();
        let mut jobs = self.jobs.clone();
        for open in jobs.iter_mut().filter(|open| Some(open.stage) == self.stage) {
            open.done.end = open.done.end.max(self.last.0);
        }
        relaxation.bound(Scores::default(), &free, &jobs, self.stage.map_or(0, |stage| stage + 1))
    }

    fn whole(&self) -> Option<&Dispatch> {
        self.stage.is_none().then_some(&self.dispatch)
    }
}
