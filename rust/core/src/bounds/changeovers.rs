//! A bound on changeovers that knows that every family must be changed to.

use crate::Job;
use crate::model::Tables;

/// The table of subsets doubles with each family.
const MOST_FAMILIES: usize = 12;

/// The least time that machines with the same jobs spend changing over between them.
/// It is 0 where there are too many families to work that out.
pub fn least_changeovers(tables: &Tables<u64>, machines: std::ops::Range<usize>) -> u64 {
    let (line, no_job) = (&tables.forward, tables.no_job());
    let Some(setups) = &line.setups else { return 0 };
    let mut members: Vec<Job> =
        (0..no_job).filter(|&job| line.visits(job, machines.start)).collect();
    members.sort_by_key(|&job| setups.family(job));
    let families: Vec<&[Job]> =
        members.chunk_by(|&a, &b| setups.family(a) == setups.family(b)).collect();
    let count = families.len();
    if !(1..=MOST_FAMILIES).contains(&count) {
        return 0;
    }
    let time = |from: Job, to: Job| setups.between(from, to)[machines.clone()].iter().sum::<u64>();
    let firsts = || families.iter().map(|jobs| jobs[0]).chain([no_job]);
    // Each job is changed to once, so the least that this can take is counted apart.
    let least: Vec<u64> =
        firsts().map(|to| firsts().map(|from| time(from, to)).min().unwrap_or(0)).collect();
    let extra = |from| firsts().zip(&least).map(|(to, least)| time(from, to) - least).collect();
    let mut ways: Vec<Vec<u64>> = firsts().map(extra).collect();
    // A detour through another family may be shorter.
    for via in 0..count {
        for from in 0..=count {
            for to in 0..count {
                ways[from][to] = ways[from][to].min(ways[from][via] + ways[via][to]);
            }
        }
    }
    let unavoidable = families.iter().zip(&least).map(|(jobs, least)| jobs.len() as u64 * least);
    unavoidable.sum::<u64>() + shortest_path(&ways)
}

/// From the last stop through all the others (Held and Karp, 1962).
fn shortest_path(ways: &[Vec<u64>]) -> u64 {
    let count = ways.len() - 1;
    // By the set of stops that are left, and the stop that the path is at.
    let mut rest = vec![vec![0; count + 1]];
    for left in 1..1usize << count {
        let from = |at: usize| {
            let next = (0..count).filter(|to| left >> to & 1 == 1);
            next.map(|to| ways[at][to] + rest[left ^ 1 << to][to]).min().unwrap_or(0)
        };
        let row = (0..=count).map(from).collect();
        rest.push(row);
    }
    rest[rest.len() - 1][count]
}
