//! How a job joins the line. This is the seam for plant constraints: the scalar evaluator and
//! every vector kernel append jobs through [`Flow::append`] or [`Flow::append_placing`].

use std::str::FromStr;

use crate::error::{Error, choose};
use crate::lanes::{Time, Timed, Word};

/// What may wait between two machines.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Flow {
    /// Jobs queue between machines.
    #[default]
    Buffered,
    /// A finished job holds its machine until the next one is free.
    Blocking,
    /// A job never waits once it has started.
    NoWait,
    /// A machine never waits once it has started.
    NoIdle,
}

impl FromStr for Flow {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let table = [
            ("buffered", Self::Buffered),
            ("blocking", Self::Blocking),
            ("no-wait", Self::NoWait),
            ("no-idle", Self::NoIdle),
        ];
        choose("flow", name, &table)
    }
}

impl Flow {
    /// Whether both a job and a machine may wait, so that each operation is placed by itself.
    pub fn lets_all_wait(self) -> bool {
        matches!(self, Self::Buffered | Self::Blocking)
    }

    /// Appends a job that can start at `release` and takes `time(k)` on machine `k`.
    ///
    /// `front[k]` is when machine `k` is free, setup included. It becomes when the job leaves it.
    #[inline(always)]
    pub fn append<T: Time>(self, front: &mut [T], release: T, time: impl Fn(usize) -> T) {
        let machines = front.len();
        let mut done = release;
        match self {
            Self::Buffered | Self::NoWait => {
                for k in 0..machines {
                    done = done.later(front[k]).plus(time(k));
                    front[k] = done;
                }
                if self == Self::NoWait {
                    // The job ends no later for being started just in time.
                    for k in (1..machines).rev() {
                        done = done.minus(time(k));
                        front[k - 1] = done;
                    }
                }
            }
            Self::Blocking => {
                done = done.later(front[0]);
                for k in 1..machines {
                    done = done.plus(time(k - 1)).later(front[k]);
                    front[k - 1] = done;
                }
                front[machines - 1] = done.plus(time(machines - 1));
            }
            Self::NoIdle => {
                // Closing a gap delays all earlier work on that machine and on those after it.
                let mut delay = release.minus(release);
                for k in 0..machines {
                    let start = done.later(front[k].plus(delay));
                    delay = start.minus(front[k]);
                    done = start.plus(time(k));
                    front[k] = done;
                }
            }
        }
    }

    /// Like [`Flow::append`], on a line that [lets all wait](Flow::lets_all_wait). `place` gives an
    /// operation's start and end. It is told a time before which the machine does no more work,
    /// and when the operation could start. With
    /// `skips`, the job passes by where it takes no time. Returns when it ends.
    #[inline(always)]
    pub fn append_placing<W: Word, T: Timed<W>>(
        self,
        front: &mut [T],
        release: T,
        skips: bool,
        time: impl Fn(usize) -> T,
        mut place: impl FnMut(usize, [T; 2]) -> [T; 2],
    ) -> T {
        let (mut done, zero) = (release, release.all(W::default()));
        if self == Self::Blocking {
            for k in 0..front.len() {
                [front[k.saturating_sub(1)], done] = place(k, [done.later(front[k]); 2]);
            }
            front[front.len() - 1] = done;
            return done;
        }
        for (k, free) in front.iter_mut().enumerate() {
            let start = done.later(*free);
            let [_, end] = place(k, [if skips { *free } else { start }, start]);
            (*free, done) = match skips {
                true => (zero.if_below(time(k), end, *free), zero.if_below(time(k), end, done)),
                false => (end, end),
            };
        }
        done
    }
}
