use proptest::prelude::*;

use super::race::Sample;
use super::*;
use crate::estimate::naive::{self, Case, seeded};
use crate::estimate::single::slices;
use crate::neighbours::backend::Backend;
use crate::random::Stream;

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn every_backend_gives_the_naive_counts(case in Case::any(), futures in 1..4usize, given in 0..5usize, lanes in 1..36usize) {
        let columns = case.columns(futures + given + lanes);
        let (base, candidates) = columns.split_at(futures + given);
        let base = slices(base);
        let (f, z) = base.split_at(futures);
        let mut estimator = case.estimator();
        let naive_counts = |row: usize, c: &[i32]| {
            let radius = naive::radius(&estimator, &[f, z, &[c]].concat(), row);
            let count = |columns: &[&[i32]]| naive::count(&estimator, columns, row, radius) as i32;
            [radius, count(&base), count(z), count(&[z, &[c]].concat()), count(f)]
        };
        let expected: Vec<Vec<_>> = (0..case.rows).map(|row| candidates.iter().map(|c| naive_counts(row, c)).collect()).collect();

        for (name, backend) in Backend::available() {
            estimator.backend = backend;
            let future = Space::new(f.to_vec(), &estimator.monitor).unwrap();
            let scan = Scan::new(&estimator, &future, z.to_vec()).unwrap();
            let positions: Vec<u32> = (0..case.rows as u32).collect();
            let by_row = |counts: Counts| -> Vec<Vec<_>> {
                let lane = |at: usize| [&counts.radius, &counts.in_fz, &counts.in_z, &counts.in_cz, &counts.in_f].map(|count| count[at]);
                (0..counts.radius.len()).step_by(counts.stride).map(|first| (first..first + lanes).map(lane).collect()).collect()
            };
            let found = scan.scan(candidates, &positions, true, &by_row).unwrap().concat();
            prop_assert_eq!(found.len(), case.rows);
            for (found, &row) in found.iter().zip(&scan.joint.order) {
                prop_assert_eq!(found, &expected[row as usize], "{} at row {}", name, row);
            }
        }
    }

    #[test]
    fn scores_and_races_are_the_naive_estimates(case in Case::any(), futures in 1..3usize, given in 0..4usize, totals in any::<bool>()) {
        let columns = case.columns(futures + given + 5);
        let (base, candidates) = columns.split_at(futures + given);
        let base = slices(base);
        let (f, z) = base.split_at(futures);
        let estimator = case.estimator();
        let future = Space::new(f.to_vec(), &estimator.monitor).unwrap();
        let scan = Scan::new(&estimator, &future, z.to_vec()).unwrap();
        let total = |c: &[i32]| naive::conditional(&estimator, f, &[z, &[c]].concat(), &[]);
        let score = |c: &Vec<i32>| Score { gain: naive::conditional(&estimator, f, &[c], z), total: totals.then(|| total(c)) };
        let expected: Vec<Score> = candidates.iter().map(score).collect();
        let best = (0..5).rev().max_by(|&a, &b| expected[a].rank().total_cmp(&expected[b].rank())).unwrap();

        let (scores, best_total) = scan.score(candidates, &Vec::clone, totals).unwrap();
        prop_assert_eq!(&scores, &expected);
        prop_assert_eq!(best_total, total(&candidates[best]));

        // The hardest bar for a lane is its own score.
        let sample = Sample::new(case.rows, Stream::SampleOfRows { target: 0 }, case.seed);
        for bar in expected.iter().map(|score| score.gain) {
            let lanes: Vec<_> = candidates.iter().map(|c| (c.clone(), bar)).collect();
            for (gain, score) in scan.race(&lanes, &Vec::clone, &sample).unwrap().into_iter().zip(&expected) {
                prop_assert!(gain.map_or(score.gain < bar, |gain| gain == score.gain));
            }
        }
    }

    #[test]
    fn single_estimates_are_the_naive_ones(case in Case::any(), dims in (1..4usize, 1..4usize, 0..4usize)) {
        let snapped = case.columns(dims.0 + dims.1 + dims.2);
        let floats: Vec<Vec<f64>> = snapped.iter().map(|column| column.iter().map(|&value| f64::from(value) * 0.1 - 7e6).collect()).collect();
        fn check<T: crate::neighbours::vector::Coordinate>(case: &Case, columns: &[&[T]], x: usize, y: usize) {
            let (x, y, z) = (&columns[..x], &columns[x..x + y], &columns[x + y..]);
            let mut estimator = case.estimator();
            let expected = naive::conditional(&estimator, x, y, z);
            for (name, backend) in Backend::available() {
                estimator.backend = backend;
                assert_eq!(estimator.conditional(x, y, z).unwrap(), expected, "{name}");
            }
        }
        check(&case, &slices(&snapped), dims.0, dims.1);
        check(&case, &slices(&floats), dims.0, dims.1);
    }
}
