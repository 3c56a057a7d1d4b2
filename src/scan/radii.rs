//! Each lane's distance to its k-th neighbour in (F, Z, c), and its count in (F, Z).

use fearless_simd::prelude::*;

use super::{Counts, Groups, Scan};
use crate::error::Result;
use crate::neighbours::shells::Shells;
use crate::neighbours::smallest::{BLOCK, absorb};
use crate::neighbours::vector::{Coordinate, Ints};

pub(super) fn find<S: Simd>(
    simd: S,
    scan: &Scan,
    values: &Groups<S>,
    positions: &[u32],
    counts: &mut Counts,
) -> Result<()> {
    // A network of fixed size lives in registers. Size 0 stands for any larger k, kept in memory.
    let find = match scan.estimator.k {
        0..=4 => find_sized::<S, 4>,
        5..=10 => find_sized::<S, 10>,
        _ => find_sized::<S, 0>,
    };
    find(simd, scan, values, positions, counts)
}

fn find_sized<S: Simd, const SIZE: usize>(
    simd: S,
    scan: &Scan,
    values: &Groups<S>,
    positions: &[u32],
    counts: &mut Counts,
) -> Result<()> {
    simd.vectorize(
        #[inline(always)]
        || {
            let (k, width) = (scan.estimator.k, Ints::<S>::LEN);
            let size = SIZE.max(k);
            let far = Ints::<S>::splat(simd, i32::FAR);
            let mut shells = Shells::new(&scan.joint);
            let mut smallest = vec![far; values.len() * size];
            // For each group: its widest radius so far, and how much of the list it has read.
            let mut progress = vec![(0, 0); values.len()];
            let dims = scan.joint.dims() as f64;
            let (start, growth) = (tune(0, 1.0).powf(1.0 / dims), tune(1, 2.0).powf(1.0 / dims));
            let mut guess = 1 << 20;

            for (query, &position) in positions.iter().enumerate() {
                scan.estimator.monitor.check()?;
                let row = scan.joint.order[position as usize] as usize;
                shells.start(&scan.joint_columns, row, scan.estimator.windows.of(row));
                smallest.fill(far);
                progress.fill((i32::FAR, 0));

                // Widen the list until it covers every lane's radius.
                let mut outer = guess.widened(start);
                loop {
                    let inner = shells.covered;
                    let shell = shells.widen(simd, outer);
                    let end = shell.start + shell.len().next_multiple_of(BLOCK);
                    let (others, distances) =
                        (&shells.positions[shell.start..end], &shells.distances[shell.start..end]);
                    let mut widest = 0;
                    for ((group, smallest), (reach, read)) in
                        values.iter().zip(smallest.chunks_exact_mut(size)).zip(&mut progress)
                    {
                        if *reach > inner {
                            if let Ok(sized) = <&mut [_; SIZE]>::try_from(&mut *smallest) {
                                let mut registers = *sized;
                                stream::<S>(&mut registers, group, position, others, distances);
                                *sized = registers;
                            } else {
                                stream::<S>(smallest, group, position, others, distances);
                            }
                            (*reach, *read) = (smallest[k - 1].reduce_max(), shell.end);
                            widest = widest.max(*reach);
                        }
                    }
                    if widest <= outer {
                        break;
                    }
                    outer = widest.min(outer.widened(if shells.len < k { 2.0 } else { growth }));
                }

                for (group, (smallest, &(_, read))) in
                    smallest.chunks_exact(size).zip(&progress).enumerate()
                {
                    let (radius, at) = (smallest[k - 1], query * counts.stride + group * width);
                    radius.store_slice(&mut counts.radius[at..][..width]);
                    count_below(simd, &shells.distances[..read], radius)
                        .store_slice(&mut counts.in_fz[at..][..width]);
                }
                guess = progress.iter().map(|group| group.0).min().unwrap_or(guess);
            }
            Ok(())
        },
    )
}

pub(super) fn tune(index: usize, default: f64) -> f64 {
    static T: std::sync::OnceLock<Vec<Option<f64>>> = std::sync::OnceLock::new();
    T.get_or_init(|| {
        (0..10).map(|i| std::env::var(format!("T{i}")).ok().map(|v| v.parse().unwrap())).collect()
    })[index]
        .unwrap_or(default)
}

/// Keep each lane's smallest values of max(distance in (F, Z), distance in c).
#[inline(always)]
fn stream<S: Simd>(
    smallest: &mut [Ints<S>],
    group: &[Ints<S>],
    position: u32,
    others: &[i32],
    distances: &[i32],
) {
    let own = group[position as usize];
    for (others, distances) in
        others.as_chunks::<BLOCK>().0.iter().zip(distances.as_chunks::<BLOCK>().0)
    {
        let mut block = [own; BLOCK];
        for slot in 0..BLOCK {
            block[slot] = (group[others[slot] as u32 as usize] - own).abs().max(distances[slot]);
        }
        absorb(smallest, block);
    }
}

/// How many of `distances` are below each lane's radius.
#[inline(always)]
pub(super) fn count_below<S: Simd>(simd: S, distances: &[i32], radius: Ints<S>) -> Ints<S> {
    let mut count = Ints::<S>::splat(simd, 0);
    for &distance in distances {
        count -= radius.simd_gt(distance).to_vector();
    }
    count
}
