//! Detrending, rescaling and dither of one series. Missing values stay NaN throughout.

use std::ops::Range;

use rand::RngExt;

use crate::coordinate::{Coordinate, GRID, order_key};
use crate::options::{Options, Scale};
use crate::random::Stream;

/// The values that are present, in ascending order.
pub(crate) fn sorted(values: &[f64]) -> Vec<f64> {
    let mut present: Vec<f64> = values.iter().copied().filter(|value| !value.is_nan()).collect();
    f64::sort(&mut present);
    present
}

/// The least and greatest values present; infinities the wrong way round if there are none.
pub(crate) fn extent(values: &[f64]) -> (f64, f64) {
    let start = (f64::INFINITY, f64::NEG_INFINITY);
    values.iter().fold(start, |(low, high), &value| (low.min(value), high.max(value)))
}

/// A map of an interval onto 0 to 1 that neither overflows nor underflows.
#[derive(Clone, Copy)]
pub(crate) struct UnitRange {
    shrink: f64,
    low: f64,
    span: f64,
}

impl UnitRange {
    pub fn new((low, high): (f64, f64)) -> Self {
        let shrink = if (high - low).is_finite() { 1.0 } else { 0.5 };
        let span = high * shrink - low * shrink;
        Self { shrink, low: low * shrink, span: if span > 0.0 { span } else { 1.0 } }
    }

    pub fn apply(self, value: f64) -> f64 {
        (value * self.shrink - self.low) / self.span
    }

    fn invert(self, value: f64) -> f64 {
        ((value * self.span + self.low) / self.shrink).clamp(f64::MIN, f64::MAX)
    }
}

/// A rescaling fitted to one series, which can be applied to new values too.
pub(crate) enum Scaler {
    Identity,
    Range(UnitRange),
    ZScore { unit: UnitRange, mean: f64, deviation: f64 },
    Rank(Vec<f64>),
}

impl Scaler {
    pub fn fit(values: &[f64], scale: Scale) -> Self {
        let unit = UnitRange::new(extent(values));
        match scale {
            Scale::None => Self::Identity,
            Scale::Range => Self::Range(unit),
            Scale::Rank => Self::Rank(sorted(values)),
            Scale::ZScore => {
                let present = || {
                    values.iter().filter(|value| !value.is_nan()).map(|&value| unit.apply(value))
                };
                let count = present().count() as f64;
                let mean = present().sum::<f64>() / count;
                let variance = present().map(|value| (value - mean).powi(2)).sum::<f64>() / count;
                Self::ZScore {
                    unit,
                    mean,
                    deviation: if variance > 0.0 { variance.sqrt() } else { 1.0 },
                }
            }
        }
    }

    pub fn apply(&self, value: f64) -> f64 {
        match self {
            Self::Identity => value,
            Self::Range(unit) => unit.apply(value),
            Self::ZScore { unit, mean, deviation } => (unit.apply(value) - mean) / deviation,
            Self::Rank(_) if value.is_nan() => value,
            Self::Rank(sorted) => {
                let below = sorted.partition_point(|&other| other < value);
                let tied = sorted[below..].partition_point(|&other| other == value);
                (below as f64 + tied as f64 / 2.0) / sorted.len() as f64
            }
        }
    }
}

/// What a fitted [`Scaler::Rank`] gives for its own values, by one sort and not a search for each.
fn rank(values: &mut [f64]) {
    let present = values.iter().enumerate().filter(|(_, value)| !value.is_nan());
    // Adding zero makes the two zeros one.
    let mut keyed: Vec<_> = present.map(|(row, value)| (order_key(value + 0.0), row)).collect();
    keyed.sort_unstable_by_key(|item| item.0);
    let mut below = 0;
    for tied in keyed.chunk_by(|a, b| a.0 == b.0) {
        let rank = (below as f64 + tied.len() as f64 / 2.0) / keyed.len() as f64;
        tied.iter().for_each(|&(_, row)| values[row] = rank);
        below += tied.len();
    }
}

