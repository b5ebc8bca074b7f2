//! Draws a specimen from a seed: its kind of community, its functions and its numbers.

use fastrand::Rng;

use super::models::{Specimen, Time};

impl Specimen {
    pub fn new(seed: u64) -> Self {
        let mut draws = Draws(Rng::with_seed(seed));
        let mut specimen = match seed % 10 {
            0..=2 => draws.predator_and_prey(),
            3 => draws.competitors(),
            4 => draws.food_chain(),
            5 => draws.closed_system(),
            6 => draws.single_species(),
            7 => draws.delayed(),
            _ => draws.generations(),
        };
        specimen.value = draws.between(specimen.range.0, specimen.range.1);
        if specimen.starts.len() > 1 && draws.0.u8(0..10) == 0 {
            specimen.starts[1] = 0.0;
        }
        specimen
    }
}

struct Draws(Rng);

impl Draws {
    /// Evenly in the logarithm, to four digits.
    fn between(&mut self, low: f64, high: f64) -> f64 {
        crate::format::round_to(low * (high / low).powf(self.0.f64()), 4)
    }

    fn specimen(&mut self, time: Time, laws: Vec<String>, range: (f64, f64)) -> Specimen {
        let starts = laws.iter().map(|_| self.between(0.1, 2.0)).collect();
        Specimen {
            time,
            laws,
            starts,
            value: 0.0,
            range,
        }
    }

    /// Prey eaten by one predator: Holling's three types, Ivlev's, group defence and interference.
    fn response(&mut self, prey: &str, predator: &str) -> String {
        let attack = self.between(0.7, 3.0);
        let handling = self.between(0.4, 1.5);
        match self.0.u8(0..7) {
            0 => format!("{attack}*{prey}"),
            1 | 2 => format!("{attack}*{prey}/(1 + {handling}*{prey})"),
            3 => format!("{attack}*{prey}^2/(1 + {handling}*{prey}^2)"),
            4 => format!("{attack}*(1 - exp(-{handling}*{prey}))"),
            5 => format!("{attack}*{prey}/(1 + {handling}*{prey}^2)"),
            _ => format!(
                "{attack}*{prey}/(1 + {handling}*{prey} + {}*{predator})",
                self.between(0.05, 0.5)
            ),
        }
    }

    fn predator_and_prey(&mut self) -> Specimen {
        let growth = match self.0.u8(0..5) {
            0 => format!("x0*(1 - x0/p)*(x0 - {})", self.between(0.02, 0.3)),
            1 => format!("{}*(p - x0)", self.between(0.1, 0.5)),
            _ => "x0*(1 - x0/p)".to_owned(),
        };
        let eaten = self.response("x0", "x1");
        let crowding = if self.0.bool() {
            format!(" - {}*x1", self.between(0.01, 0.2))
        } else {
            String::new()
        };
        let predator = format!(
            "{}*x1*({eaten} - {}{crowding})",
            self.between(0.05, 1.5),
            self.between(0.15, 0.7)
        );
        self.specimen(
            Time::Continuous,
            vec![format!("{growth} - x1*{eaten}"), predator],
            (0.5, 8.0),
        )
    }

    fn competitors(&mut self) -> Specimen {
        let count = self.0.usize(2..=3);
        let mut law = |own: usize| {
            let pressure = |other: usize| match (own, other) {
                _ if own == other => format!("x{own}"),
                (0, 1) => "p*x1".to_owned(),
                _ => format!("{}*x{other}", self.between(0.3, 1.8)),
            };
            let pressures: Vec<String> = (0..count).map(pressure).collect();
            format!(
                "{}*x{own}*(1 - {})",
                self.between(0.3, 2.0),
                pressures.join(" - ")
            )
        };
        let laws = (0..count).map(&mut law).collect();
        self.specimen(Time::Continuous, laws, (0.2, 2.5))
    }

