//! What can go wrong.

/// Why an analysis could not be done. Each message names the cause and what would work.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The series cannot be analysed: they are empty, unequal, infinite or constant.
    #[error("{0}")]
    Data(String),
    /// An option or argument is out of range, or contradicts another.
    #[error("{0}")]
    Option(String),
    /// The options are valid, but need more samples than there are.
    #[error("{0}")]
    TooFewSamples(String),
    /// [`Monitor::cancel`](crate::Monitor::cancel) was called.
    #[error("the analysis was cancelled")]
    Cancelled,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Return the given kind of error, with a formatted message, unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $kind:ident, $($message:tt)+) => {
        match $condition {
            true => {}
            false => return Err($crate::Error::$kind(format!($($message)+))),
        }
    };
}
pub(crate) use ensure;
