//! A min/max network that keeps the smallest values seen in each lane, without a branch.

use crate::simd::Integers;

/// Values are absorbed this many at a time: sorting them first halves the work of inserting each.
pub(crate) const BLOCK: usize = 8;

/// Merge `block` into `smallest`, which ascends in every lane and keeps its length.
#[inline(always)]
pub(crate) fn absorb<S, V: Integers<S>>(smallest: &mut [V], mut block: [V; BLOCK]) {
    macro_rules! sort {
        ($(($low:literal, $high:literal))*) => { $(order(&mut block, $low, $high);)* };
    }
    // Batcher's odd-even merge sort.
    sort! {
        (0, 1) (2, 3) (4, 5) (6, 7) (0, 2) (1, 3) (4, 6) (5, 7) (1, 2) (5, 6)
        (0, 4) (1, 5) (2, 6) (3, 7) (2, 4) (3, 5) (1, 2) (3, 4) (5, 6)
    }
    let len = smallest.len();
    for (step, value) in block.into_iter().enumerate() {
        if step < len {
            smallest[len - 1 - step] = smallest[len - 1 - step].min(value);
        }
    }
    // What is left rises and then falls, so a bitonic merge sorts it. Counting from the top end
    // acts as padding to a power of two with values below all others.
    let mut stride = len.next_power_of_two() / 2;
    while stride > 8 {
        merge_stage(smallest, stride);
        stride /= 2;
    }
    // Spelled out so that a short `smallest` is unrolled into registers.
    merge_stage(smallest, 8);
    merge_stage(smallest, 4);
    merge_stage(smallest, 2);
    merge_stage(smallest, 1);
}

#[inline(always)]
fn merge_stage<S, V: Integers<S>>(values: &mut [V], stride: usize) {
    let len = values.len();
    for from_top in 0..len.saturating_sub(stride) {
        if from_top & stride == 0 {
            order(values, len - 1 - from_top - stride, len - 1 - from_top);
        }
    }
}

#[inline(always)]
fn order<S, V: Integers<S>>(values: &mut [V], low: usize, high: usize) {
    (values[low], values[high]) = values[low].ordered(values[high]);
}
