//! The Floquet multipliers of a flow's cycle.
//!
//! An offset may grow or decay far faster than the cycle itself moves, so the cycle's mesh will not
//! do for it. Each interval is cut further, until the fastest rate is resolved. The 1 of a shift
//! along the cycle is split off each factor, so it never blurs a multiplier near 1, and `product`
//! takes the eigenvalues. Where only one multiplier is left, Liouville's formula gives it.

use std::ops::Range;

use nalgebra::DMatrix;

use super::basis::Point;
use super::interval::Interval;
use super::mesh::Profile;
use super::rates::Rates;
use crate::analyze::algebra::{Vector, reflection};
use crate::analyze::cycle::{CycleFailure, Multiplier};
use crate::analyze::periodic::product;

/// The fastest rate times the length of a piece, for each degree of the polynomials. The logarithm
/// of the least multiplier is then right to about five digits.
const REACH_PER_DEGREE: f64 = 0.55;
/// The same for a run of pieces that is multiplied out. Its least direction keeps about ten digits.
const REACH_OF_FACTOR: f64 = 10.0;
/// The pieces of one cycle times the cube of their size, and their number. Past either the fastest
/// decay is only damped, and the least multipliers are too large though still tiny.
const MOST_WORK: usize = 2_000_000;
const MOST_PIECES: usize = 4000;
/// The error of a multiplier near 1, where nothing shows a larger one.
const LEAST_ERROR: f64 = 1e-8;

/// Coordinates whose offsets can be followed apart from the others'.
pub struct Block {
    pub slots: Range<usize>,
    /// It holds the shift along the cycle.
    pub has_shift: bool,
    pub is_transverse: bool,
}

/// The multipliers of all blocks, largest first, and the error of one near the unit circle.
pub fn multipliers(
    profile: Profile,
    rates: &mut Rates,
    blocks: &[Block],
) -> Result<(Vec<Multiplier>, f64), CycleFailure> {
    let mut all = Vec::new();
    let mut error = LEAST_ERROR;
    for (block, survey) in blocks.iter().zip(survey(profile, rates, blocks)) {
        let mut own = Vec::new();
        match block.slots.len() - usize::from(block.has_shift) {
            0 => {}
            1 => own.push(Multiplier::from_logarithm(survey.traces.iter().sum())),
            _ => {
                let mut chain = Chain::new(profile, rates, block);
                chain.go_round(&survey)?;
                own = product::multipliers(&chain.factors)?;
                error = error.max(chain.shift_growth.abs());
            }
        }
        for multiplier in &mut own {
            multiplier.is_transverse = block.is_transverse;
        }
        all.extend(own);
    }
    if all.is_empty()
        || all
            .iter()
            .any(|multiplier| !multiplier.log_modulus.is_finite())
    {
        return Err(CycleFailure::RatesNotFinite);
    }
    Multiplier::sort(&mut all);
    Ok((all, error))
}

/// For each interval, the integral of a block's trace, and its fastest rate times the length.
#[derive(Clone)]
struct Survey {
    traces: Vec<f64>,
    reaches: Vec<f64>,
}

fn survey(profile: Profile, rates: &mut Rates, blocks: &[Block]) -> Vec<Survey> {
    let mesh = profile.mesh;
    let empty = Survey {
        traces: vec![0.0; mesh.count()],
        reaches: vec![0.0; mesh.count()],
    };
    let mut surveys = vec![empty; blocks.len()];
    let mut place = vec![0.0; profile.n];
    for interval in 0..mesh.count() {
        let length = mesh.length(interval);
        for (point, weight) in mesh.basis.gauss.iter().zip(&mesh.basis.gauss_weights) {
            profile.combine(interval, &point.values, &mut place);
            rates.linearize(mesh.phase(interval, point.place), &place, &mut []);
            for (block, survey) in blocks.iter().zip(&mut surveys) {
                let trace: f64 = block
                    .slots
                    .clone()
                    .map(|slot| rates.row(slot).0[slot])
                    .sum();
                survey.traces[interval] += weight * length * trace;
                let reach = length * fastest_rate(rates, &block.slots);
                survey.reaches[interval] = survey.reaches[interval].max(reach);
            }
        }
    }
    surveys
}

/// An estimate of the largest eigenvalue that does not depend on the units.
fn fastest_rate(rates: &Rates, slots: &Range<usize>) -> f64 {
    let loops = |own: usize| -> f64 {
        let there_and_back =
            |other: usize| (rates.row(own).0[other] * rates.row(other).0[own]).abs();
        slots.clone().map(there_and_back).sum()
    };
    slots.clone().map(loops).fold(0.0, f64::max).sqrt()
}

