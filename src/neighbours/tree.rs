//! A kd-tree laid out for SIMD: points in leaves of `LEAF`, under boxes in nodes of `FAN`.

use std::ops::Range;

use crate::coordinate::{Coordinate, load, splat};
use crate::error::Result;
use crate::monitor::Monitor;
use crate::parallel;
use crate::simd::{Simd, Vector};

pub(crate) const LEAF: usize = 32;
const FAN: usize = 16;
/// Enough levels for 2^32 points.
const MAX_LEVELS: usize = 8;

pub(crate) struct Tree<T> {
    dims: usize,
    /// The row at each position.
    pub order: Vec<u32>,
    /// `[leaf][dim][slot]`, with the rows themselves as one more dimension after the last.
    points: Vec<T>,
    /// From the leaves' boxes up to one node: `[node][dim][low, high][child]`.
    levels: Vec<Vec<T>>,
}

impl<T: Coordinate> Tree<T> {
    pub fn new(columns: &[&[T]], monitor: &Monitor) -> Result<Self> {
        let (dims, rows) = (columns.len(), columns[0].len());
        let mut keyed: Vec<u64> = (0..rows as u64).collect();
        split(&mut keyed, columns, monitor);
        monitor.check()?;
        let order: Vec<u32> = keyed.into_iter().map(|item| item as u32).collect();

        let leaves = rows.div_ceil(LEAF);
        let mut points = vec![T::PADDING; leaves * (dims + 1) * LEAF];
        let mut boxes = vec![T::PADDING; leaves.div_ceil(FAN) * dims * 2 * FAN];
        let nodes =
            points.chunks_mut(FAN * (dims + 1) * LEAF).zip(boxes.chunks_mut(dims * 2 * FAN));
        parallel::map(nodes.zip(order.chunks(FAN * LEAF)), |((points, boxes), rows)| {
            let leaves = points.chunks_mut((dims + 1) * LEAF).zip(rows.chunks(LEAF));
            for (child, (leaf, rows)) in leaves.enumerate() {
                for (slot, &row) in rows.iter().enumerate() {
                    for (dim, column) in columns.iter().enumerate() {
                        leaf[dim * LEAF + slot] = column[row as usize];
                    }
                    leaf[dims * LEAF + slot] = T::from_f64(f64::from(row));
                }
                for dim in 0..dims {
                    let (low, high) = extent(leaf[dim * LEAF..][..rows.len()].iter().copied());
                    (boxes[2 * dim * FAN + child], boxes[(2 * dim + 1) * FAN + child]) =
                        (low, high);
                }
            }
        });

        let (mut levels, mut count) = (vec![boxes], leaves);
        while count > FAN {
            levels.push(parent_boxes(&levels[levels.len() - 1], count, dims));
            count = count.div_ceil(FAN);
        }
        Ok(Self { dims, order, points, levels })
    }

    pub fn dims(&self) -> usize {
        self.dims
    }

    /// The coordinates at a position.
    #[inline(always)]
    pub fn point(&self, position: usize) -> impl Iterator<Item = T> {
        let leaf = &self.points[position / LEAF * (self.dims + 1) * LEAF..][..self.dims * LEAF];
        leaf.as_chunks::<LEAF>().0.iter().map(move |column| column[position % LEAF])
    }

    /// For each child of a node, the distances from `point` to its box's nearest and farthest corner,
    /// as bit masks: nearest below `inner`, nearest below `outer`, farthest below `outer`.
    #[inline(always)]
    fn test_node<S: Simd>(
        &self,
        simd: S,
        level: usize,
        node: usize,
        point: &[T],
        inner: T,
        outer: T,
    ) -> [u32; 3] {
        let width = T::Vector::<S>::LEN;
        let boxes = &self.levels[level][node * self.dims * 2 * FAN..][..self.dims * 2 * FAN];
        let mut masks = [0; 3];
        for child in (0..FAN).step_by(width) {
            let mut nearest = splat(simd, T::ZERO);
            let mut farthest = nearest;
            for (bounds, &at) in boxes.as_chunks::<{ 2 * FAN }>().0.iter().zip(point) {
                let at = splat(simd, at);
                let (low, high) = (load(simd, bounds, child), load(simd, bounds, FAN + child));
                nearest = nearest.max((low - at).max(at - high));
                farthest = farthest.max((high - at).max(at - low));
            }
            masks[0] |= nearest.bits_below(splat(simd, inner)) << child;
            masks[1] |= nearest.bits_below(splat(simd, outer)) << child;
            masks[2] |= farthest.bits_below(splat(simd, outer)) << child;
        }
        masks
    }

    /// Append the leaves whose boxes are at least `inner`, and less than `outer`, from `point`.
    ///
    /// With `WHOLE`, a box that lies wholly inside `outer` is skipped, and its points are added to
    /// the number returned.
    #[inline(always)]
    pub fn find_leaves<S: Simd, const WHOLE: bool>(
        &self,
        simd: S,
        point: &[T],
        inner: T,
        outer: T,
        leaves: &mut Vec<u32>,
    ) -> usize {
        let top = self.levels.len() - 1;
        let mut pending = [0u32; MAX_LEVELS];
        let (mut level, mut node, mut inside) = (top, 0, 0);
        loop {
            let [seen, mut near, whole] = self.test_node(simd, level, node, point, inner, outer);
            if WHOLE {
                near &= !whole;
                inside += self.points_under(level, node, whole);
            }
            if level == 0 {
                near &= !seen;
                while near != 0 {
                    leaves.push((node * FAN) as u32 + near.trailing_zeros());
                    near &= near - 1;
                }
            }
            pending[level] = near;
            while pending[level] == 0 {
                if level == top {
                    return inside;
                }
                (level, node) = (level + 1, node / FAN);
            }
            node = node * FAN + pending[level].trailing_zeros() as usize;
            pending[level] &= pending[level] - 1;
            level -= 1;
        }
    }

