//! The rates of a delay equation along a closed profile, which is its own past.

use crate::analyze::periodic::collocation::laws::Laws;
use crate::analyze::periodic::collocation::mesh::Profile;
use crate::analyze::periodic::collocation::rates::Rates;
use crate::analyze::periodic::cyclic::dot;
use crate::eval::Evaluator;

pub struct DelayedRates<'a> {
    rates: Rates<'a>,
    profile: Profile<'a>,
    lagged: Vec<Lagged>,
    /// A past place, or its slope.
    earlier: Vec<f64>,
}

/// One lagged value, as it was last read.
struct Lagged {
    variable: usize,
    time: Evaluator,
    /// Negative if it lies in an earlier turn.
    phase: f64,
    /// Its derivatives by all coordinates at that phase, and by the further unknowns.
    by_place: Vec<f64>,
    by_extra: Vec<f64>,
}

impl<'a> DelayedRates<'a> {
    pub fn new(rates: Rates<'a>, laws: &Laws, profile: Profile<'a>) -> Self {
        let lagged = laws.lags.iter().map(|lag| Lagged {
            variable: lag.variable,
            time: lag.time.evaluator(rates.values()),
            phase: 0.0,
            by_place: Vec::new(),
            by_extra: Vec::new(),
        });
        Self {
            lagged: lagged.collect(),
            rates,
            profile,
            earlier: vec![0.0; profile.n],
        }
    }

    pub fn velocity(&mut self, phase: f64, place: &[f64], velocity: &mut [f64]) {
        for index in 0..self.lagged.len() {
            let earlier_phase = self.find_phase(index, phase, place);
            self.profile.at(earlier_phase, &mut self.earlier);
            let value = self.rates.state(&self.earlier)[self.lagged[index].variable];
            self.rates.set_lagged(index, value, 0.0);
        }
        self.rates.velocity(phase, place, velocity);
    }

    /// [`Self::velocity`], after which the methods below have its derivatives.
    pub fn linearize(&mut self, phase: f64, place: &[f64], velocity: &mut [f64]) {
        let mesh = self.profile.mesh;
        for index in 0..self.lagged.len() {
            let (interval, within) = mesh.find(self.find_phase(index, phase, place));
            let lagged = &mut self.lagged[index];
            self.profile
                .combine(interval, &mesh.basis.values(within), &mut self.earlier);
            let (value, (by_place, by_extra)) = self
                .rates
                .linearize_variable(lagged.variable, &self.earlier);
            by_place.clone_into(&mut lagged.by_place);
            by_extra.clone_into(&mut lagged.by_extra);

            self.profile
                .combine(interval, &mesh.basis.slopes(within), &mut self.earlier);
            let duration = mesh.length(interval) * self.rates.period;
            let slope = dot(&lagged.by_place, &self.earlier) / duration;
            self.rates.set_lagged(index, value, slope);
        }
        self.rates.linearize(phase, place, velocity);
    }

    /// At which the lagged values were read.
    pub fn phases(&self) -> impl Iterator<Item = f64> {
        self.lagged.iter().map(|lagged| lagged.phase)
    }

    /// The derivatives of one coordinate's velocity by all coordinates at the present phase.
    pub fn by_place(&self, slot: usize) -> &[f64] {
        self.rates.row(slot).0
    }

    /// For each lagged value, the derivative of that velocity by it, and its own by all coordinates.
    pub fn by_past(&self, slot: usize) -> impl Iterator<Item = (f64, &[f64])> {
        let by_lagged = self.rates.by_lagged(slot).iter().copied();
        by_lagged.zip(self.lagged.iter().map(|lagged| &lagged.by_place[..]))
    }

    /// The derivative by the logarithm of the period, or by a free parameter after it.
    pub fn by_extra(&self, slot: usize, extra: usize) -> f64 {
        let terms = self.rates.by_lagged(slot).iter().zip(&self.lagged);
        let through_past = terms.map(|(slope, lagged)| slope * lagged.by_extra[extra]);
        self.rates.row(slot).1[extra] + through_past.sum::<f64>()
    }

    /// Of one lagged value. Those before it must be set, since its lag may depend on them.
    fn find_phase(&mut self, index: usize, phase: f64, place: &[f64]) -> f64 {
        let lagged = &mut self.lagged[index];
        let time = lagged.time.scalar(self.rates.inputs_at(phase, place));
        lagged.phase = time / self.rates.period;
        lagged.phase
    }
}
