//! The input: checked, scaled, dithered and snapped to the kernel's grid.

pub(crate) mod diagnose;
pub(crate) mod prepared;
pub(crate) mod scale;

use std::ops::Range;

use crate::error::{Result, ensure};
use crate::limits::{MAX_SAMPLES, MAX_SERIES};

/// Named series on a common, even time axis. NaN marks a missing value.
///
/// ```
/// let series = lagweave::TimeSeries::new(vec![vec![0.1, 0.5, 0.2, 0.9], vec![3.0, 1.0, f64::NAN, 2.0]])?
///     .with_names(["rain", "flow"])?
///     .with_trials([2, 2])?;
/// assert_eq!(series.names()[1], "flow");
/// # Ok::<(), lagweave::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TimeSeries {
    pub(crate) columns: Vec<Vec<f64>>,
    pub(crate) names: Vec<String>,
    pub(crate) trials: Vec<Range<usize>>,
}

impl TimeSeries {
    /// One series from each column, named `x0`, `x1` and so on.
    ///
    /// # Errors
    /// If there are no values, the columns differ in length, or a value is infinite.
    pub fn new(columns: Vec<Vec<f64>>) -> Result<Self> {
        let (count, samples) = (columns.len(), columns.first().map_or(0, Vec::len));
        ensure!(
            count <= MAX_SERIES,
            Data,
            "there are {count} series of {samples} samples, above the limit of {MAX_SERIES} series; are they transposed?"
        );
        ensure!(
            samples == 0 || samples > 12 || count <= 100,
            Data,
            "there are {count} series of only {samples} samples; are they transposed? Give one column for each series"
        );
        let names = (0..count).map(|index| format!("x{index}")).collect();
        Self::named(columns, names)
    }

    pub(crate) fn named(columns: Vec<Vec<f64>>, names: Vec<String>) -> Result<Self> {
        let samples = columns.first().map_or(0, Vec::len);
        ensure!(samples > 0, Data, "the data is empty; give at least one series with samples");
        ensure!(
            samples <= MAX_SAMPLES,
            Data,
            "there are {samples} samples, above the limit of {MAX_SAMPLES}; analyse them in windows"
        );
        for (column, name) in columns.iter().zip(&names) {
            ensure!(
                column.len() == samples,
                Data,
                "{name} has {} samples and {} has {samples}; cut them to one length, or pad with NaN",
                column.len(),
                names[0]
            );
            let infinite = column.iter().position(|value| value.is_infinite());
            ensure!(
                infinite.is_none(),
                Data,
                "{name} is infinite at row {}; use NaN to mark a missing value",
                infinite.unwrap_or(0)
            );
        }
        Ok(Self { columns, names, trials: std::iter::once(0..samples).collect() })
    }

    /// Name the series, for messages and summaries.
    ///
    /// # Errors
    /// If there is not one name for each series.
    pub fn with_names(self, names: impl IntoIterator<Item = impl Into<String>>) -> Result<Self> {
        let names: Vec<String> = names.into_iter().map(Into::into).collect();
        ensure!(
            names.len() == self.columns.len(),
            Option,
            "there are {} names for {} series; give one for each",
            names.len(),
            self.columns.len()
        );
        Ok(Self { names, ..self })
    }

    /// Divide the samples into consecutive trials. No lag, shift or Theiler window crosses from
    /// one to another.
    ///
    /// # Errors
    /// If the lengths do not add up to the number of samples.
    pub fn with_trials(self, lengths: impl IntoIterator<Item = usize>) -> Result<Self> {
        let mut end = 0usize;
        let next = |length: usize| {
            let start = end;
            end = end.saturating_add(length);
            start..end
        };
        let trials = lengths.into_iter().filter(|&length| length > 0).map(next).collect();
        ensure!(
            end == self.samples(),
            Option,
            "the trial lengths add up to {end}, but there are {} samples; they must be equal",
            self.samples()
        );
        Ok(Self { trials, ..self })
    }

    /// The name of each series.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The length of each series, over all trials.
    pub fn samples(&self) -> usize {
        self.columns[0].len()
    }

    /// Check the variables that an argument lists.
    pub(crate) fn check_variables(&self, argument: &str, variables: &[usize]) -> Result<()> {
        let count = self.columns.len();
        let mut seen = vec![false; count];
        ensure!(!variables.is_empty(), Option, "{argument} is empty; name at least one series");
        for &variable in variables {
            ensure!(
                variable < count,
                Option,
                "{argument} has index {variable}, but there are {count} series; use 0 to {}",
                count - 1
            );
            ensure!(
                !seen[variable],
                Option,
                "{argument} has {} twice; name each series once",
                self.names[variable]
            );
            seen[variable] = true;
        }
        Ok(())
    }
}
