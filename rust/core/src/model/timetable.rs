//! When each operation of a sequence starts, and when its job leaves the machine.

use super::{Flow, Job, Problem};

/// One value for each position and machine, position by position.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Timetable {
    pub start: Vec<u64>,
    /// Later than the operation's end only on a blocking line.
    pub leave: Vec<u64>,
}

impl Problem {
    /// The earliest timetable of a sequence.
    pub fn timetable(&self, sequence: &[Job]) -> Timetable {
        let (line, machines) = (&self.exact.forward, self.machines());
        let mut start = Vec::with_capacity(sequence.len() * machines);
        let mut leave = Vec::with_capacity(sequence.len() * machines);
        let mut front = vec![0; machines];
        let mut previous = self.exact.no_job();
        for &job in sequence {
            let setup = line.setups.as_ref().map_or(0, |setups| setups.between(previous, job)[0]);
            let entry = line.release[job as usize].max(front[0] + setup);
            line.append(&mut front, previous, job);
            if line.flow == Flow::Blocking {
                start.push(entry);
                start.extend(&front[..machines - 1]);
            } else {
                start.extend(front.iter().zip(line.time(job)).map(|(end, time)| end - time));
            }
            leave.extend(&front);
            previous = job;
        }
        if line.flow == Flow::NoIdle {
            // Only the last front is final: each machine's work runs back to back up to it.
            for (position, &job) in sequence.iter().enumerate().rev() {
                for (k, &time) in line.time(job).iter().enumerate() {
                    leave[position * machines + k] = front[k];
                    front[k] -= time;
                    start[position * machines + k] = front[k];
                }
            }
        }
        Timetable { start, leave }
    }
}
