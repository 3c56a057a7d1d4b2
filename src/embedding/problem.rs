//! One future to explain: its candidates, its rows, and the columns that estimates read.

use super::select::{Run, Selection};
use super::{Embedding, horizon};
use crate::error::{Result, ensure};
use crate::estimate::Estimator;
use crate::lagged::shifts::{self, Shift};
use crate::lagged::{Component, Rows};
use crate::limits::{MAX_CANDIDATES, MAX_DIMENSIONS};
use crate::options::{Options, Stop, shifts_to_reach};
use crate::series::prepared::Prepared;
use crate::series::{TimeSeries, diagnose};
use crate::warning::Warning;

/// A component as one run of the selection sees it: shifted, if it is a surrogate's source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Lane<'a> {
    pub component: Component,
    pub shift: Option<&'a Shift>,
}

pub(crate) struct Problem<'a> {
    pub prepared: &'a Prepared<'a>,
    pub options: &'a Options,
    pub stop: Stop,
    /// Keys this future's random streams.
    pub key: usize,
    pub future: Vec<Component>,
    pub future_columns: Vec<Vec<i32>>,
    pub candidates: Vec<Component>,
    pub rows: Rows,
    pub estimator: Estimator,
    warnings: Vec<Warning>,
}

/// Lags 0 to L of each of the `offered` series.
pub(crate) fn lags(
    series: &TimeSeries,
    offered: &[usize],
    options: &Options,
) -> Result<Vec<Component>> {
    for (argument, variable) in
        [("max_lag", options.max_lags.keys().max()), ("horizon", options.horizons.keys().max())]
    {
        variable.map_or(Ok(()), |&variable| series.check_variables(argument, &[variable]))?;
    }
    let count: usize = offered.iter().map(|&variable| options.max_lag_of(variable) + 1).sum();
    ensure!(
        count <= MAX_CANDIDATES,
        Option,
        "max_lag={} on {} series gives {count} candidates, above the limit of {MAX_CANDIDATES}; use fewer lags or fewer series",
        options.max_lag,
        offered.len()
    );
    let lags_of = |&variable: &usize| {
        (0..=options.max_lag_of(variable) as isize).map(move |lag| Component { variable, lag })
    };
    Ok(offered.iter().flat_map(lags_of).collect())
}

impl<'a> Problem<'a> {
    pub fn new(
        prepared: &'a Prepared<'a>,
        targets: &[usize],
        mut candidates: Vec<Component>,
        options: &'a Options,
        default_stop: Stop,
    ) -> Result<Self> {
        options.monitor.check()?;
        let series = prepared.series;
        let (mut future, mut warnings) = (Vec::new(), Vec::new());
        for &variable in targets {
            let steps = horizon::steps(prepared, variable, options, &mut warnings)?;
            future.extend(steps.iter().map(|&step| Component { variable, lag: -(step as isize) }));
            let (name, last) = (&series.names[variable], steps[steps.len() - 1]);
            warnings.extend(diagnose::oversampled(
                name,
                &prepared.scaled[variable],
                &series.trials,
                last,
                options,
            ));
        }
        ensure!(
            future.len() <= MAX_DIMENSIONS,
            Option,
            "the targets and their horizons make a future of {} dimensions, above the limit of {MAX_DIMENSIONS}; use fewer of either",
            future.len()
        );
        if options.instantaneous {
            let lag = future.iter().map(|step| step.lag).fold(isize::MIN, isize::max);
            let others = candidates
                .iter()
                .filter(|candidate| candidate.lag == 0 && !targets.contains(&candidate.variable));
            candidates.extend(
                others.map(|candidate| Component { lag, ..*candidate }).collect::<Vec<_>>(),
            );
        }
        candidates.sort_unstable();
        candidates.dedup();

        let all = [&future[..], &candidates].concat();
        let rows = Rows::new(series, &all);
        let estimator = Estimator::new(rows.windows(series, &all, options)?, options);
        warnings.extend(rows.loss(series, &all));
        let future_columns: Vec<_> = future
            .iter()
            .map(|step| rows.column(&prepared.grid[step.variable], step.lag))
            .collect();
        for step in &future {
            let values = rows.column(&series.columns[step.variable], step.lag);
            ensure!(
                values.iter().any(|&value| value != values[0]),
                Data,
                "the target {} is constant on the {} rows that can be used, so it carries no information; choose a series that varies",
                series.names[step.variable],
                rows.len()
            );
        }
        let (stop, key) = (options.stop.unwrap_or(default_stop), prepared.key(targets[0]));
        Ok(Self {
            prepared,
            options,
            stop,
            key,
            future,
            future_columns,
            candidates,
            rows,
            estimator,
            warnings,
        })
    }

    /// The null draws in each cycle of the significance rule; none under the others.
    pub fn draws(&self) -> usize {
        match self.stop {
            Stop::Significance { alpha, draws } => draws.unwrap_or_else(|| shifts_to_reach(alpha)),
            Stop::Ratio(_) | Stop::Fixed(_) => 0,
        }
    }

    pub fn column(&self, lane: &Lane) -> Vec<i32> {
        let mut column =
            self.rows.column(&self.prepared.grid[lane.component.variable], lane.component.lag);
        if let Some(shift) = lane.shift {
            shifts::apply(&mut column, &self.rows, shift);
        }
        column
    }

    pub fn columns(&self, run: Run, components: &[Component]) -> Vec<Vec<i32>> {
        components.iter().map(|&component| self.column(&run.lane(component))).collect()
    }

    /// The public form of a selection. This problem's own warnings follow those given.
    pub fn embedding(&self, selection: Selection, mut warnings: Vec<Warning>) -> Embedding {
        warnings.extend_from_slice(&self.warnings);
        Embedding {
            names: self.prepared.series.names.clone(),
            future: self.future.clone(),
            components: selection.components,
            cycles: selection.cycles,
            stopped: selection.stopped,
            rows: self.rows.len(),
            warnings,
            scale: self.options.scale,
            detrend: self.options.detrend,
            theiler: self.options.theiler,
        }
    }
}
