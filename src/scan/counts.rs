//! Each lane's counts in Z, in (c, Z) and in F, at radii that are already known.

use fearless_simd::prelude::*;
use rayon::prelude::*;

use super::radii::{count_below, tune};
use super::{Counts, Groups, Scan, interleave};
use crate::error::Result;
use crate::monitor::Monitor;
use crate::neighbours::line::{Line, sort_rows};
use crate::neighbours::shells::Shells;
use crate::neighbours::space::{Index, Scratch};
use crate::neighbours::tree::Tree;
use crate::neighbours::vector::{Coordinate, Ints, MAX_WIDTH, load};

/// With more rows to count than this, sorting a lane is cheaper than reading all of it for each.
const WORTH_SORTING: usize = 200;

/// The chosen components Z, indexed to suit their number.
pub(super) enum Given<'a> {
    Nothing,
    One { column: &'a [i32], order: Vec<u32>, line: Line<i32> },
    Several { columns: Vec<&'a [i32]>, tree: Tree<i32> },
}

impl<'a> Given<'a> {
    pub fn new(columns: Vec<&'a [i32]>, monitor: &Monitor) -> Result<Self> {
        Ok(match columns[..] {
            [] => Self::Nothing,
            [column] => {
                let (order, sorted) = sort_rows(column);
                Self::One { column, order, line: Line::from_sorted(sorted) }
            }
            _ => Self::Several { tree: Tree::new(&columns, monitor)?, columns },
        })
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Nothing)
    }
}

/// A batch of lanes, laid out for counting.
pub(super) struct Counter<'a, S: Simd> {
    columns: &'a [Vec<i32>],
    layout: Layout<'a, S>,
}

enum Layout<'a, S: Simd> {
    /// No Z: each lane is counted by its ranks.
    Sorted(Vec<Line<i32>>),
    /// No Z, and few rows to count: each lane is read whole.
    Unsorted,
    /// One component: in its order, the rows within a radius are one run of each lane.
    Runs { given: &'a [i32], line: &'a Line<i32>, lanes: Vec<Vec<i32>> },
    /// More: all lanes read one list of neighbours.
    Lists { given: &'a [&'a [i32]], tree: &'a Tree<i32>, groups: Groups<S> },
}

impl<'a, S: Simd> Counter<'a, S> {
    pub fn new(simd: S, scan: &'a Scan, columns: &'a [Vec<i32>], queries: usize) -> Self {
        let layout = match &scan.given {
            Given::Nothing if queries < WORTH_SORTING => Layout::Unsorted,
            Given::Nothing => {
                Layout::Sorted(columns.par_iter().map(|column| Line::new(column)).collect())
            }
            Given::One { column, order, line } => {
                let reorder =
                    |lane: &Vec<i32>| order.iter().map(|&row| lane[row as usize]).collect();
                Layout::Runs {
                    given: column,
                    line,
                    lanes: columns.par_iter().map(reorder).collect(),
                }
            }
            Given::Several { columns: given, tree } => {
                Layout::Lists { given, tree, groups: interleave(simd, columns, &tree.order) }
            }
        };
        Self { columns, layout }
    }

    pub fn count(
        &self,
        simd: S,
        scan: &Scan,
        values: &Groups<S>,
        positions: &[u32],
        counts: &mut Counts,
    ) -> Result<()> {
        simd.vectorize(
            #[inline(always)]
            || {
                match &self.layout {
                    Layout::Lists { given, tree, groups } => {
                        in_lists(simd, scan, given, tree, groups, values, positions, counts)?
                    }
                    _ => self.lane_by_lane(simd, scan, positions, counts)?,
                }
                if counts.in_f.is_empty() {
                    Ok(())
                } else {
                    in_future(simd, scan, positions, counts)
                }
            },
        )
    }

    #[inline(always)]
    fn lane_by_lane(
        &self,
        simd: S,
        scan: &Scan,
        positions: &[u32],
        counts: &mut Counts,
    ) -> Result<()> {
        let windows = &scan.estimator.windows;
        for (lane, column) in self.columns.iter().enumerate() {
            scan.estimator.monitor.check()?;
            for (query, &position) in positions.iter().enumerate() {
                let (row, at) =
                    (scan.joint.order[position as usize] as usize, query * counts.stride + lane);
                let (own, radius) = (column[row], counts.radius[at]);
                let (in_z, in_cz) = if let Layout::Runs { given, line, lanes } = &self.layout {
                    let run = line.within(simd, given[row], radius);
                    let in_z = run.len() - windows.count_within(row, &[given], radius);
                    (
                        in_z,
                        count_near(simd, &lanes[lane][run], own, radius)
                            - windows.count_within(row, &[given, column], radius),
                    )
                } else {
                    let near = match &self.layout {
                        Layout::Sorted(lines) => lines[lane].within(simd, own, radius).len(),
                        _ => count_near(simd, column, own, radius),
                    };
                    (windows.eligible(row), near - windows.count_within(row, &[column], radius))
                };
                (counts.in_z[at], counts.in_cz[at]) = (in_z as i32, in_cz as i32);
            }
        }
        Ok(())
    }
}

/// Turns |value - own| < radius into one subtraction and one comparison: shifted by `offset`, the
/// values in range are the lowest `i32`s, and all others wrap around above `limit`.
#[inline(always)]
fn range_test<S: Simd>(own: Ints<S>, radius: Ints<S>) -> (Ints<S>, Ints<S>) {
    (own - radius + 1 + i32::MIN, (radius + radius - 1).max(0) + i32::MIN)
}

