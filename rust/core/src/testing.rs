//! Random problems for the unit tests.

use rand::RngExt;

use crate::lanes::Backend;
use crate::model::SetupSpec;
use crate::random::stream;
use crate::search::for_each_order;
use crate::{Cost, Flow, Objective, Problem, Spec};

/// Cases cycle through every objective and flow, and mix the other constraints at random.
pub fn random_spec(case: usize, most_jobs: usize) -> Spec {
    let mut random = stream(7, case);
    let (jobs, machines) = (random.random_range(1..=most_jobs), random.random_range(1..=10));
    let objective = [Objective::Makespan, Objective::FlowTime, Objective::Tardiness][case % 3];
    let flow =
        [Flow::Buffered, Flow::Blocking, Flow::Buffered, Flow::NoWait, Flow::NoIdle][case % 5];
    let [released, weighted, set_up] = [(); 3].map(|()| random.random_bool(0.3));
    let mut draw = |count: usize, below: u64| {
        (0..count).map(|_| random.random_range(0..below)).collect::<Vec<_>>()
    };
    Spec {
        machines,
        times: draw(jobs * machines, 50),
        objective,
        flow,
        release: released.then(|| draw(jobs, 200)),
        due: Some(draw(jobs, 600)),
        weights: weighted.then(|| draw(jobs, 6)),
        setups: (set_up && flow != Flow::NoIdle).then(|| SetupSpec {
            families: 4,
            family: draw(jobs, 4).into_iter().map(|family| family as usize).collect(),
            between: draw(machines * 16, 40),
            initial: draw(machines * 4, 40),
        }),
    }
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
