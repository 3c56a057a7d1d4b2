//! The series that an analysis uses, on the kernel's grid.

use super::scale::{Scaled, UnitRange};
use super::{TimeSeries, diagnose};
use crate::coordinate::GRID;
use crate::error::Result;
use crate::options::Options;
use crate::parallel;
use crate::warning::Warning;

/// Stands for a missing value on the grid.
pub(crate) const MISSING: i32 = -1;

/// Both lists have an entry for every variable, which is empty for those not in use.
pub(crate) struct Prepared<'a> {
    pub series: &'a TimeSeries,
    /// Scaled, with no dither: what forecasts are judged against.
    pub scaled: Vec<Vec<f64>>,
    /// Scaled, dithered and snapped by one map common to all series.
    pub grid: Vec<Vec<i32>>,
    /// The variables in use, in ascending order.
    used: Vec<usize>,
    pub warnings: Vec<Warning>,
}

impl<'a> Prepared<'a> {
    /// The variables in `used` must have passed [`diagnose::defect`].
    pub fn new(series: &'a TimeSeries, mut used: Vec<usize>, options: &Options) -> Result<Self> {
        used.sort_unstable();
        used.dedup();
        let scale_one = |(key, &variable): (usize, &usize)| {
            options.monitor.check()?;
            let scaled = Scaled::new(&series.columns[variable], &series.trials, key, options);
            let warnings =
                diagnose::one_series(&series.names[variable], &scaled, &series.trials, options);
            Ok((scaled, warnings))
        };
        let (all, warnings): (Vec<Scaled>, Vec<_>) =
            parallel::try_map(used.iter().enumerate(), scale_one)?.into_iter().unzip();
        let mut warnings = warnings.concat();
        let names: Vec<&str> =
            used.iter().map(|&variable| series.names[variable].as_str()).collect();
        warnings.extend(diagnose::duplicates(&names, &all));

        let hull = |a: (f64, f64), b: (f64, f64)| (a.0.min(b.0), a.1.max(b.1));
        let (low, high) = all.iter().map(Scaled::extent).reduce(hull).unwrap_or((0.0, 1.0));
        let widths: Vec<f64> =
            all.iter().map(|one| one.dither_width(high - low, options.scale)).collect();
        let margin = widths.iter().copied().fold(0.0, f64::max) / 2.0;
        let unit = UnitRange::new((low - margin, high + margin));
        let snap = |value: f64| match value.is_nan() {
            true => MISSING,
            false => ((unit.apply(value) * f64::from(GRID)) as i32).clamp(0, GRID - 1),
        };
        let snap_all =
            |(one, width): (&Scaled, f64)| one.dithered(width, options.seed).map(snap).collect();
        let snapped: Vec<Vec<i32>> = parallel::map(all.iter().zip(widths), snap_all);

        let mut scaled = vec![Vec::new(); series.columns.len()];
        let mut grid = vec![Vec::new(); series.columns.len()];
        for ((&variable, one), snapped) in used.iter().zip(all).zip(snapped) {
            (scaled[variable], grid[variable]) = (one.values, snapped);
        }
        Ok(Self { series, scaled, grid, used, warnings })
    }

    /// A variable's place among those in use. Random streams are keyed by it, so that a column
    /// that an analysis ignores cannot change its answer.
    pub fn key(&self, variable: usize) -> usize {
        self.used.partition_point(|&other| other < variable)
    }
}
