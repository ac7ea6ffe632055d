//! Times a scan of the whole insertion neighbourhood, in vector lanes and in scalar code.
//!
//! Run with `cargo run --release -p pfsp-kernel-bench`.

mod scalar;

use std::hint::black_box;
use std::time::{Duration, Instant};

use pfsp_core::lanes::{Backend, LANES};
use pfsp_core::random::stream;
use pfsp_core::{Control, Cost, Objective, Problem, Spec};
use rand::RngExt;

use crate::scalar::Scalar;

const MACHINES: usize = 20;
const TIME_FOR_EACH_ROW: Duration = Duration::from_millis(1500);

type Scan<'a> = Box<dyn FnMut() -> Vec<Cost> + 'a>;

fn vector_scan<'a>(problem: &'a Problem, control: &'a Control) -> Scan<'a> {
    let (mut evaluator, jobs) = (problem.evaluator(control), problem.jobs());
    evaluator.load(&problem.identity());
    Box::new(move || {
        (0..jobs).step_by(LANES).flat_map(|first| evaluator.scan(first, jobs)).take(jobs).collect()
    })
}

fn scalar_scan(spec: &Spec) -> Scan<'_> {
    let mut scalar = Scalar::new(&spec.times, MACHINES);
    let best = if spec.objective == Objective::Makespan {
        Scalar::best_makespan
    } else {
        Scalar::best_flow_time
    };
    Box::new(move || (0..spec.jobs()).map(|from| best(&mut scalar, from)).collect())
}

/// The fastest time of each scan. They take turns, so that all meet the same conditions.
fn fastest<const N: usize>(mut scans: [Scan<'_>; N]) -> [f64; N] {
    let expected = scans[0]();
    let (started, mut seconds) = (Instant::now(), [f64::INFINITY; N]);
    for round in 0.. {
        for (scan, seconds) in scans.iter_mut().zip(&mut seconds) {
            let clock = Instant::now();
            let found = black_box(scan());
            *seconds = seconds.min(clock.elapsed().as_secs_f64());
            assert_eq!(found, expected, "the scans disagree");
        }
        if round >= 2 && started.elapsed() > TIME_FOR_EACH_ROW {
            break;
        }
    }
    seconds
}

fn main() -> Result<(), pfsp_core::Error> {
    let (control, backend) = (Control::default(), Backend::fastest());
    println!(
        "| scan | size | scalar, M moves/s | {}, M moves/s | speed-up | 32-bit / 16-bit | portable speed-up |",
        backend.name()
    );
    println!("|---|---|---|---|---|---|---|");
    for (name, objective) in [("makespan", Objective::Makespan), ("flow time", Objective::FlowTime)]
    {
        for jobs in [50, 200, 500] {
            let mut random = stream(1, jobs);
            let times = (0..jobs * MACHINES).map(|_| random.random_range(1..100)).collect();
            let spec = Spec { machines: MACHINES, times, objective, ..Spec::default() };
            let narrow = Problem::with_lanes(&spec, backend, Some(16))?;
            let wide = Problem::with_lanes(&spec, backend, Some(32))?;
            let portable = Problem::with_lanes(&spec, Backend::Portable, Some(16))?;
            let [scalar, narrow, wide, portable] = fastest([
                scalar_scan(&spec),
                vector_scan(&narrow, &control),
                vector_scan(&wide, &control),
                vector_scan(&portable, &control),
            ]);
            let millions = (jobs * (jobs - 1)) as f64 / 1e6;
            println!(
                "| {name} | {jobs} x {MACHINES} | {:.2} | {:.1} | {:.1}x | {:.0}% | {:.1}x |",
                millions / scalar,
                millions / narrow,
                scalar / narrow,
                100.0 * narrow / wide,
                scalar / portable,
            );
        }
    }
    Ok(())
}