    fn food_chain(&mut self) -> Specimen {
        let grazed = self.response("x0", "x1");
        let hunted = self.response("x1", "x2");
        let pace = self.between(0.05, 0.5);
        let laws = vec![
            format!("x0*(1 - x0/p) - x1*{grazed}"),
            format!(
                "x1*({grazed} - {}) - {pace}*x2*{hunted}",
                self.between(0.2, 0.5)
            ),
            format!("{pace}*x2*({hunted} - {})", self.between(0.1, 0.4)),
        ];
        self.specimen(Time::Continuous, laws, (0.5, 4.0))
    }

    /// An epidemic with waning immunity, or a nutrient that passes through algae and their grazers.
    fn closed_system(&mut self) -> Specimen {
        let loss = self.between(0.05, 0.5);
        let recycling = self.between(0.02, 0.4);
        let laws = if self.0.bool() {
            let infection = if self.0.bool() {
                "p*x0*x1"
            } else {
                "p*x0*x1/(x0 + x1 + x2)"
            };
            vec![
                format!("{recycling}*x2 - {infection}"),
                format!("{infection} - {loss}*x1"),
                format!("{loss}*x1 - {recycling}*x2"),
            ]
        } else {
            let uptake = format!("p*x0*x1/({} + x0)", self.between(0.1, 1.0));
            let grazed = self.response("x1", "x2");
            vec![
                format!("{recycling}*x1 + {loss}*x2 + 0.3*x2*{grazed} - {uptake}"),
                format!("{uptake} - {recycling}*x1 - x2*{grazed}"),
                format!("0.7*x2*{grazed} - {loss}*x2"),
            ]
        };
        self.specimen(Time::Continuous, laws, (0.05, 3.0))
    }

    fn single_species(&mut self) -> Specimen {
        let capacity = self.between(3.0, 30.0);
        let law = match self.0.u8(0..3) {
            0 => format!("p*x0*(1 - x0/{capacity}) - x0^2/(1 + x0^2)"),
            1 => format!(
                "x0*(1 - x0/{capacity})*(x0 - {}) - p*x0",
                self.between(0.1, 1.0)
            ),
            _ => format!(
                "p*x0*(1 - x0/{capacity}) - x0/({} + x0)",
                self.between(0.3, 2.0)
            ),
        };
        self.specimen(Time::Continuous, vec![law], (0.1, 1.5))
    }

    fn delayed(&mut self) -> Specimen {
        let time = Time::Delayed(self.between(0.7, 1.5));
        match self.0.u8(0..3) {
            0 => self.specimen(time, vec!["p*x0*(1 - lagged)".to_owned()], (0.5, 3.0)),
            1 => self.specimen(
                time,
                vec!["3*(p*lagged*exp(-lagged) - x0)".to_owned()],
                (0.7, 25.0),
            ),
            _ => {
                let predator = format!("x1*(x0 - {})", self.between(0.3, 1.2));
                self.specimen(
                    time,
                    vec!["p*x0*(1 - lagged) - x0*x1".to_owned(), predator],
                    (0.3, 2.5),
                )
            }
        }
    }

    fn generations(&mut self) -> Specimen {
        let first = self.between(0.3, 1.5);
        let second = self.between(0.3, 1.5);
        let laws = match self.0.u8(0..5) {
            0 => vec!["x0*exp(p*(1 - x0))".to_owned()],
            1 => vec![format!("exp(p)*x0/(1 + x0)^{}", self.between(1.0, 8.0))],
            2 => vec![
                format!("x0*exp(p*(1 - x0 - {first}*x1))"),
                format!("x1*exp(1.5*(1 - x1 - {second}*x0))"),
            ],
            3 => vec![
                format!("exp(p)*x1*exp(-x0 - {first}*x1)"),
                format!("{}*x0 + 0.3*x1", 0.5 * second),
            ],
            _ => vec![
                "x0*exp(p*(1 - x0) - x1)".to_owned(),
                format!("{}*x0*(1 - exp(-x1))", 2.5 * first),
            ],
        };
        self.specimen(Time::Discrete, laws, (0.3, 3.0))
    }
}
