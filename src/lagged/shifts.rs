//! Circular shifts in time, which keep a series' own dynamics and destroy its coupling.

use std::collections::HashSet;
use std::ops::Range;

use rand::{Rng, RngExt};

use super::Rows;
use crate::error::{Result, ensure};
use crate::monitor::Monitor;

/// How far each trial's rows are rotated.
pub(crate) type Shift = Vec<u32>;

/// The rotations that keep a trial well away from its own alignment.
fn allowed(trial: &Range<usize>, span: usize) -> Range<u32> {
    let margin = span.max(100.min((trial.len() + span - 1) / 10));
    margin as u32..(trial.len() + 1).saturating_sub(margin) as u32
}

/// Refuse if there are fewer than `count` different shifts. `argument` is the option that asks.
pub(crate) fn check(rows: &Rows, count: usize, argument: &str) -> Result<()> {
    let choices = || {
        rows.trials
            .iter()
            .map(|trial| allowed(trial, rows.span).len())
            .filter(|&choices| choices > 0)
    };
    let available = choices().reduce(usize::saturating_mul).unwrap_or(0);
    // With several trials, it is their length that matters and not their number.
    let (have, need) = match rows.trials.len() {
        1 => (
            format!("{} rows", rows.len()),
            format!("at least {} samples", 3 * rows.span + (count * 5 / 4).min(count + 200)),
        ),
        trials => (
            format!("{trials} trials this short"),
            format!(
                "trials of at least {} samples",
                3 * rows.span + (count as f64).powf(1.0 / trials as f64).ceil() as usize
            ),
        ),
    };
    ensure!(
        count <= available,
        TooFewSamples,
        "{argument}={count} needs as many different time shifts, but {have} allow only {available}; use {need}, a smaller max_lag, or fewer shifts"
    );
    Ok(())
}

/// Draw shifts without replacement. `count` must have passed [`check`].
pub(crate) fn draw(
    rows: &Rows,
    count: usize,
    mut rng: impl Rng,
    monitor: &Monitor,
) -> Result<Vec<Shift>> {
    let mut seen = HashSet::new();
    let mut shifts = Vec::with_capacity(count);
    while shifts.len() < count {
        monitor.check()?;
        let rotation = |trial: &Range<usize>| match allowed(trial, rows.span) {
            // A short trial among longer ones is moved as far as it can be.
            choices if choices.is_empty() => trial.len() as u32 / 2,
            choices => rng.random_range(choices),
        };
        let shift: Shift = rows.trials.iter().map(rotation).collect();
        if seen.insert(shift.clone()) {
            shifts.push(shift);
        }
    }
    Ok(shifts)
}

pub(crate) fn apply<T>(column: &mut [T], rows: &Rows, shift: &Shift) {
    for (trial, &rotation) in rows.trials.iter().zip(shift) {
        column[trial.clone()].rotate_left(rotation as usize);
    }
}
