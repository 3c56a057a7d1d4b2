//! One point's neighbours, listed outwards in shells so that a reader can stop early.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::tree::{LEAF, Tree};
use super::vector::{Coordinate, Ints, MAX_WIDTH, load};

pub(crate) struct Shells<'a> {
    tree: &'a Tree<i32>,
    point: Vec<i32>,
    window: Range<usize>,
    /// Every neighbour nearer than this is listed.
    pub covered: i32,
    /// The leaves reached so far, and the distance to each of their slots.
    leaves: Vec<u32>,
    leaf_distances: Vec<[i32; LEAF]>,
    /// The list: positions in the tree, and distances. Only the first `len` are meaningful.
    pub positions: Vec<i32>,
    pub distances: Vec<i32>,
    pub len: usize,
}

impl<'a> Shells<'a> {
    pub fn new(tree: &'a Tree<i32>) -> Self {
        Self {
            tree,
            point: Vec::new(),
            window: 0..0,
            covered: 0,
            leaves: Vec::new(),
            leaf_distances: Vec::new(),
            positions: Vec::new(),
            distances: Vec::new(),
            len: 0,
        }
    }

    /// Start an empty list around `row` of the tree's `columns`, leaving out the rows in `window`.
    #[inline(always)]
    pub fn start(&mut self, columns: &[&[i32]], row: usize, window: Range<usize>) {
        self.point.clear();
        self.point.extend(columns.iter().map(|column| column[row]));
        self.leaves.clear();
        (self.window, self.covered, self.len) = (window, 0, 0);
    }

    /// List the neighbours from `covered` up to, not including, `outer`, and return their place in
    /// the list. `MAX_WIDTH` entries at `FAR` follow them, so that a reader may overrun.
    #[inline(always)]
    pub fn widen<S: Simd>(&mut self, simd: S, outer: i32) -> Range<usize> {
        let (inner, known) = (self.covered, self.leaves.len());
        self.tree.find_leaves::<S, false>(simd, &self.point, inner, outer, &mut self.leaves);
        if self.leaf_distances.len() < self.leaves.len() {
            let room = 2 * self.leaves.len();
            self.leaf_distances.resize(room, [0; LEAF]);
            self.positions.resize((room + 1) * LEAF, 0);
            self.distances.resize((room + 1) * LEAF, 0);
        }
        for (&leaf, out) in self.leaves[known..].iter().zip(&mut self.leaf_distances[known..]) {
            self.tree.leaf_distances(simd, leaf, &self.point, &self.window, out);
        }

        let width = Ints::<S>::LEN;
        let steps = Ints::<S>::from_fn(simd, |lane| lane as i32);
        let (positions, distances) = (&mut self.positions[..], &mut self.distances[..]);
        let (start, mut end) = (self.len, self.len);
        for (&leaf, slots) in self.leaves.iter().zip(&self.leaf_distances) {
            let (positions, distances) =
                (&mut positions[end..][..LEAF], &mut distances[end..][..LEAF]);
            let mut kept = 0;
            for slot in (0..LEAF).step_by(width) {
                let distance = load(simd, slots, slot);
                let keep = distance.simd_lt(outer) & !distance.simd_lt(inner);
                let position = steps + (leaf as usize * LEAF + slot) as i32;
                position.compress(keep).store_slice(&mut positions[kept..][..width]);
                distance.compress(keep).store_slice(&mut distances[kept..][..width]);
                kept += keep.to_bitmask().count_ones() as usize;
            }
            end += kept;
        }
        positions[end..][..MAX_WIDTH].fill(0);
        distances[end..][..MAX_WIDTH].fill(i32::FAR);
        (self.covered, self.len) = (outer, end);
        start..end
    }
}
