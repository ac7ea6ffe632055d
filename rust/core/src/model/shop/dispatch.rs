//! Who does what and in which order, and what that comes to.

use super::{Decoder, Shop};
use crate::model::{Done, Scores, Stay};
use crate::{Cost, Error, Job, Problem};

/// The jobs of each machine, line after line, or of each line where no job overtakes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Dispatch {
    pub queues: Vec<Vec<Job>>,
}

/// A dispatch with its exact cost.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Plan {
    pub dispatch: Dispatch,
    pub cost: Cost,
}

/// For each stage, all jobs in an order that its machines keep, and each job's machine if any.
/// Where no job overtakes there is one such pair, and it has the jobs' lines.
pub type Listing = Vec<(Vec<Job>, Vec<Option<usize>>)>;

impl Problem {
    /// The plan that the decoder makes of an order. On a plain line, that is the order.
    pub fn decode(&self, sequence: &[Job]) -> Dispatch {
        match &self.shop {
            Some(shop) => Decoder::new(self, shop).dispatch(sequence),
            None => Dispatch { queues: vec![sequence.to_vec()] },
        }
    }

    pub fn plan(&self, dispatch: Dispatch) -> Plan {
        Plan { cost: self.cost_of(&dispatch), dispatch }
    }

    pub fn cost_of(&self, dispatch: &Dispatch) -> Cost {
        self.exact.cost(match self.staged() {
            Some(shop) => self.scores_of(&self.walk(shop, dispatch, |_, _, _, _| ())),
            None => self.scores_of_lines(dispatch),
        })
    }

    /// From what each job has come to.
    pub(crate) fn scores_of(&self, jobs: &[Done]) -> Scores {
        (0..)
            .zip(jobs)
            .fold(Scores::default(), |scores, (job, &done)| self.exact.add(scores, job, done))
    }

    /// Of lines without parallel machines.
    pub(crate) fn scores_of_lines(&self, dispatch: &Dispatch) -> Scores {
        let lines = dispatch.queues.iter().map(|queue| self.line_scores(queue));
        lines.fold(Scores::default(), |all, own| self.exact.join(all, own))
    }

    /// The jobs before the first stage.
    pub(crate) fn released(&self) -> Vec<Done> {
        self.exact.forward.release[..self.jobs()]
            .iter()
            .map(|&end| Done { end, changeover: 0 })
            .collect()
    }

    /// Visits each operation stage by stage, with its machine among all and within the line.
    /// Returns what each job comes to.
    pub(crate) fn walk(
        &self,
        shop: &Shop,
        dispatch: &Dispatch,
        mut visit: impl FnMut(usize, usize, Job, &Stay),
    ) -> Vec<Done> {
        let (line, mut jobs) = (&self.exact.forward, self.released());
        for stage in 0..shop.stages.len() {
            for (machine, k) in shop.in_all_lines(stage) {
                let visit = |job, stay: &Stay| visit(machine, k, job, stay);
                shop.work_through(line, (stage, k), &dispatch.queues[machine], &mut jobs, visit);
            }
        }
        jobs
    }

    /// The jobs in the order in which they first start. It keeps the order of each line.
    pub fn sequence_of(&self, dispatch: &Dispatch) -> Vec<Job> {
        let mut starts = vec![None; self.jobs()];
        if let Some(shop) = self.staged() {
            let mut count = 0;
            self.walk(shop, dispatch, |_, _, job, stay| {
                count += 1;
                starts[job as usize].get_or_insert((stay.start, count));
            });
        } else {
            for queue in &dispatch.queues {
                let (stays, mut latest) = (self.in_working_time(queue), 0);
                for (position, (&job, stays)) in
                    queue.iter().zip(stays.chunks(self.machines())).enumerate()
                {
                    let first = (0..stays.len()).find(|&k| self.exact.forward.visits(job, k));
                    latest = first.map_or(0, |k| stays[k].start).max(latest);
                    starts[job as usize] = Some((latest, position));
                }
            }
        }
        let mut sequence = self.identity();
        sequence.sort_by_key(|&job| starts[job as usize]);
        sequence
    }

    pub fn listing(&self, dispatch: &Dispatch) -> Listing {
        let list = |machines: &mut dyn Iterator<Item = usize>| {
            let (mut order, mut chosen) = (Vec::new(), vec![None; self.jobs()]);
            for machine in machines {
                order.extend(&dispatch.queues[machine]);
                dispatch.queues[machine]
                    .iter()
                    .for_each(|&job| chosen[job as usize] = Some(machine));
            }
            order.extend(self.identity().into_iter().filter(|&job| chosen[job as usize].is_none()));
            (order, chosen)
        };
        match self.staged() {
            Some(shop) => (0..shop.stages.len())
                .map(|stage| list(&mut shop.in_all_lines(stage).map(|(machine, _)| machine)))
                .collect(),
            None => vec![list(&mut (0..dispatch.queues.len()))],
        }
    }

    /// Checks that each job has a machine that it may use wherever it needs one, all in one line.
    pub fn listed(&self, listing: &Listing) -> Result<Dispatch, Error> {
        let (rows, width) =
            self.staged().map_or((1, 1), |shop| (shop.stages.len(), shop.machines()));
        if listing.len() != rows || listing.iter().any(|(_, chosen)| chosen.len() != self.jobs()) {
            return Err(Error::Shape("machines' orders"));
        }
        let mut queues = vec![Vec::new(); self.lines() * width];
        let mut lines = vec![None; self.jobs()];
        for (stage, (order, chosen)) in listing.iter().enumerate() {
            for &job in order {
                let fits = match (chosen[job as usize], self.staged()) {
                    (None, shop) => shop.is_some_and(|shop| !shop.visits(job, stage)),
                    (Some(machine), shop) => {
                        machine < queues.len()
                            && *lines[job as usize].get_or_insert(machine / width)
                                == machine / width
                            && shop
                                .is_none_or(|s| s.choices(job, stage).any(|k| k == machine % width))
                    }
                };
                if !fits {
                    return Err(Error::Dispatch { job: job.into(), stage });
                }
                chosen[job as usize].into_iter().for_each(|machine| queues[machine].push(job));
            }
        }
        Ok(Dispatch { queues })
    }
}
