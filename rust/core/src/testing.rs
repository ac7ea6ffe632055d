//! Random problems for the unit tests.

use rand::RngExt;

use crate::lanes::Backend;
use crate::model::{Dispatch, Hours, SetupSpec, StageSpec, Then};
use crate::random::{Random, stream};
use crate::search::for_each_order;
use crate::{Cost, Error, Flow, Job, Objective, Problem, Spec};

const OBJECTIVES: [Objective; 6] = {
    use Objective::*;
    [Makespan, FlowTime, Tardiness, LateJobs, MaxLateness, Changeovers]
};

/// Cases cycle through every objective and flow, and mix the other constraints at random.
pub fn random_spec(case: usize, most_jobs: usize) -> Spec {
    random_line(case, most_jobs, 10)
}

/// Several lines, parallel machines or both. Some of the machines are alike, or all of them.
pub fn random_shop(case: usize, most_jobs: usize) -> Spec {
    let (mut spec, mut random) = (random_line(case, most_jobs, 5), stream(8, case));
    if spec.flow != Flow::Buffered && case % 4 < 2 {
        return Spec { lines: random.random_range(2..4), ..spec };
    }
    let (machines, mut counts, mut allowed) = (spec.machines, vec![1], Vec::new());
    let plain = random.random_bool(0.3);
    if plain {
        (spec.setups, spec.ready, spec.hours) = (None, None, Vec::new());
        spec.times.iter_mut().for_each(|time| *time += 1);
    }
    allowed.extend(spec.times.iter().map(|_| plain || random.random_bool(0.85)));
    for k in 1..machines {
        if random.random_bool(0.4) {
            counts.push(1);
            continue;
        }
        *counts.last_mut().unwrap() += 1;
        if plain || random.random() {
            for cell in (k..allowed.len()).step_by(machines) {
                (spec.times[cell], allowed[cell]) = (spec.times[cell - 1], allowed[cell - 1]);
            }
            spec.hours.get(k - 1).cloned().into_iter().for_each(|hours| spec.hours[k] = hours);
            spec.setups.iter_mut().for_each(|s| s.initial.copy_within(4 * k - 4..4 * k, 4 * k));
        }
    }
    spec.setups.iter_mut().for_each(|setups| setups.between.truncate(16 * counts.len()));
    let arrivals = (0..spec.jobs()).map(|_| random.random_range(0..60)).collect();
    let stages =
        Some(StageSpec { counts, allowed, arrivals: case.is_multiple_of(7).then_some(arrivals) });
    let lines = 1 + usize::from(random.random_bool(0.2));
    Spec { stages, lines, flow: Flow::Buffered, skips: false, ..spec }
}

fn random_line(case: usize, most_jobs: usize, most_machines: usize) -> Spec {
    let mut random = stream(7, case);
    let (jobs, machines) =
        (random.random_range(1..=most_jobs), random.random_range(1..=most_machines));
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
        ..Spec::default()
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

/// The problem on every back end and in every width. The keys of parallel machines may need 32 bits.
pub fn in_all_lanes(spec: &Spec) -> Vec<Problem> {
    let build = |backend, bits| match Problem::with_lanes(spec, backend, Some(bits)) {
        Err(Error::Width(16)) if spec.stages.is_some() => None,
        built => Some(built.unwrap()),
    };
    let backends = Backend::available().into_iter();
    backends.flat_map(|backend| [16, 32, 64].map(|bits| build(backend, bits))).flatten().collect()
}

/// The least cost of all orders.
pub fn brute_force(problem: &Problem) -> Cost {
    let mut least = Cost::MAX;
    for_each_order(&mut problem.identity(), 0, &mut |order| least = least.min(problem.cost(order)));
    least
}

/// The least cost of all dispatches, unless there are too many to try.
pub fn best_of_all_plans(problem: &Problem) -> Option<Cost> {
    let (lines, mut operations) = (problem.lines(), Vec::new());
    for job in problem.identity() {
        let Some(shop) = problem.staged() else {
            operations.push((job, Vec::from_iter(0..lines)));
            continue;
        };
        for stage in (0..shop.stages.len()).filter(|&stage| shop.visits(job, stage)) {
            let allowed = shop.in_all_lines(stage).filter(|&(_, k)| shop.allows(job, k));
            operations.push((job, allowed.map(|(machine, _)| machine).collect()));
        }
    }
    let plans = operations.iter().map(|(job, queues)| f64::from(*job) + queues.len() as f64);
    let queues = vec![Vec::new(); lines * problem.staged().map_or(1, |shop| shop.machines())];
    (plans.product::<f64>() < 3e4)
        .then(|| best_with(problem, &operations, &mut Dispatch { queues }))
}

/// Tries each of the operations at every place in the queues that it may join.
fn best_with(problem: &Problem, operations: &[(Job, Vec<usize>)], plan: &mut Dispatch) -> Cost {
    let Some(((job, queues), rest)) = operations.split_first() else {
        let keeps_to_lines = problem.listed(&problem.listing(plan)).is_ok();
        return if keeps_to_lines { problem.cost_of(plan) } else { Cost::MAX };
    };
    let mut least = Cost::MAX;
    for &queue in queues {
        for at in 0..=plan.queues[queue].len() {
            plan.queues[queue].insert(at, *job);
            least = least.min(best_with(problem, rest, plan));
            plan.queues[queue].remove(at);
        }
    }
    least
}
