//! The equations of the two modes' amplitudes near a point of a neutral curve. The linear terms are
//! the roots' derivatives, and the cubic terms come from `normal_form`.

use super::onset::growth_slopes;
use super::{DoubleHopfFailure, DoubleHopfPoint, NeutralCurve, Study};
use crate::analyze::algebra::Vector;
use crate::analyze::continuation::normal_form::Expansion;
use crate::analyze::continuation::path;

/// The amplitude equations `ξᵢ' = ξᵢ (Σ growth[i][j] εⱼ + Σ coupling[i][j] ξⱼ²)`, where `ε` are the
/// departures of the control and of the plane's second parameter.
#[derive(Clone, Debug)]
pub struct Amplitudes {
    pub growth: [[f64; 2]; 2],
    pub coupling: [[f64; 2]; 2],
}

impl Study {
    /// The point of a curve at which the plane's first parameter has this value, with its amplitude
    /// equations.
    pub fn amplitudes(
        &self,
        on: &NeutralCurve,
        value: f64,
    ) -> Result<(DoubleHopfPoint, Amplitudes), DoubleHopfFailure> {
        let offset = |point: &Vector| point[point.len() - 2] - value;
        let mut pairs = on.solutions.windows(2);
        let pair = pairs.find(|pair| offset(&pair[0].point) * offset(&pair[1].point) <= 0.0);
        let pair = pair.ok_or(DoubleHopfFailure::NotOnCurve)?;
        let mut curve = self.equations();
        let point = path::locate(&mut curve, &pair[0], &pair[1], |_, point| offset(point));

        let by_control = growth_slopes(&mut curve, &point, self.control.0)?;
        let by_second = growth_slopes(&mut curve, &point, self.axes[1].0)?;
        let growth = [0, 1].map(|mode| [by_control[mode], by_second[mode]]);

        let unknowns = curve.apply(&point);
        let mut expansion = Expansion::new(&mut curve.steady, unknowns.state)?;
        let mut coupling = [[0.0; 2]; 2];
        for (row, &on) in unknowns.frequencies.iter().enumerate() {
            for (column, &by) in unknowns.frequencies.iter().enumerate() {
                coupling[row][column] = expansion.coupling(on, by)?.value;
            }
        }
        Ok((
            DoubleHopfPoint::new(&curve, &point),
            Amplitudes { growth, coupling },
        ))
    }
}
