//! Rain raises a river, and the river fills a lake. Run with `cargo run --release --example chain`.

use lagweave::{Error, Options, TimeSeries, coupling, embed, network};

/// Uniform noise from a linear congruential generator, so that the example needs no other crate.
fn noise(samples: usize, mut state: u64) -> Vec<f64> {
    let next = |_| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1u64 << 53) as f64
    };
    (0..samples).map(next).collect()
}

fn main() -> Result<(), Error> {
    let [rain, mut river, mut lake] = [1, 2, 3].map(|seed| noise(2000, seed));
    for n in 2..2000 {
        river[n] += 0.5 * river[n - 1] + rain[n - 2];
        lake[n] += river[n - 1];
    }
    let series = TimeSeries::new(vec![rain, river, lake])?.with_names(["rain", "river", "lake"])?;
    let (rain, river, lake) = (0, 1, 2);

    println!("{}", embed(&series, &[river], &Options::default())?);

    // Taken as a pair, rain drives the lake.
    let pair = coupling(&series, rain, lake, &Options::default().surrogates(40))?;
    let pvalue = pair.test.map_or(1.0, |test| test.pvalue);
    println!("rain -> lake as a pair: R = {:.2}, p = {pvalue:.3}", pair.r);
    assert!(pvalue < 0.05);

    // The network sees that it does so only through the river.
    let found = network(&series, &Options::default())?;
    for link in &found.links {
        let (source, target) = (&found.names[link.source], &found.names[link.target]);
        println!("{source} -> {target} at delays {:?}, R = {:.2}", link.delays, link.r);
    }
    assert!(found.link(rain, river).is_some() && found.link(river, lake).is_some());
    assert!(found.link(rain, lake).is_none());
    Ok(())
}
