//! Keeps the tangent vectors orthonormal, by modified Gram–Schmidt.

/// A vector that shrinks below this share of its length by orthogonalisation is lost in rounding.
const COLLAPSE: f64 = 1e-12;

/// A vector that no symmetry of a model singles out, the same on every run.
pub fn generic_vector(index: usize, length: usize) -> impl Iterator<Item = f64> {
    let mut random = fastrand::Rng::with_seed(index as u64);
    (0..length).map(move |_| {
        let size = 0.5 + random.f64();
        if random.bool() { size } else { -size }
    })
}

/// Orthonormalises consecutive vectors; `r` gets the triangular factor, by columns. A vector that
/// collapses gets a zero on the diagonal and is replaced.
pub fn orthonormalize(vectors: &mut [f64], length: usize, r: &mut [f64]) {
    let count = vectors.len() / length;
    for column in 0..count {
        let (units, rest) = vectors.split_at_mut(column * length);
        let vector = &mut rest[..length];
        let r = &mut r[column * count..];

        let before = norm(vector);
        project_out(units, vector, r);
        let mut size = norm(vector);
        if size > COLLAPSE * before {
            r[column] = size;
        } else {
            r[column] = 0.0;
            for (x, fresh) in vector
                .iter_mut()
                .zip(generic_vector(count + column, length))
            {
                *x = fresh;
            }
            project_out(units, vector, &mut vec![0.0; count]);
            size = norm(vector);
        }

        for x in vector {
            *x /= size;
        }
    }
}

/// Takes from `vector` its part along each of the `units`, and notes the sizes of those parts.
fn project_out(units: &[f64], vector: &mut [f64], parts: &mut [f64]) {
    for (unit, part) in units.chunks_exact(vector.len()).zip(parts) {
        *part = unit.iter().zip(&*vector).map(|(a, b)| a * b).sum();
        for (x, unit) in vector.iter_mut().zip(unit) {
            *x -= *part * unit;
        }
    }
}

/// Scaled, so that the squares neither overflow nor underflow.
fn norm(vector: &[f64]) -> f64 {
    let largest = vector
        .iter()
        .fold(f64::MIN_POSITIVE, |largest, x| largest.max(x.abs()));
    let squares: f64 = vector.iter().map(|x| (x / largest).powi(2)).sum();
    largest * squares.sqrt()
}
