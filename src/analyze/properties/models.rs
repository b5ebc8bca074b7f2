//! Seeded ecological models without ranges, each of which can be written in other units and in
//! another order.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
pub enum Time {
    Continuous,
    /// With `lagged`, the first variable one lag ago.
    Delayed(f64),
    Discrete,
}

/// Variables are called `x0`, `x1`, … and the one parameter is `p`.
#[derive(Clone)]
pub struct Specimen {
    pub time: Time,
    pub laws: Vec<String>,
    pub starts: Vec<f64>,
    pub value: f64,
    pub range: (f64, f64),
}

/// A way to write a specimen down.
#[derive(Clone)]
pub struct Spelling {
    /// How many of the written unit make one of the specimen's.
    pub units: Vec<f64>,
    pub time_unit: f64,
    /// The specimen's variables, in the order in which they are declared.
    pub order: Vec<usize>,
}

impl Spelling {
    pub fn plain(specimen: &Specimen) -> Self {
        let count = specimen.laws.len();
        Self {
            units: vec![1.0; count],
            time_unit: 1.0,
            order: (0..count).collect(),
        }
    }

    pub fn random(specimen: &Specimen, random: &mut Rng) -> Self {
        let mut spelling = Self::plain(specimen);
        for unit in &mut spelling.units {
            *unit = 10f64.powi(random.i32(-6..=6));
        }
        if specimen.time != Time::Discrete {
            spelling.time_unit = 10f64.powi(random.i32(-3..=3));
        }
        random.shuffle(&mut spelling.order);
        spelling
    }

    /// A written state in the specimen's own units and order.
    pub fn read(&self, written: &[f64]) -> Vec<f64> {
        let mut state = vec![0.0; written.len()];
        for (&variable, value) in self.order.iter().zip(written) {
            state[variable] = value / self.units[variable];
        }
        state
    }
}

impl Specimen {
    pub fn text(&self, spelling: &Spelling) -> String {
        let mut lines = vec![format!("param p = {}", self.value)];
        for &at in &spelling.order {
            let unit = spelling.units[at];
            let law = &self.laws[at];
            lines.push(format!(
                "init X{at} = {:e}\nlet x{at} = X{at}/{unit:e}",
                self.starts[at] * unit
            ));
            lines.push(match self.time {
                Time::Discrete => format!("next X{at} = {unit:e}*({law})"),
                Time::Continuous | Time::Delayed(_) => {
                    format!("X{at}' = {:e}*({law})", unit / spelling.time_unit)
                }
            });
        }
        if let Time::Delayed(lag) = self.time {
            lines.push(format!(
                "let lagged = X0(t - {:e})/{:e}",
                lag * spelling.time_unit,
                spelling.units[0]
            ));
        }
        lines.join("\n")
    }
}