/// A block's monodromy matrix as a product, while it is built.
struct Chain<'a, 'b> {
    profile: Profile<'a>,
    rates: &'a mut Rates<'b>,
    block: &'a Block,
    factors: Vec<DMatrix<f64>>,
    /// The logarithm of the multiplier of the shift. It is zero but for the error.
    shift_growth: f64,
    piece: Interval,
    place: Vec<f64>,
}

impl<'a, 'b> Chain<'a, 'b> {
    fn new(profile: Profile<'a>, rates: &'a mut Rates<'b>, block: &'a Block) -> Self {
        Self {
            profile,
            rates,
            block,
            factors: Vec::new(),
            shift_growth: 0.0,
            piece: Interval::new(profile.mesh.basis.degree, block.slots.len(), 0),
            place: vec![0.0; profile.n],
        }
    }

    fn go_round(&mut self, survey: &Survey) -> Result<(), CycleFailure> {
        let mesh = self.profile.mesh;
        let n = self.block.slots.len();
        let resolved = REACH_PER_DEGREE * mesh.basis.degree as f64;
        let affordable = (MOST_WORK / n.pow(3)).clamp(1, MOST_PIECES);
        let reach_of_piece = resolved.max(survey.reaches.iter().sum::<f64>() / affordable as f64);

        let first_frame = self.frame(0.0)?;
        let mut product = first_frame.clone();
        let mut next = product.clone();
        let mut reached = 0.0;
        for interval in 0..mesh.count() {
            let pieces = (survey.reaches[interval] / reach_of_piece).ceil().max(1.0);
            let reach = survey.reaches[interval] / pieces;
            let must_damp = reach > 2.0 * resolved && survey.traces[interval] < 0.0;
            let points = if must_damp {
                &mesh.basis.radau
            } else {
                &mesh.basis.gauss
            };
            for piece in 0..pieces as usize {
                let start = piece as f64 / pieces;
                if reached > 0.0 && reached + reach > REACH_OF_FACTOR {
                    let frame = self.frame(mesh.phase(interval, start))?;
                    self.push(frame.tr_mul(&product));
                    product = frame;
                    reached = 0.0;
                }
                self.factor_piece(interval, (start, 1.0 / pieces), points)?;
                for row in 0..n {
                    let transfer = self.piece.response(row, mesh.basis.degree);
                    for column in 0..n {
                        let terms = transfer.iter().zip(&product.as_slice()[column * n..]);
                        next[(row, column)] = terms.map(|(a, b)| a * b).sum();
                    }
                }
                std::mem::swap(&mut product, &mut next);
                reached += reach;
            }
        }
        self.push(first_frame.tr_mul(&product));
        Ok(())
    }

    /// The piece has this start and share within its interval.
    fn factor_piece(
        &mut self,
        interval: usize,
        (start, share): (f64, f64),
        points: &[Point],
    ) -> Result<(), CycleFailure> {
        let mesh = self.profile.mesh;
        let slots = &self.block.slots;
        for (index, point) in points.iter().enumerate() {
            let within = start + share * point.place;
            self.profile
                .combine(interval, &mesh.basis.values(within), &mut self.place);
            self.rates
                .linearize(mesh.phase(interval, within), &self.place, &mut []);
            for (coordinate, slot) in slots.clone().enumerate() {
                let slopes = &self.rates.row(slot).0[slots.clone()];
                self.piece.set(
                    coordinate,
                    (index, point),
                    share * mesh.length(interval),
                    slopes,
                    &[],
                );
            }
        }
        if self.piece.factor() {
            Ok(())
        } else {
            Err(CycleFailure::RatesNotFinite)
        }
    }

    /// An orthonormal basis whose first vector lies along the cycle, if the block has a shift.
    fn frame(&mut self, phase: f64) -> Result<DMatrix<f64>, CycleFailure> {
        let n = self.block.slots.len();
        if !self.block.has_shift {
            return Ok(DMatrix::identity(n, n));
        }
        let mut velocity = Vector::zeros(n);
        self.profile.at(phase, &mut self.place);
        self.rates
            .velocity(phase, &self.place, velocity.as_mut_slice());
        let mut mirror = velocity
            .try_normalize(0.0)
            .ok_or(CycleFailure::Stationary)?;
        mirror[0] += 1f64.copysign(mirror[0]);
        Ok(reflection(&mirror.normalize()))
    }

    fn push(&mut self, mut factor: DMatrix<f64>) {
        if self.block.has_shift {
            self.shift_growth += factor[(0, 0)].abs().ln();
            factor = factor.remove_row(0).remove_column(0);
        }
        self.factors.push(factor);
    }
}
