//! The kernel's paths, one at a time: `cargo bench`. `LAGWEAVE_SIMD` picks the instruction set.

use std::num::NonZero;

use criterion::{Criterion, Throughput};
use kiddo::{Chebyshev, ImmutableKdTree};
use lagweave::{Options, Scale, Stop, TimeSeries, conditional_mutual_information, coupling, embed};
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

/// Autoregressive series, each driven by the one before.
fn chain(series: usize, samples: usize) -> Vec<Vec<f64>> {
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(0);
    let mut driver = vec![0.0; samples];
    let next = |_| {
        let mut value = 0.0;
        for slot in &mut driver {
            value = 0.5 * value + rng.random::<f64>() + 0.4 * std::mem::replace(slot, value);
        }
        driver.clone()
    };
    (0..series).map(next).collect()
}

/// The first cycle runs on strips, the second on runs, and later ones on lists alone.
fn cycles(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("scan of 32 candidates");
    for samples in [4096, 40_960] {
        let series = TimeSeries::new(chain(2, samples)).unwrap();
        for cycles in [1, 2, 4] {
            let options = Options::default().max_lag(15).stop(Stop::Fixed(cycles));
            let estimates: usize = (0..cycles).map(|chosen| 32 - chosen).sum();
            group.throughput(Throughput::Elements((estimates * samples) as u64));
            let name = format!("{cycles} cycles, {samples} samples");
            group.bench_function(name, |bencher| bencher.iter(|| embed(&series, &[1], &options)));
        }
    }
}

fn null_lanes(criterion: &mut Criterion) {
    let series = TimeSeries::new(chain(2, 4096)).unwrap();
    for (name, options) in [
        ("40 surrogates", Options::default().surrogates(40)),
        ("significance rule", Options::default().stop(Stop::significance(0.05))),
    ] {
        criterion
            .bench_function(name, |bencher| bencher.iter(|| coupling(&series, 0, 1, &options)));
    }
}

/// A whole estimate, beside what kiddo takes for its joint search alone.
fn single_estimate<const DIMS: usize>(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group(format!("{DIMS} dimensions"));
    let columns = chain(DIMS, 4096);
    let columns: Vec<&[f64]> = columns.iter().map(Vec::as_slice).collect();
    let (x, y, z) = (&columns[..1], &columns[1..2], &columns[2..]);
    let options = Options::default().scale(Scale::None);
    group.bench_function("one estimate", |bencher| {
        bencher.iter(|| conditional_mutual_information(x, y, z, &options))
    });

    let points: Vec<[f64; DIMS]> =
        (0..4096).map(|row| std::array::from_fn(|dim| columns[dim][row])).collect();
    let with_itself = NonZero::new(11).unwrap();
    group.bench_function("kiddo's radii", |bencher| {
        bencher.iter(|| {
            let tree = ImmutableKdTree::<f64, DIMS>::new_from_slice(&points).unwrap();
            let radius = |point| {
                tree.query(point).nearest_n::<Chebyshev<f64>>(with_itself).execute()[10].distance
            };
            points.par_iter().map(radius).collect::<Vec<f64>>()
        })
    });
}

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    cycles(&mut criterion);
    null_lanes(&mut criterion);
    single_estimate::<2>(&mut criterion);
    single_estimate::<4>(&mut criterion);
    single_estimate::<8>(&mut criterion);
    criterion.final_summary();
}
