/// Why a problem or a request was refused.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("a problem needs 1 to {} jobs and at least one machine", crate::model::MAX_JOBS)]
    Size,
    #[error("the {0} do not match the number of jobs and machines")]
    Shape(&'static str),
    #[error("the times are too large: a schedule's value could overflow 63 bits")]
    Overflow,
    #[error("the times do not fit {0}-bit lanes")]
    Width(u32),
    #[error("a sequence must hold each job exactly once")]
    NotAPermutation,
    #[error("the job at index {job} has no machine that it may use in the stage at index {stage}")]
    Dispatch { job: usize, stage: usize },
    #[error("unknown {kind} '{name}'; choose from {choices}")]
    Unknown { kind: &'static str, name: String, choices: String },
    #[error("{0}")]
    Unsupported(&'static str),
    #[error("could not start the worker threads: {0}")]
    Threads(String),
}

/// Looks a name up in a table of choices.
pub(crate) fn choose<T: Copy>(
    kind: &'static str,
    name: &str,
    table: &[(&str, T)],
) -> Result<T, Error> {
    let found = table.iter().find(|(known, _)| *known == name);
    found.map(|&(_, value)| value).ok_or_else(|| Error::Unknown {
        kind,
        name: name.to_owned(),
        choices: table.iter().map(|(known, _)| *known).collect::<Vec<_>>().join(", "),
    })
}
