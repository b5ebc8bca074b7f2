//! The Floquet multipliers of a flow's cycle.
//!
//! An offset may grow or decay far faster than the cycle itself moves, so the cycle's mesh will not
//! do for it. Each interval is cut further, until the fastest rate is resolved. The 1 of a shift
//! along the cycle is split off each factor, so it never blurs a multiplier near 1, and `product`
//! takes the eigenvalues. That is done for each of the `blocks` apart. Where
//! only one multiplier is left in a block, Liouville's formula gives it.

mod blocks;

use nalgebra::DMatrix;

use self::blocks::{Block, Survey};
use super::basis::Point;
use super::interval::Interval;
use super::mesh::Profile;
use super::rates::Rates;
use crate::analyze::algebra::{Vector, reflection};
use crate::analyze::cycle::{CycleFailure, Multiplier};
use crate::analyze::periodic::cyclic::dot;
use crate::analyze::periodic::product;

/// The fastest rate times the length of a piece, for each degree of the polynomials. The logarithm
/// of the least multiplier is then right to about three digits.
const REACH_PER_DEGREE: f64 = 0.6;
/// The same for a run of pieces that is multiplied out. Its least direction keeps about ten digits.
const REACH_OF_FACTOR: f64 = 10.0;
/// The pieces of one cycle times the cube of their size, and their number. Past either the fastest
/// decay is only damped, and the least multipliers are too large though still tiny.
const MOST_WORK: usize = 2_000_000;
const MOST_PIECES: usize = 4000;
/// The error of a multiplier near 1, where nothing shows a larger one.
const LEAST_ERROR: f64 = 1e-8;
/// A shift that was carried along stands for the velocity if their directions agree this well.
const ALONG: f64 = 1e-3;

/// All multipliers, largest first, and the error of one near the unit circle. Of the `count`
/// coordinates, those beyond the profile's are absent. A forced cycle has no shift.
pub fn multipliers(
    profile: Profile,
    rates: &mut Rates,
    count: usize,
    has_shift: bool,
) -> Result<(Vec<Multiplier>, f64), CycleFailure> {
    let survey = Survey::new(profile, rates, count);
    let mut all = Vec::new();
    let mut error = LEAST_ERROR;
    for block in survey.blocks(has_shift) {
        let mut own = Vec::new();
        match block.slots.len() - usize::from(block.has_shift) {
            0 => {}
            1 => own.push(Multiplier::from_logarithm(block.traces.iter().sum())),
            _ => {
                let mut chain = Chain::new(profile, rates, &block);
                chain.go_round()?;
                own = product::multipliers(&chain.factors)?;
                error = error.max(chain.shift_growth.abs());
            }
        }
        for multiplier in &mut own {
            multiplier.is_transverse = block.slots[0] >= profile.n;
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
    slopes: Vec<f64>,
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
            slopes: vec![0.0; block.slots.len()],
        }
    }

    fn go_round(&mut self) -> Result<(), CycleFailure> {
        let mesh = self.profile.mesh;
        let Block {
            slots,
            traces,
            reaches,
            ..
        } = self.block;
        let resolved = REACH_PER_DEGREE * mesh.basis.degree as f64;
        let affordable = (MOST_WORK / slots.len().pow(3)).clamp(1, MOST_PIECES);
        let reach_of_piece = resolved.max(reaches.iter().sum::<f64>() / affordable as f64);

        let first_frame = self.frame(0.0, None)?;
        let mut product = first_frame.clone();
        let mut next = product.clone();
        let mut reached = 0.0;
        for interval in 0..mesh.count() {
            let pieces = (reaches[interval] / reach_of_piece).ceil().max(1.0);
            let reach = reaches[interval] / pieces;
            let must_damp = reach > 2.0 * resolved && traces[interval] < 0.0;
            let points = if must_damp {
                &mesh.basis.radau
            } else {
                &mesh.basis.gauss
            };
            for piece in 0..pieces as usize {
                // The cycle is known best at the ends of its intervals, so factors end there if they can.
                let ahead = if piece == 0 { reaches[interval] } else { reach };
                let start = piece as f64 / pieces;
                if reached > 0.0 && reached + ahead > REACH_OF_FACTOR {
                    let carried = (piece > 0).then(|| product.column(0).normalize());
                    let frame = self.frame(mesh.phase(interval, start), carried)?;
                    self.push(frame.tr_mul(&product));
                    product = frame;
                    reached = 0.0;
                }
                self.factor_piece(interval, (start, 1.0 / pieces), points)?;
                self.carry(&product, &mut next);
                std::mem::swap(&mut product, &mut next);
                reached += reach;
            }
        }
        self.push(first_frame.tr_mul(&product));
        Ok(())
    }

    /// Takes offsets from the start of the piece to its end.
    fn carry(&self, from: &DMatrix<f64>, to: &mut DMatrix<f64>) {
        let n = from.nrows();
        let (from, to) = (from.as_slice(), to.as_mut_slice());
        for row in 0..n {
            let transfer = self.piece.response(row, self.profile.mesh.basis.degree);
            for column in 0..n {
                to[column * n + row] = dot(transfer, &from[column * n..]);
            }
        }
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
            for (coordinate, &slot) in slots.iter().enumerate() {
                let (row, _) = self.rates.row(slot);
                for (own, &other) in slots.iter().enumerate() {
                    self.slopes[own] = row[other];
                }
                let slopes = &self.slopes;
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
    fn frame(&mut self, phase: f64, carried: Option<Vector>) -> Result<DMatrix<f64>, CycleFailure> {
        let slots = &self.block.slots;
        let n = slots.len();
        if !self.block.has_shift {
            return Ok(DMatrix::identity(n, n));
        }
        let mut velocity = vec![0.0; self.profile.n];
        self.profile.at(phase, &mut self.place);
        self.rates.velocity(phase, &self.place, &mut velocity);
        let velocity = Vector::from_fn(n, |own, _| velocity[slots[own]]);
        let mut mirror = velocity
            .try_normalize(0.0)
            .ok_or(CycleFailure::Stationary)?;
        if let Some(carried) = carried
            && carried.dot(&mirror).abs() > ALONG.cos()
        {
            mirror = carried;
        }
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
