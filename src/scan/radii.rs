//! Each lane's distance to its k-th neighbour in (F, Z, c), and its count in (F, Z).

use super::Scan;
use super::lists::count_below;
use super::table::{Chunk, Lookup, Table};
use crate::coordinate::{Coordinate, GRID, splat};
use crate::error::Result;
use crate::neighbours::smallest::{BLOCK, absorb};
use crate::simd::{Simd, Vector};

/// Up to this k, the smallest distances of a group are kept in registers.
pub(super) const REGISTERS: usize = 10;

pub(super) fn find<S: Simd>(
    simd: S,
    scan: &Scan,
    table: &Table<S>,
    joint: &Lookup,
    positions: &[u32],
) -> Result<Chunk<S>> {
    let (k, rows) = (scan.estimator.k, positions.len());
    let size = k.max(REGISTERS);
    let far = splat(simd, i32::FAR);
    let room = || vec![far; table.groups * rows];
    let mut chunk = Chunk {
        rows,
        radius: room(),
        in_fz: room(),
        in_z: Vec::new(),
        in_cz: Vec::new(),
        in_f: Vec::new(),
    };
    let mut shells = joint.shells();
    let mut smallest = vec![far; table.groups * size];
    // For each group: its widest radius so far, and how much of the list it has read.
    let mut progress = vec![(0, 0); table.groups];
    // Rows that are adjacent in the tree have similar radii, so each is a guess at the next.
    let mut guess = GRID >> 8;

    simd.vectorize(
        #[inline(always)]
        || {
            for (query, &position) in positions.iter().enumerate() {
                scan.start(&mut shells, position, 0)?;
                smallest.fill(far);
                progress.fill((i32::FAR, 0));

                // Widen the list until it covers every lane's radius.
                let (mut outer, mut widest) =
                    (guess.widened((2.0 + shells.growth) / 3.0), i32::FAR);
                while widest > shells.covered {
                    let (inner, shell) = (shells.covered, shells.widen(simd, outer));
                    let blocks = shell.start..shell.start + shell.len().next_multiple_of(BLOCK);
                    let (others, distances) =
                        (&shells.offsets[blocks.clone()], &shells.distances[blocks]);
                    widest = 0;
                    for (group, (reach, read)) in
                        progress.iter_mut().enumerate().filter(|(_, progress)| progress.0 > inner)
                    {
                        let (values, smallest) =
                            (table.group(group), &mut smallest[group * size..][..size]);
                        let own = values[joint.offsets[position as usize] as usize];
                        if let Ok(sized) = <&mut [_; REGISTERS]>::try_from(&mut *smallest) {
                            let mut registers = *sized;
                            stream(simd, &mut registers, own, values, others, distances);
                            *sized = registers;
                        } else {
                            stream(simd, smallest, own, values, others, distances);
                        }
                        (*reach, *read) = (smallest[k - 1].largest(), shell.end);
                        widest = widest.max(*reach);
                    }
                    outer = widest.min(outer.widened(if 4 * shells.len < k {
                        2.0
                    } else {
                        shells.growth
                    }));
                }

                for (group, &(_, read)) in progress.iter().enumerate() {
                    let (radius, at) = (smallest[group * size + k - 1], group * rows + query);
                    (chunk.radius[at], chunk.in_fz[at]) =
                        (radius, count_below(simd, &shells, read, radius));
                }
                guess = progress.iter().fold(i32::FAR, |nearest, group| nearest.min(group.0));
            }
            Ok(())
        },
    )?;
    Ok(chunk)
}

/// Keep each lane's smallest values of max(distance in (F, Z), distance in c).
#[inline(always)]
fn stream<S: Simd>(
    simd: S,
    smallest: &mut [S::Ints],
    own: S::Ints,
    values: &[S::Ints],
    others: &[i32],
    distances: &[i32],
) {
    for (others, distances) in
        others.as_chunks::<BLOCK>().0.iter().zip(distances.as_chunks::<BLOCK>().0)
    {
        let mut block = [own; BLOCK];
        for slot in 0..BLOCK {
            block[slot] =
                values[others[slot] as u32 as usize].gap(own).max(splat(simd, distances[slot]));
        }
        absorb(smallest, block);
    }
}
