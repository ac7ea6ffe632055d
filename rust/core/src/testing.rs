//! Random problems for the unit tests.

use rand::RngExt;

use crate::lanes::Backend;
use crate::model::{Hours, SetupSpec, Then};
use crate::random::{Random, stream};
use crate::search::for_each_order;
use crate::{Cost, Flow, Objective, Problem, Spec};

const OBJECTIVES: [Objective; 6] = {
    use Objective::*;
    [Makespan, FlowTime, Tardiness, LateJobs, MaxLateness, Changeovers]
};

/// Cases cycle through every objective and flow, and mix the other constraints at random.
pub fn random_spec(case: usize, most_jobs: usize) -> Spec {
    let mut random = stream(7, case);
    let (jobs, machines) = (random.random_range(1..=most_jobs), random.random_range(1..=10));
    let objective = OBJECTIVES[case % 6];
    let flow =
        [Flow::Buffered, Flow::Blocking, Flow::Buffered, Flow::NoWait, Flow::NoIdle][case % 5];
    let [released, weighted, busy, tied] = [(); 4].map(|()| random.random_bool(0.3));
    let [set_up, closed, apart, skips, held] =
        [0.5, 0.4, 0.6, 0.3, 0.1].map(|share| random.random_bool(share));
    let then = Then { objective: OBJECTIVES[random.random_range(0..6)], enough: 20, known: 100 };
    let shared = random_hours(&mut random);
    let hours =
        (0..if closed { machines } else { 0 }).map(|_| match apart && flow.lets_all_wait() {
            true => Hours { uninterrupted: random.random_bool(0.3), ..random_hours(&mut random) },
            false => shared.clone(),
        });
    let hours = hours.collect();
    let mut draw = |count: usize, below: u64| {
        (0..count).map(|_| random.random_range(0..below)).collect::<Vec<_>>()
    };
    Spec {
        machines,
        times: draw(jobs * machines, 60).into_iter().map(|time| time.saturating_sub(10)).collect(),
        objective,
        then: tied.then_some(then),
        flow,
        release: released.then(|| draw(jobs, 200)),
        due: Some(draw(jobs, 600).into_iter().map(|due| due as i64 - 50).collect()),
        weights: weighted.then(|| draw(jobs, 6)),
        setups: (set_up && flow != Flow::NoIdle).then(|| SetupSpec {
            families: 4,
            family: draw(jobs, 4).into_iter().map(|family| family as usize).collect(),
            between: draw(machines * 16, 40),
            initial: draw(machines * 4, 40),
        }),
        ready: (busy && flow != Flow::NoIdle).then(|| draw(machines, 150)),
        held: (held && flow != Flow::NoIdle).then(|| draw(jobs, 150)),
        skips: skips && flow == Flow::Buffered,
        hours,
    }
}

fn random_hours(random: &mut Random) -> Hours {
    let mut now = 0;
    let mut span = |_| {
        let from = now + random.random_range(1..120);
        now = from + random.random_range(1..60);
        [from, now]
    };
    Hours { breaks: (0..20).map(&mut span).collect(), uninterrupted: false }
}

/// The problem on every back end and in every width.
pub fn in_all_lanes(spec: &Spec) -> Vec<Problem> {
    let backends = Backend::available().into_iter();
    backends
        .flat_map(|backend| {
            [16, 32, 64].map(|bits| Problem::with_lanes(spec, backend, Some(bits)).unwrap())
        })
        .collect()
}

/// The least cost of all orders.
pub fn brute_force(problem: &Problem) -> Cost {
    let mut least = Cost::MAX;
    for_each_order(&mut problem.identity(), 0, &mut |order| least = least.min(problem.cost(order)));
    least
}