/// How many of `values` lie strictly within `radius` of `own`.
#[inline(always)]
fn count_near<S: Simd>(simd: S, values: &[i32], own: i32, radius: i32) -> usize {
    let width = Ints::<S>::LEN;
    if values.len() < 2 * MAX_WIDTH {
        return values.iter().filter(|value| value.gap(own) < radius).count();
    }
    let (offset, limit) =
        range_test::<S>(Ints::<S>::splat(simd, own), Ints::<S>::splat(simd, radius));
    let mut count = Ints::<S>::splat(simd, 0);
    let (blocks, rest) = values.as_chunks::<{ 2 * MAX_WIDTH }>();
    for block in blocks {
        for slot in (0..2 * MAX_WIDTH).step_by(width) {
            count -= (load(simd, block, slot) - offset).simd_lt(limit).to_vector();
        }
    }
    // The last block overlaps those before it, and only its new values count.
    let (last, mut near) = (&values[values.len() - 2 * MAX_WIDTH..], 0);
    for slot in (0..2 * MAX_WIDTH).step_by(width) {
        near |= (load(simd, last, slot) - offset).simd_lt(limit).to_bitmask() << slot;
    }
    count.reduce_sum() as usize + (near >> (2 * MAX_WIDTH - rest.len())).count_ones() as usize
}

/// List neighbours out to every group's widest radius, and note in `ends` how much of the list
/// each has to read.
#[inline(always)]
fn list_for_groups<S: Simd>(
    simd: S,
    shells: &mut Shells,
    radii: &[i32],
    growth: f64,
    ends: &mut Vec<(i32, usize)>,
) {
    ends.clear();
    for at in (0..radii.len()).step_by(Ints::<S>::LEN) {
        ends.push((load(simd, radii, at).reduce_max(), 0));
    }
    while let Some(nearest) =
        ends.iter().map(|end| end.0).filter(|&reach| reach > shells.covered).min()
    {
        // Groups of similar reach share a shell.
        let (inner, bound) = (shells.covered, nearest.widened(growth));
        let outer =
            ends.iter().map(|end| end.0).filter(|&reach| reach < bound).fold(nearest, i32::max);
        let shell = shells.widen(simd, outer);
        ends.iter_mut().filter(|end| end.0 > inner).for_each(|end| end.1 = shell.end);
    }
}

#[inline(always)]
#[expect(clippy::too_many_arguments)]
fn in_lists<S: Simd>(
    simd: S,
    scan: &Scan,
    given: &[&[i32]],
    tree: &Tree<i32>,
    groups: &Groups<S>,
    values: &Groups<S>,
    positions: &[u32],
    counts: &mut Counts,
) -> Result<()> {
    let (width, growth) = (Ints::<S>::LEN, tune(2, 2.0).powf(1.0 / given.len() as f64));
    let (mut shells, mut ends) = (Shells::new(tree), Vec::new());
    for (query, &position) in positions.iter().enumerate() {
        scan.estimator.monitor.check()?;
        let (row, first) = (scan.joint.order[position as usize] as usize, query * counts.stride);
        shells.start(given, row, scan.estimator.windows.of(row));
        list_for_groups(
            simd,
            &mut shells,
            &counts.radius[first..][..counts.stride],
            growth,
            &mut ends,
        );
        for (index, (group, &(_, end))) in groups.iter().zip(&ends).enumerate() {
            let at = first + index * width;
            let radius = load(simd, &counts.radius, at);
            let (offset, limit) = range_test::<S>(values[index][position as usize], radius);
            let (mut in_z, mut in_cz) = (Ints::<S>::splat(simd, 0), Ints::<S>::splat(simd, 0));
            // What follows a group's part of the list is beyond its reach, so overrunning is harmless.
            let end = if end == 0 { 0 } else { end.next_multiple_of(4) };
            for (others, distances) in shells.positions[..end]
                .as_chunks::<4>()
                .0
                .iter()
                .zip(shells.distances[..end].as_chunks::<4>().0)
            {
                for slot in 0..4 {
                    let inside = radius.simd_gt(distances[slot]);
                    in_z -= inside.to_vector();
                    in_cz -= (inside
                        & (group[others[slot] as u32 as usize] - offset).simd_lt(limit))
                    .to_vector();
                }
            }
            in_z.store_slice(&mut counts.in_z[at..][..width]);
            in_cz.store_slice(&mut counts.in_cz[at..][..width]);
        }
    }
    Ok(())
}

#[inline(always)]
fn in_future<S: Simd>(simd: S, scan: &Scan, positions: &[u32], counts: &mut Counts) -> Result<()> {
    let (future, windows, width) = (scan.future, &scan.estimator.windows, Ints::<S>::LEN);
    if scan.given.is_empty() {
        counts.in_f.copy_from_slice(&counts.in_fz);
        return Ok(());
    }
    let mut shells = match &future.index {
        Index::Tree(tree) => Some(Shells::new(tree)),
        _ => None,
    };
    let growth = tune(2, 2.0).powf(1.0 / future.columns.len() as f64);
    let (mut scratch, mut ends) = (Scratch::new(), Vec::new());
    let rows = counts.radius.chunks(counts.stride).zip(counts.in_f.chunks_mut(counts.stride));
    for (&position, (radii, in_f)) in positions.iter().zip(rows) {
        scan.estimator.monitor.check()?;
        let row = scan.joint.order[position as usize] as usize;
        let Some(shells) = &mut shells else {
            for (count, &radius) in in_f.iter_mut().zip(radii) {
                *count = future.count(simd, row, radius, windows, &mut scratch) as i32;
            }
            continue;
        };
        shells.start(&future.columns, row, windows.of(row));
        list_for_groups(simd, shells, radii, growth, &mut ends);
        for (index, &(_, end)) in ends.iter().enumerate() {
            let radius = load(simd, radii, index * width);
            count_below(simd, &shells.distances[..end], radius)
                .store_slice(&mut in_f[index * width..][..width]);
        }
    }
    Ok(())
}