    /// The points under the children of a node that `children` marks. Only the last box is not full.
    #[inline(always)]
    fn points_under(&self, level: usize, node: usize, children: u32) -> usize {
        let size = LEAF << (FAN.ilog2() as usize * level);
        let end = (node * FAN + (u32::BITS - children.leading_zeros()) as usize) * size;
        children.count_ones() as usize * size - end.saturating_sub(self.order.len())
    }

    /// Write the distance from `point` to each slot of a leaf. Rows in `window` are `FAR`.
    #[inline(always)]
    pub fn leaf_distances<S: Simd>(
        &self,
        simd: S,
        leaf: u32,
        point: &[T],
        window: &Range<usize>,
        out: &mut [T; LEAF],
    ) {
        let width = T::Vector::<S>::LEN;
        let size = (self.dims + 1) * LEAF;
        let (columns, rows) =
            self.points[leaf as usize * size..][..size].split_at(self.dims * LEAF);
        let (before, end) =
            (T::from_f64(window.start as f64 - 1.0), T::from_f64(window.end as f64));
        let splat = |value| splat(simd, value);
        let gaps = &mut [splat(T::ZERO); LEAF][..LEAF / width];
        for (column, &at) in columns.as_chunks::<LEAF>().0.iter().zip(point) {
            for (part, gap) in gaps.iter_mut().enumerate() {
                *gap = gap.max(load(simd, column, part * width).gap(splat(at)));
            }
        }
        if !window.is_empty() {
            for (part, gap) in gaps.iter_mut().enumerate() {
                let rows = load(simd, rows, part * width);
                let excluded = rows.below(splat(end)) & splat(before).below(rows);
                *gap = Vector::select(excluded, splat(T::FAR), *gap);
            }
        }
        for (part, gap) in gaps.iter().enumerate() {
            gap.store(&mut out[part * width..][..width]);
        }
    }

    /// How many points lie strictly within `radius` of `point`. `leaves` is scratch space.
    #[inline(always)]
    pub fn count_within<S: Simd>(
        &self,
        simd: S,
        point: &[T],
        radius: T,
        leaves: &mut Vec<u32>,
    ) -> usize {
        leaves.clear();
        let mut count = self.find_leaves::<S, true>(simd, point, T::ZERO, radius, leaves);
        let mut distances = [T::ZERO; LEAF];
        for &leaf in leaves.iter() {
            self.leaf_distances(simd, leaf, point, &(0..0), &mut distances);
            let mut inside = 0;
            for slot in (0..LEAF).step_by(T::Vector::<S>::LEN) {
                inside |= load(simd, &distances, slot).bits_below(splat(simd, radius)) << slot;
            }
            count += inside.count_ones() as usize;
        }
        count
    }
}

fn extent<T: Coordinate>(mut values: impl Iterator<Item = T>) -> (T, T) {
    let first = values.next().unwrap_or(T::ZERO);
    values.fold((first, first), |(low, high), value| {
        (if value < low { value } else { low }, if value > high { value } else { high })
    })
}

fn parent_boxes<T: Coordinate>(boxes: &[T], count: usize, dims: usize) -> Vec<T> {
    let size = dims * 2 * FAN;
    let mut parents = vec![T::PADDING; count.div_ceil(FAN).div_ceil(FAN) * size];
    for (node, children) in boxes.chunks(size).enumerate() {
        let filled = FAN.min(count - node * FAN);
        for (side, bounds) in children.chunks(FAN).enumerate() {
            let (low, high) = extent(bounds[..filled].iter().copied());
            parents[node / FAN * size + side * FAN + node % FAN] =
                if side % 2 == 0 { low } else { high };
        }
    }
    parents
}

/// Order rows (the low half of each item) so that every aligned run of 2^j leaves is a kd cell.
fn split<T: Coordinate>(items: &mut [u64], columns: &[&[T]], monitor: &Monitor) {
    if items.len() <= LEAF || monitor.check().is_err() {
        return;
    }
    // A sample is enough to choose the axis, and boxes are measured afterwards, so the split
    // need not be exact: keys in single precision let one integer comparison order an item.
    let spread = |column: &[T]| {
        let sample = items.iter().step_by(items.len() / 16);
        let (low, high) = extent(sample.map(|&item| column[item as u32 as usize]));
        (low.to_f64(), high.to_f64() - low.to_f64())
    };
    let spreads = columns.iter().map(|&column| (column, spread(column)));
    let Some((column, (origin, span))) = spreads.max_by(|a, b| a.1.1.total_cmp(&b.1.1)) else {
        return;
    };
    let scale = if span.is_normal() { span.recip() } else { 1.0 };
    for item in items.iter_mut() {
        let row = *item as u32;
        let bits = (((column[row as usize].to_f64() - origin) * scale) as f32).to_bits();
        let key = bits ^ ((bits as i32 >> 31) as u32 | 1 << 31);
        *item = u64::from(key) << 32 | u64::from(row);
    }
    let middle = items.len().div_ceil(LEAF).next_power_of_two() / 2 * LEAF;
    items.select_nth_unstable(middle);
    let (left, right) = items.split_at_mut(middle);
    if middle >= 512 {
        parallel::join(|| split(left, columns, monitor), || split(right, columns, monitor));
    } else {
        split(left, columns, monitor);
        split(right, columns, monitor);
    }
}
