//! Each lane's distance to its k-th neighbour in (F, Z, c), and its count in (F, Z).

use super::Scan;
use super::lists::{WORTH_LAYERS, count_below};
use super::table::Table;
use crate::coordinate::{Coordinate, GRID, splat};
use crate::error::Result;
use crate::neighbours::shells::Shells;
use crate::neighbours::smallest::{self, BLOCK, REGISTERS, absorb};
use crate::simd::{Simd, Vector};

/// The radii and the counts, each at `[row][group]`. `shells` lists from the joint tree.
#[inline(always)]
pub(super) fn find<S: Simd>(
    simd: S,
    scan: &Scan,
    table: &Table<S>,
    mut shells: Shells,
    positions: &[u32],
) -> Result<[Vec<S::Ints>; 2]> {
    let (k, groups) = (scan.estimator.k, table.groups.len());
    let [mut radii, mut counts] = [(); 2].map(|()| Vec::with_capacity(positions.len() * groups));
    let empty = smallest::empty(simd, k);
    let mut smallest = empty.clone();
    let many = groups * S::Ints::LEN >= WORTH_LAYERS;
    let layered = if many { shells.growth.recip() } else { 1.0 };
    // Rows that are adjacent in the tree have similar radii, so each is a guess at the next.
    let (mut guess, allowance) = (GRID >> 8, shells.growth.sqrt());

    for &position in positions {
        scan.start(&mut shells, position, 0)?;
        let outer = std::mem::replace(&mut guess, i32::FAR).widened(allowance);
        shells.widen(simd, outer, outer.widened(layered));

        for (group, values) in table.groups.iter().enumerate() {
            let (own, mut read) = (values[position as usize], 0);

            // Widen the list until it covers every lane's radius.
            let radius = loop {
                let so_far = if read == 0 { &empty } else { &smallest };
                let radius = if let Ok(mut registers) = <[_; REGISTERS]>::try_from(&so_far[..]) {
                    let radius = stream(simd, &mut registers, own, values, &shells, &mut read);
                    smallest.copy_from_slice(&registers);
                    radius
                } else {
                    if read == 0 {
                        smallest.copy_from_slice(&empty);
                    }
                    stream(simd, &mut smallest, own, values, &shells, &mut read)
                };
                let widest = radius.largest();
                if widest <= shells.covered {
                    guess = guess.min(widest);
                    break radius;
                }
                let growth = if 2 * read * BLOCK < k { 2.0 } else { shells.growth };
                // This group needs no more than its radius so far, but one of many others will.
                let most = if many && group + 1 < groups { i32::FAR } else { widest };
                let outer = shells.covered.widened(growth).min(most);
                shells.widen(simd, outer, outer.widened(layered));
            };
            radii.push(radius);
            counts.push(count_below(simd, shells.blocks(0).take(read), radius));
        }
    }
    Ok([radii, counts])
}

/// Keep each lane's smallest values of max(distance in (F, Z), distance in c), from block `read`
/// until the list is too far for all. Returns the k-th so far.
#[inline(always)]
fn stream<S: Simd>(
    simd: S,
    smallest: &mut [S::Ints],
    own: S::Ints,
    values: &[S::Ints],
    shells: &Shells,
    read: &mut usize,
) -> S::Ints {
    let (kth, mut floor) = (smallest.len() - 1, 0);
    for block in shells.blocks(*read) {
        // The floor is the same throughout a layer, so the radii are only waited for between layers.
        if std::mem::replace(&mut floor, block.floor) != floor
            && splat(simd, floor).bits_below(smallest[kth]) == 0
        {
            break;
        }
        let mut distances = [own; BLOCK];
        for (slot, distance) in distances.iter_mut().enumerate() {
            *distance = own.gap(values[block.label(slot)]).max(splat(simd, block.distances[slot]));
        }
        absorb(smallest, distances);
        *read += 1;
    }
    smallest[kth]
}
