use rand::RngExt;

use super::delays::Row;
use super::trial::Trial;
use super::*;
use crate::energy::{Mode, Speeds};
use crate::lanes::Backend;
use crate::model::SetupSpec;
use crate::random::{Random, stream};

const JOBS: usize = 6;
const MACHINES: usize = 3;
const HORIZON: u64 = 400;

/// Each rule is on or off at random.
fn random_plant(random: &mut Random) -> TimedPlant {
    let on: [bool; 8] = random.random();
    let mut numbers = |count: usize, most: u64| -> Vec<u64> {
        (0..count).map(|_| random.random_range(0..=most)).collect()
    };
    let setups = SetupSpec {
        families: 2,
        family: (0..JOBS).map(|job| job % 2).collect(),
        between: numbers(4 * MACHINES, 3),
        initial: numbers(2 * MACHINES, 3),
    };
    let spec = Spec {
        machines: MACHINES,
        release: on[0].then(|| numbers(JOBS, 30)),
        setups: on[1].then_some(setups),
        ..Spec::default()
    };
    let speeds = Speeds {
        mode: [Mode::Machine, Mode::Job, Mode::Operation][numbers(1, 2)[0] as usize],
        count: 2,
        times: numbers(JOBS * MACHINES, 4).into_iter().flat_map(|time| [2 * time, time]).collect(),
        energies: Vec::new(),
        idle_rate: 0.0,
    };
    let groups = [MACHINES, JOBS, JOBS * MACHINES][speeds.mode as usize];
    let speeds = Speeds { energies: vec![0.0; 2 * groups], ..speeds };
    let mut hours = |k: usize| Hours {
        breaks: (0..).zip(numbers(12, 9)).map(|(n, at)| [25 * n + at, 25 * n + at + 5]).collect(),
        uninterrupted: k == 1,
    };
    let rules = Spec {
        hours: (0..MACHINES).filter(|_| on[2]).map(&mut hours).collect(),
        ready: on[3].then(|| numbers(MACHINES, 20)),
        due: on[4].then(|| numbers(JOBS, 99).iter().map(|&due| 60 + due as i64).collect()),
        skips: on[5],
        ..Spec::default()
    };
    let restart = |k| (on[6] && k > 0).then_some(Restart { time: 3, power: 2.0 });
    let terms = Terms {
        rules,
        powers: (0..MACHINES)
            .map(|k| Power { working: vec![3.0, 8.0], idle: 1.0, restart: restart(k) })
            .collect(),
        prices: (0..).zip(numbers(50, 9)).map(|(n, price)| (7 * n, price as f64 - 2.0)).collect(),
        max_power: if on[7] { 12.0 } else { f64::INFINITY },
        pinned: 0,
        horizon: HORIZON,
    };
    TimedPlant::new(Arc::new(Plant::new(spec, speeds, Backend::fastest()).unwrap()), terms).unwrap()
}

#[test]
fn every_change_leaves_a_valid_schedule_whose_totals_are_right() {
    let mut kept = 0;
    for seed in 0..300 {
        let random = &mut stream(seed, 0);
        let on = &random_plant(random);
        let first = TimedPlan {
            sequence: (0..JOBS as Job).collect(),
            levels: vec![0; on.plant.groups()],
            starts: vec![0; on.operations()],
            restarts: Vec::new(),
        };
        let mut trial = Trial::new(on, &first, 150);
        for step in 0..200 {
            let mut valid = trial.try_a_move(on, random);
            if valid && step % 5 == 0 && trial.kept.totals.late == 0 {
                valid = trial.delay(on, Row::ALL[step % 3], step % 2 == 0, 9, 0.0);
            } else if valid && step % 7 == 0 && on.is_capped() {
                trial.pack(on);
            }
            if !valid || trial.reckon(on).late > trial.kept.totals.late {
                trial.undo(on);
                continue;
            }
            trial.keep(on);
            kept += 1;
            let (plan, totals) = (on.plan_of(&trial.kept), trial.kept.totals);
            let fresh = Trial::new(on, &plan, 150).kept;
            assert_eq!(on.plan_of(&fresh), plan, "seed {seed}, step {step}");
            let [ours, theirs] = [totals, fresh.totals].map(|t| (t.cost, t.makespan, t.late));
            assert_eq!(ours, theirs, "seed {seed}, step {step}");
            assert!(on.is_capped() || on.report(&plan).cost() == totals.cost, "seed {seed}");
        }
    }
    assert!(kept > 20_000);
}
