//! Counting for all lanes at once, from one list of a row's neighbours.

use super::Scan;
use super::table::{Chunk, Lookup, Table};
use crate::coordinate::{Coordinate, Interval, splat};
use crate::error::Result;
use crate::neighbours::shells::Shells;
use crate::simd::{Integers, Simd, Vector};

/// Lists are read this many entries at a time. What follows a group's part of a list is beyond
/// its reach, so reading on is harmless.
const UNROLL: usize = 4;

/// How many of the first `end` distances of a list are below each lane's radius.
#[inline(always)]
pub(super) fn count_below<S: Simd>(
    simd: S,
    shells: &Shells,
    end: usize,
    radius: S::Ints,
) -> S::Ints {
    let mut counts = [splat(simd, 0); UNROLL];
    for distances in shells.distances[..end.next_multiple_of(UNROLL)].as_chunks::<UNROLL>().0 {
        for (count, &distance) in counts.iter_mut().zip(distances) {
            *count = count.plus_one_where(splat(simd, distance).below(radius));
        }
    }
    counts[0] + counts[1] + counts[2] + counts[3]
}

/// List one row's neighbours out to every group's widest radius. `ends` gets that radius, and how
/// much of the list the group has to read.
#[inline(always)]
fn list_for_groups<S: Simd>(
    simd: S,
    shells: &mut Shells,
    chunk: &Chunk<S>,
    query: usize,
    ends: &mut [(i32, usize)],
) {
    let (mut outer, mut widest) = (i32::FAR, 0);
    for (group, end) in ends.iter_mut().enumerate() {
        *end = (chunk.radius[group * chunk.rows + query].largest(), 0);
        (outer, widest) = (outer.min(end.0), widest.max(end.0));
    }
    while shells.covered < widest {
        // Groups of similar reach share a shell, which ends at the widest of them.
        let (inner, bound) = (shells.covered, outer.widened(shells.growth));
        outer =
            ends.iter().fold(outer, |outer, end| outer.max(if end.0 < bound { end.0 } else { 0 }));
        let read = shells.widen(simd, outer).end;
        ends.iter_mut().for_each(|end| end.1 = if end.0 > inner { read } else { end.1 });
        outer = ends
            .iter()
            .fold(i32::FAR, |next, end| next.min(if end.0 > outer { end.0 } else { i32::FAR }));
    }
}

/// Fill in the counts in Z and in (c, Z).
pub(super) fn count_in_given<S: Simd>(
    simd: S,
    scan: &Scan,
    table: &Table<S>,
    [joint, given]: [&Lookup; 2],
    positions: &[u32],
    chunk: &mut Chunk<S>,
) -> Result<()> {
    (chunk.in_z, chunk.in_cz) = (chunk.radius.clone(), chunk.radius.clone());
    simd.vectorize(
        #[inline(always)]
        || {
            let (mut shells, mut ends) = (given.shells(), vec![(0, 0); table.groups]);
            for (query, &position) in positions.iter().enumerate() {
                scan.start(&mut shells, position, 0)?;
                list_for_groups(simd, &mut shells, chunk, query, &mut ends);
                for (group, &(_, end)) in ends.iter().enumerate() {
                    let (values, at) = (table.group(group), group * chunk.rows + query);
                    let (radius, end) = (chunk.radius[at], end.next_multiple_of(UNROLL));
                    let near = Interval::around(
                        simd,
                        values[joint.offsets[position as usize] as usize],
                        radius,
                    );
                    let (mut in_z, mut in_cz) = (splat(simd, 0), splat(simd, 0));
                    let others = shells.offsets[..end].as_chunks::<UNROLL>().0;
                    for (others, distances) in
                        others.iter().zip(shells.distances.as_chunks::<UNROLL>().0)
                    {
                        for (&other, &distance) in others.iter().zip(distances) {
                            let inside = splat(simd, distance).below(radius);
                            in_z = in_z.plus_one_where(inside);
                            in_cz = in_cz.plus_one_where(
                                inside & near.contains(values[other as u32 as usize]),
                            );
                        }
                    }
                    (chunk.in_z[at], chunk.in_cz[at]) = (in_z, in_cz);
                }
            }
            Ok(())
        },
    )
}

/// Fill in the counts in F.
pub(super) fn count_in_future<S: Simd>(
    simd: S,
    scan: &Scan,
    future: &Lookup,
    positions: &[u32],
    chunk: &mut Chunk<S>,
) -> Result<()> {
    chunk.in_f = chunk.radius.clone();
    simd.vectorize(
        #[inline(always)]
        || {
            let (mut shells, mut ends) =
                (future.shells(), vec![(0, 0); chunk.radius.len() / chunk.rows]);
            for (query, &position) in positions.iter().enumerate() {
                scan.start(&mut shells, position, scan.joint.dims() - scan.future.columns.len())?;
                list_for_groups(simd, &mut shells, chunk, query, &mut ends);
                for (group, &(_, end)) in ends.iter().enumerate() {
                    let at = group * chunk.rows + query;
                    chunk.in_f[at] = count_below(simd, &shells, end, chunk.radius[at]);
                }
            }
            Ok(())
        },
    )
}
