use rand::RngExt;
use rand::seq::SliceRandom;

use super::*;
use crate::Spec;
use crate::moves::Operator;
use crate::random::{Random, stream};
use crate::testing::{in_all_lanes, random_shop, random_spec};

/// Checks many problems, each with a shuffled sequence loaded.
fn for_all_problems(check: impl Fn(&Problem, &mut dyn Evaluator, &[Job], &mut Random)) {
    let control = Control::default();
    for case in 0..320 {
        let spec = if case < 240 { random_spec(case, 36) } else { random_shop(case, 20) };
        for problem in in_all_lanes(&spec) {
            let (mut evaluator, mut random) = (problem.evaluator(&control), stream(0, case));
            let mut sequence = problem.identity();
            evaluator.load(&sequence);
            sequence[case % problem.jobs() / 4..].shuffle(&mut random);
            assert_eq!(evaluator.load(&sequence), problem.cost(&sequence));
            check(&problem, &mut *evaluator, &sequence, &mut random);
        }
    }
}

fn cost_after(problem: &Problem, sequence: &[Job], change: &Move) -> Cost {
    let mut changed = sequence.to_vec();
    change.apply(&mut changed);
    problem.cost(&changed)
}

#[test]
fn moves_cost_what_the_scalar_evaluator_says() {
    for_all_problems(|problem, evaluator, sequence, random| {
        let operators = Operator::ALL
            .into_iter()
            .cycle()
            .take(40)
            .filter(|op| op.fewest_jobs() <= sequence.len());
        let moves: Vec<Move> = operators.map(|op| op.draw(sequence.len(), random)).collect();
        let mut costs = Vec::new();
        evaluator.move_costs(&moves, &mut costs);
        assert!(moves.iter().map(|change| cost_after(problem, sequence, change)).eq(costs));
    });
}

#[test]
fn insertions_cost_what_the_scalar_evaluator_says() {
    for_all_problems(|problem, evaluator, sequence, _| {
        let mut costs = Vec::new();
        evaluator.load(&sequence[1..]);
        evaluator.insertion_costs(sequence[0], &mut costs);
        let expected =
            (0..sequence.len()).map(|to| cost_after(problem, sequence, &Move::relocate(0, to, 1)));
        assert!(expected.eq(costs));
    });
}

#[test]
fn blocks_cost_what_the_scalar_evaluator_says() {
    for_all_problems(|problem, evaluator, sequence, random| {
        let (block, others) = sequence.split_at(random.random_range(1..=sequence.len().min(5)));
        let gaps: Vec<usize> = (0..=others.len()).filter(|_| random.random_bool(0.7)).collect();
        let mut costs = Vec::new();
        evaluator.block_costs(others, block, &gaps, &mut costs);
        let to_gap = |&gap: &usize| Move::relocate(0, gap, block.len());
        assert!(gaps.iter().map(|gap| cost_after(problem, sequence, &to_gap(gap))).eq(costs));
    });
}

#[test]
fn trades_cost_what_the_scalar_evaluator_says() {
    for_all_problems(|problem, evaluator, sequence, _| {
        let (outside, loaded) = sequence.split_at(sequence.len() / 3);
        if outside.is_empty() || !problem.has_tails() {
            return;
        }
        let (first, mut costs) = (loaded.len() / 4, Vec::new());
        let others = per_lane(|lane| outside[lane % outside.len()]);
        evaluator.load(loaded);
        let least = evaluator.scan_trades(first, &others);
        for (lane, from) in (first..loaded.len()).take(LANES).enumerate() {
            let mut traded = loaded.to_vec();
            traded[from] = others[lane];
            evaluator.scanned_costs(lane, &mut costs);
            let cost = |to| cost_after(problem, &traded, &Move::relocate(from, to, 1));
            assert_eq!(costs, Vec::from_iter((0..loaded.len()).map(cost)));
            assert_eq!(costs.iter().min(), Some(&least[lane]));
        }
    });
}

#[test]
fn scans_are_exact_and_cover_their_reach() {
    for_all_problems(|problem, evaluator, sequence, _| {
        let (first, reach, mut costs) = (sequence.len() / 3, 9, Vec::new());
        let least = evaluator.scan(first, reach);
        for from in first..sequence.len().min(first + LANES) {
            evaluator.scanned_costs(from - first, &mut costs);
            assert_eq!(costs.iter().min(), Some(&least[from - first]));
            for (to, &cost) in costs.iter().enumerate() {
                if to == from {
                    assert_eq!(cost, UNKNOWN);
                } else if cost != UNKNOWN || to.abs_diff(from) <= reach {
                    assert_eq!(cost, cost_after(problem, sequence, &Move::relocate(from, to, 1)));
                }
            }
        }
    });
}

#[test]
fn splices_are_judged_exactly_where_a_front_remembers_only_its_last_job() {
    let (control, mut improving) = (Control::default(), 0);
    for case in 0..60 {
        let drawn = random_spec(case, 40);
        let (jobs, mut random) = (drawn.jobs(), stream(1, case));
        let times = (0..2 * jobs).map(|_| random.random_range(1..60)).collect();
        let flow = [Flow::Blocking, Flow::NoWait][case % 2];
        let setups = drawn.setups.filter(|_| drawn.machines == 2 && flow == Flow::NoWait);
        let problems = in_all_lanes(&Spec { machines: 2, times, flow, setups, ..Spec::default() });
        let find = |problem: &Problem| {
            let (mut evaluator, mut moves) = (problem.evaluator(&control), Vec::new());
            evaluator.load(&problem.identity());
            evaluator.splices(jobs / 8..jobs + 1, &mut moves);
            moves
        };
        let (moves, sequence) = (find(&problems[0]), problems[0].identity());
        assert!(problems.iter().all(|problem| find(problem) == moves));
        let costs = Vec::from_iter(moves.iter().map(|m| cost_after(&problems[0], &sequence, m)));
        assert!(costs.is_sorted());
        improving += usize::from(costs.iter().any(|&cost| cost < problems[0].cost(&sequence)));
    }
    assert!(improving > 30);
}