/// The least-squares line through each trial, sample by sample.
pub(crate) fn trend(values: &[f64], trials: &[Range<usize>]) -> Vec<f64> {
    let unit = UnitRange::new(extent(values));
    let mut line = Vec::with_capacity(values.len());
    for trial in trials {
        let present = || {
            let points =
                values[trial.clone()].iter().enumerate().filter(|(_, value)| !value.is_nan());
            points.map(|(time, &value)| (time as f64, unit.apply(value)))
        };
        let count = present().count().max(1) as f64;
        let (times, sum) =
            present().fold((0.0, 0.0), |sums, (time, value)| (sums.0 + time, sums.1 + value));
        let (middle, mean) = (times / count, sum / count);
        let (spread, product) = present().fold((0.0, 0.0), |sums, (time, value)| {
            (sums.0 + (time - middle).powi(2), sums.1 + (time - middle) * (value - mean))
        });
        let slope = if spread > 0.0 { product / spread } else { 0.0 };
        line.extend(
            (0..trial.len()).map(|time| unit.invert(mean + slope * (time as f64 - middle))),
        );
    }
    line
}

/// The series less its trend.
pub(crate) fn detrended(values: &[f64], trials: &[Range<usize>]) -> Vec<f64> {
    let residual = |(value, line): (&f64, f64)| (value - line).clamp(f64::MIN, f64::MAX);
    values.iter().zip(trend(values, trials)).map(residual).collect()
}

fn smallest_gap(sorted: &[f64]) -> f64 {
    let gaps =
        sorted.windows(2).map(|pair| pair[1] - pair[0]).filter(|gap| *gap > 0.0 && gap.is_finite());
    gaps.reduce(f64::min).unwrap_or(0.0)
}

/// One series, ready for estimates.
pub(crate) struct Scaled {
    /// Detrended and rescaled, as the options ask.
    pub values: Vec<f64>,
    /// Those of `values` that are present, in ascending order.
    pub sorted: Vec<f64>,
    stream: Stream,
}

impl Scaled {
    /// `key` chooses the series' own stream of dither.
    pub fn new(raw: &[f64], trials: &[Range<usize>], key: usize, options: &Options) -> Self {
        let mut values = raw.to_vec();
        if options.detrend {
            if options.scale != Scale::None {
                // Tied values less a trend would lie on slanted lines that give away the time,
                // so the gaps between them are filled first.
                let mut rng = Stream::DitherBeforeDetrending { series: key }.rng(options.seed);
                let unit = UnitRange::new(extent(raw));
                values.iter_mut().for_each(|value| *value = unit.apply(*value));
                let width = smallest_gap(&sorted(&values));
                values.iter_mut().for_each(|value| *value += width * (rng.random::<f64>() - 0.5));
            }
            values = detrended(&values, trials);
        }
        if options.scale == Scale::Rank {
            rank(&mut values);
        } else {
            let scaler = Scaler::fit(&values, options.scale);
            values.iter_mut().for_each(|value| *value = scaler.apply(*value));
        }
        Self { sorted: sorted(&values), values, stream: Stream::Dither { series: key } }
    }

    pub fn extent(&self) -> (f64, f64) {
        (self.sorted[0], self.sorted[self.sorted.len() - 1])
    }

    /// The width of the dither, on a grid that covers `span`. Half the smallest gap keeps distinct
    /// values apart, and a thousand steps of the grid are enough to break ties.
    pub fn dither_width(&self, span: f64, scale: Scale) -> f64 {
        match scale {
            Scale::None => 0.0,
            _ => (smallest_gap(&self.sorted) / 2.0).max(span * 1024.0 / f64::from(GRID)),
        }
    }

    pub fn dithered(&self, width: f64, seed: u64) -> impl Iterator<Item = f64> {
        let mut rng = self.stream.rng(seed);
        self.values.iter().map(move |value| {
            value + width * (f64::from(rng.random::<u32>()) / 2f64.powi(32) - 0.5)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranks_by_sorting_are_those_of_the_fitted_scaler() {
        let values = [3.0, -0.0, f64::NAN, -7.5, 3.0, 0.0, 1e300, 3.0, -1e-320];
        let (scaler, mut ranked) = (Scaler::fit(&values, Scale::Rank), values);
        rank(&mut ranked);
        assert_eq!(ranked.map(f64::to_bits), values.map(|value| scaler.apply(value).to_bits()));
        assert_eq!(ranked[0], 5.5 / 8.0);
    }
}
