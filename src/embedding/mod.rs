//! The progressive embedding: one lagged component at a time.

pub(crate) mod forecast;
pub(crate) mod horizon;
pub(crate) mod problem;
pub(crate) mod select;
mod significance;
#[cfg(test)]
mod tests;
mod winners;

use std::fmt;

use crate::error::{Result, ensure};
use crate::lagged::Component;
use crate::options::{Options, Scale, Stop};
use crate::series::prepared::Prepared;
use crate::series::{TimeSeries, diagnose};
use crate::warning::Warning;
use problem::Problem;
use select::Run;

/// The components that best explain a future, with the evidence for each.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Embedding {
    /// The names of all the series, by index.
    pub names: Vec<String>,
    /// What is explained. Step T ahead has lag -T.
    pub future: Vec<Component>,
    /// The components, in the order chosen.
    pub components: Vec<Component>,
    /// Each cycle of the selection, the rejected last one too.
    pub cycles: Vec<Cycle>,
    /// Why the selection ended.
    pub stopped: Stopped,
    /// How many rows were complete in the future and in every candidate.
    pub rows: usize,
    /// Reasons to doubt the result.
    pub warnings: Vec<Warning>,
    pub(crate) scale: Scale,
    pub(crate) detrend: bool,
    pub(crate) theiler: usize,
}

/// One round of the selection.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cycle {
    /// The candidates that were left.
    pub candidates: Vec<Component>,
    /// What ranked each of them, in nats: its gain or its total, by the criterion.
    pub scores: Vec<f64>,
    /// The candidate of highest score.
    pub winner: Component,
    /// The winner's I(F; c | Z), where F is the future and Z the components so far.
    pub gain: f64,
    /// The winner's I(F; c, Z).
    pub total: f64,
    /// Under the significance rule, the share of draws that matched the gain, counting the winner
    /// itself. For a rejected winner, it covers the draws made until that was certain.
    pub pvalue: Option<f64>,
    /// Whether the winner was added.
    pub accepted: bool,
}

/// Why a selection ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stopped {
    /// The last winner added too small a share of the total.
    Ratio,
    /// The last winner did not beat the shifted candidates.
    NotSignificant,
    /// The last winner's gain or total was not positive, or too small to test.
    NoInformation,
    /// The fixed number of cycles was reached.
    Fixed,
    /// [`Options::max_components`] was reached.
    MaxComponents,
    /// Every candidate was chosen.
    NoCandidates,
    /// The components were given, not chosen.
    Imposed,
}

/// Reads as `y[n+1] <- y[n], x[n-3]`.
impl fmt::Display for Embedding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |components: &[Component]| {
            components
                .iter()
                .map(|component| component.label(&self.names))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let past =
            if self.components.is_empty() { "nothing".into() } else { list(&self.components) };
        write!(formatter, "{} <- {past}", list(&self.future))
    }
}

/// The paper's stopping rule.
pub(crate) const DEFAULT_STOP: Stop = Stop::Ratio(0.95);

/// Build the embedding that explains the future of `targets`.
///
/// One target with [`Options::candidates`] set to itself is the paper's univariate modelling; set
/// to another series, cross modelling; left alone, mixed modelling. With every series as a target
/// it is full modelling.
///
/// # Errors
/// If a target is constant, an option is out of range, or there are too few samples.
///
/// ```
/// use lagweave::{Component, Options, TimeSeries, embed};
///
/// // The Hénon map is a function of its last two values.
/// let mut x = vec![0.1, 0.2];
/// for n in 1..1000 {
///     x.push(1.4 - x[n] * x[n] + 0.3 * x[n - 1]);
/// }
/// let embedding = embed(&TimeSeries::new(vec![x])?, &[0], &Options::default())?;
/// assert_eq!(embedding.to_string(), "x0[n+1] <- x0[n], x0[n-1]");
/// assert_eq!(embedding.components[1], Component { variable: 0, lag: 1 });
/// # Ok::<(), lagweave::Error>(())
/// ```
pub fn embed(series: &TimeSeries, targets: &[usize], options: &Options) -> Result<Embedding> {
    options.check()?;
    series.check_variables("target", targets)?;
    targets.iter().try_for_each(|&target| diagnose::require(series, "target", target, options))?;
    let mut offered =
        options.candidates.clone().unwrap_or_else(|| (0..series.columns.len()).collect());
    series.check_variables("candidates", &offered)?;
    offered.sort_unstable();
    let mut left_out = Vec::new();
    offered.retain(|&variable| {
        let defect = diagnose::defect(series, variable, options);
        left_out.extend(defect.map(|defect| diagnose::left_out(&series.names[variable], defect)));
        defect.is_none()
    });
    ensure!(
        !offered.is_empty(),
        Data,
        "no candidates are left: {}; offer a series that varies",
        left_out[0]
    );

    let candidates = problem::lags(series, &offered, options)?;
    let prepared = Prepared::new(series, [targets, &offered].concat(), options)?;
    let problem = Problem::new(&prepared, targets, candidates, options, DEFAULT_STOP)?;
    let selection = problem.select(&[Run::Original], options.monitor.whole())?.swap_remove(0);
    Ok(problem.embedding(selection, [left_out, prepared.warnings.clone()].concat()))
}
