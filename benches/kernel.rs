//! The kernel's paths, one at a time: `cargo bench`. `LAGWEAVE_SIMD` picks the instruction set.

use criterion::{Criterion, Throughput};
use lagweave::{Options, Stop, TimeSeries, conditional_mutual_information, coupling, embed};
use rand::{RngExt, SeedableRng};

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

fn single_estimates(criterion: &mut Criterion) {
    for dims in [2, 4, 8] {
        let columns = chain(dims, 4096);
        let columns: Vec<&[f64]> = columns.iter().map(Vec::as_slice).collect();
        let (x, y, z, options) = (&columns[..1], &columns[1..2], &columns[2..], Options::default());
        criterion.bench_function(&format!("one estimate in {dims} dimensions"), |bencher| {
            bencher.iter(|| conditional_mutual_information(x, y, z, &options))
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    cycles(&mut criterion);
    null_lanes(&mut criterion);
    single_estimates(&mut criterion);
    criterion.final_summary();
}
