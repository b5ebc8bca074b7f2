//! The growth of tangent vectors along the orbit of a map: each step multiplies them by its
//! Jacobian.

use super::average::Average;
use super::basis::{generic_vector, orthonormalize};
use crate::solve::{Map, Outcome, Problem, check_iterate_count};

pub fn follow(problem: &Problem, until: f64, average: &mut Average) -> Outcome<()> {
    check_iterate_count(until)?;
    let n = problem.model().dimension();
    let count = average.count();
    let mut map = Map::new(problem);
    let mut state = problem.start().to_vec();
    let mut vectors: Vec<f64> = (0..count)
        .flat_map(|index| generic_vector(index, n))
        .collect();
    let mut images = vectors.clone();
    let mut jacobian = vec![0.0; n * n];
    let mut r = vec![0.0; count * count];
    let mut growths = vec![0.0; count];

    for step in 0..until as u64 {
        let number = step as f64;
        map.step_with_jacobian(number, &mut state, &mut jacobian)?;
        for (image, vector) in images.chunks_exact_mut(n).zip(vectors.chunks_exact(n)) {
            for (row, x) in image.iter_mut().enumerate() {
                *x = (0..n)
                    .map(|column| jacobian[column * n + row] * vector[column])
                    .sum();
            }
        }
        std::mem::swap(&mut vectors, &mut images);

        orthonormalize(&mut vectors, n, &mut r);
        for (index, growth) in growths.iter_mut().enumerate() {
            *growth = r[index * (count + 1)].ln();
        }
        average.add(number, number + 1.0, &growths);
    }
    Ok(())
}
