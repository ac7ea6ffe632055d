//! A problem in working time, from which the breaks that all machines share are cut out.

use std::borrow::Cow;
use std::ops::Range;

use super::calendar::{Breaks, Clock, Span, overlap};
use super::{Flow, Hours, Objective, Spec, StageSpec};
use crate::Error;

pub struct Working<'a> {
    /// The problem as it was stated.
    pub wall: &'a Spec,
    /// The same with its breaks and all but its due dates in working time.
    pub spec: Cow<'a, Spec>,
    pub shared_breaks: Vec<Span>,
    pub clock: Clock<u64>,
    /// A working time by which every order of the jobs has ended.
    pub horizon: u64,
}

impl<'a> Working<'a> {
    pub fn new(wall: &'a Spec) -> Result<Self, Error> {
        wall.check()?;
        // Neighbours mostly have the same hours, which can hold many years of breaks.
        let alike = || wall.hours.chunk_by(|a, b| a == b);
        let lists = alike().map(|group| group[0].breaks.clone());
        let mut shared_breaks = lists.reduce(|all, own| overlap(&all, &own)).unwrap_or_default();
        if needs_the_wall_clock(wall, &Clock::new(&shared_breaks, u64::MAX)) {
            shared_breaks.clear();
        }
        let (clock, mut spec) = (Clock::new(&shared_breaks, u64::MAX), Cow::Borrowed(wall));
        if !wall.hours.is_empty() {
            let spec = spec.to_mut();
            let dates = [&mut spec.release, &mut spec.ready, &mut spec.held].into_iter();
            let dates = dates.chain(spec.stages.as_mut().map(|stages| &mut stages.arrivals));
            dates.flatten().flatten().for_each(|date| *date = clock.working(*date));
            let convert = |group: &[Hours]| vec![in_working_time(&group[0], &clock); group.len()];
            spec.hours = alike().flat_map(convert).collect();
            if spec.hours.iter().all(|hours| hours.breaks.is_empty()) {
                spec.hours.clear();
            } else if !spec.flow.lets_all_wait() {
                return Err(Error::Unsupported("such a line can only pause as a whole"));
            }
        }
        let horizon =
            if spec.hours.is_empty() { spec.horizon() as u64 } else { horizon_with_breaks(&spec) };
        Ok(Self { wall, spec, shared_breaks, clock, horizon })
    }

    /// The largest number that the lanes must hold.
    pub fn largest_time(&self) -> u64 {
        let largest = |objective| match objective {
            Objective::Makespan | Objective::LateJobs | Objective::Changeovers => self.horizon,
            Objective::FlowTime | Objective::Tardiness => self.clock.wall(self.horizon),
            Objective::MaxLateness => self.clock.wall(self.horizon) + self.wall.spread_of_dues(),
        };
        self.wall.objectives().map(largest).fold(0, u64::max)
    }
}

fn in_working_time(hours: &Hours, clock: &Clock<u64>) -> Hours {
    let spans = hours.breaks.iter().map(|span| span.map(|at| clock.working(at)));
    let breaks = spans.filter(|[from, to]| from < to || hours.uninterrupted).collect();
    Hours { breaks, ..*hours }
}

/// A job that takes no time at the end of its way can end during a break, which working time
/// cannot tell from the break's start.
fn needs_the_wall_clock(spec: &Spec, clock: &Clock<u64>) -> bool {
    let ends_in_no_time = |times: &[u64]| match spec.skips {
        true => times.iter().all(|&time| time == 0),
        false => times[spec.machines - 1] == 0,
    };
    let in_a_break = |date| clock.wall(clock.working(date)) < date;
    if let Some(stages) = spec.stages.as_ref().filter(|_| !spec.hours.is_empty()) {
        return spec
            .times
            .iter()
            .zip(&stages.allowed)
            .any(|(&time, &allowed)| allowed && time == 0)
            || compared_dates(spec, stages).any(in_a_break);
    }
    !spec.hours.is_empty()
        && spec.flow.lets_all_wait()
        && spec.times.chunks_exact(spec.machines).any(ends_in_no_time)
        && (spec.flow == Flow::Blocking || spec.dates().any(in_a_break))
}

/// Those that the decoder tells apart: when machines are free, and when jobs that pass the first
/// stage by arrive.
fn compared_dates<'a>(spec: &'a Spec, stages: &'a StageSpec) -> impl Iterator<Item = u64> {
    let passes =
        |job: &usize| !stages.allowed[job * spec.machines..][..stages.counts[0]].contains(&true);
    let of_jobs = [&spec.release, &spec.held, &stages.arrivals].into_iter().flatten();
    let of_jobs =
        of_jobs.flat_map(move |dates| (0..dates.len()).filter(passes).map(|job| dates[job]));
    of_jobs.chain(spec.ready.iter().flatten().copied())
}

/// When the jobs would end if each took the longest time and setup on every machine.
fn horizon_with_breaks(spec: &Spec) -> u64 {
    let (longest, setup) = (spec.longest_times(), spec.longest_setup());
    let last_break = spec.last_break();
    let breaks: Vec<Breaks<u64>> = (spec.hours.iter())
        .map(|hours| Breaks::new(&hours.breaks, hours.uninterrupted, last_break + 1))
        .collect();
    let mut front = vec![spec.dates().max().unwrap_or(0); spec.machines];
    // No plan takes longer than one that starts after the last break.
    let most = last_break + spec.horizon() as u64;
    if spec.stages.is_some() {
        // At worst, one machine of each stage does all jobs once they have left the stage before.
        let after_a_job = |k: usize, free: u64| {
            let start = breaks[k].place_one(free, setup, false)[1];
            breaks[k].place_one(start, longest[k], breaks[k].uninterrupted)[1].min(most)
        };
        let after_all = |k, start| (0..spec.jobs()).fold(start, |free, _| after_a_job(k, free));
        let stage = |start, own: Range<usize>| own.map(|k| after_all(k, start)).fold(0, u64::max);
        return spec.stage_ranges().into_iter().fold(front[0], stage);
    }
    for _ in 0..spec.jobs() {
        for (free, breaks) in front.iter_mut().zip(&breaks) {
            *free = breaks.place_one(*free, setup, false)[1];
        }
        let end = spec.flow.append_placing(
            &mut front,
            0,
            false,
            |k| longest[k],
            |k, [_, start]| breaks[k].place_one(start, longest[k], breaks[k].uninterrupted),
        );
        if end >= most {
            return most;
        }
    }
    front[spec.machines - 1]
}
