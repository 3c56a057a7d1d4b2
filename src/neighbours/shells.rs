//! One point's neighbours, listed outwards in shells so that a reader can stop early.

use std::ops::Range;

use super::tree::{LEAF, Tree};
use crate::coordinate::{Coordinate, Interval, load, splat};
use crate::simd::MAX_WIDTH;
use crate::simd::{Simd, Vector};

/// Each shell multiplies the list by about this. Finer ones cost more to make than they save.
const GROWTH: f64 = 3.0;
/// Delay vectors seldom fill more dimensions than this, however many they have.
const FILLED_DIMS: usize = 4;

pub(crate) struct Shells<'a> {
    tree: &'a Tree<i32>,
    /// What to list for each position of the tree, in whole leaves.
    labels: &'a [i32],
    point: Vec<i32>,
    window: Range<usize>,
    /// The leaves reached so far, and the distance to each of their slots.
    leaves: Vec<u32>,
    leaf_distances: Vec<[i32; LEAF]>,
    /// The factor on a radius from one shell to the next.
    pub growth: f64,
    /// Every neighbour nearer than this is listed.
    pub covered: i32,
    /// The list: each neighbour's label, and its distance.
    pub offsets: Vec<i32>,
    pub distances: Vec<i32>,
    pub len: usize,
}

impl<'a> Shells<'a> {
    pub fn new(tree: &'a Tree<i32>, labels: &'a [i32]) -> Self {
        Self {
            tree,
            labels,
            point: vec![0; tree.dims()],
            window: 0..0,
            leaves: Vec::new(),
            leaf_distances: Vec::new(),
            growth: GROWTH.powf(1.0 / tree.dims().min(FILLED_DIMS) as f64),
            covered: 0,
            offsets: Vec::new(),
            distances: Vec::new(),
            len: 0,
        }
    }

    /// Start an empty list around `point`, leaving out the rows in `window`.
    #[inline(always)]
    pub fn start(&mut self, point: impl Iterator<Item = i32>, window: Range<usize>) {
        self.point.iter_mut().zip(point).for_each(|(slot, value)| *slot = value);
        self.leaves.clear();
        (self.window, self.covered, self.len) = (window, 0, 0);
    }

    /// List the neighbours from `covered` up to, not including, `outer`, and return their place in
    /// the list. `MAX_WIDTH` entries at `FAR` follow them, so that a reader may overrun.
    #[inline(always)]
    pub fn widen<S: Simd>(&mut self, simd: S, outer: i32) -> Range<usize> {
        let (inner, known) = (self.covered, self.leaves.len());
        self.tree.find_leaves::<S, false>(simd, &self.point, inner, outer, &mut self.leaves);
        if self.leaf_distances.len() <= self.leaves.len() {
            let room = 2 * self.leaves.len() + 8;
            self.leaf_distances.resize(room, [0; LEAF]);
            self.offsets.resize(room * LEAF, 0);
            self.distances.resize(room * LEAF, 0);
        }
        for (&leaf, out) in self.leaves[known..].iter().zip(&mut self.leaf_distances[known..]) {
            self.tree.leaf_distances(simd, leaf, &self.point, &self.window, out);
        }

        let width = S::Ints::LEN;
        let shell = Interval::new(simd, splat(simd, inner), splat(simd, outer - inner));
        let (offsets, distances) = (&mut self.offsets[..], &mut self.distances[..]);
        let (start, mut end) = (self.len, self.len);
        for (&leaf, slots) in self.leaves.iter().zip(&self.leaf_distances) {
            let (offsets, distances) = (&mut offsets[end..][..LEAF], &mut distances[end..][..LEAF]);
            let (labels, mut kept) = (&self.labels[leaf as usize * LEAF..][..LEAF], 0);
            for slot in (0..LEAF).step_by(width) {
                let distance = load(simd, slots, slot);
                let keep = shell.contains(distance);
                load(simd, labels, slot).compress(keep).store(&mut offsets[kept..][..width]);
                distance.compress(keep).store(&mut distances[kept..][..width]);
                kept += shell.bits(distance).count_ones() as usize;
            }
            end += kept;
        }
        offsets[end..][..MAX_WIDTH].fill(0);
        distances[end..][..MAX_WIDTH].fill(i32::FAR);
        (self.covered, self.len) = (outer, end);
        start..end
    }
}
