//! A line of parallel machines run backwards. Its plans have the same makespans.

use super::Dispatch;
use crate::model::StageSpec;
use crate::{Error, Problem, Spec};

impl Problem {
    /// Whether the cost is the makespan of parallel machines, with no dates or changeovers.
    pub fn is_reversible(&self) -> bool {
        let line = &self.exact.forward;
        self.staged().is_some_and(|shop| shop.setups.is_none())
            && self.exact.ends()
            && line.breaks.is_empty()
            && line.release.iter().chain(&line.start).all(|&date| date == 0)
    }

    pub(crate) fn reversed(&self) -> Result<Self, Error> {
        let shop =
            self.staged().ok_or(Error::Unsupported("only parallel machines are reversed"))?;
        let jobs = self.identity().into_iter();
        let allowed = shop.allowed.chunks(self.machines()).flat_map(|row| row.iter().rev());
        let spec = Spec {
            machines: self.machines(),
            times: jobs
                .flat_map(|job| self.exact.forward.time(job).iter().rev().copied())
                .collect(),
            stages: Some(StageSpec {
                counts: shop.stages.iter().rev().map(|own| own.len()).collect(),
                allowed: allowed.copied().collect(),
                arrivals: None,
            }),
            lines: shop.lines,
            ..Spec::default()
        };
        Self::with_lanes(&spec, self.backend, None)
    }

    /// The same plan on the reversed line.
    pub(crate) fn reverse(&self, dispatch: &Dispatch) -> Dispatch {
        let queues = dispatch.queues.iter().rev();
        Dispatch { queues: queues.map(|queue| queue.iter().rev().copied().collect()).collect() }
    }
}
