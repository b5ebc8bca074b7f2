//! Random parameters, against an independent integrator and a closed form.

use super::*;

struct Budworm {
    alpha: f64,
    epsilon: f64,
}

impl ivp::prelude::FirstOrderSystem for Budworm {
    fn derivative(&self, _: f64, y: &[f64], rates: &mut [f64]) {
        let (b, s) = (y[0], y[1]);
        rates[0] =
            (b * (1.0 - b / (self.alpha * s)) - b * b / (0.66 * (s * s + b * b))) / self.epsilon;
        rates[1] = s * (1.0 - s) - b / 10.0;
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_budworm_agrees_with_an_independent_solver(
        alpha in 2.0..14.0f64,
        exponent in -3.0..0.0f64,
    ) {
        use ivp::prelude::*;
        let epsilon = 10f64.powf(exponent);
        let oracle = Ivp::first_order(&Budworm { alpha, epsilon }, 0.0, 6.0, &[3.0, 0.8])
            .method(Method::DOP853)
            .rtol(1e-12)
            .atol(1e-14)
            .solve()
            .unwrap();
        let ours = state_at(&bundled("budworm", &[("α", alpha), ("ε", epsilon)]), 6.0).unwrap();
        for (&got, &want) in ours.iter().zip(oracle.y.last().unwrap()) {
            assert_close(got, want, 1e-6);
        }
    }

    #[test]
    fn a_periodic_harvest_follows_its_closed_form(
        r in 0.1..3.0f64,
        left in 0.1..1.0f64,
        count in 1..20u32,
    ) {
        let text = format!("init N = 0.1\nN' = {r}*N*(1 - N)\nevery 0.7: N = {left}*N");
        let after_year = |n: f64| left / (1.0 + (1.0 / n - 1.0) * (-0.7 * r).exp());
        let exact = (0..count).fold(0.1, |n, _| after_year(n));
        check(&text, f64::from(count) * 0.7, &[exact], 1e-8);
    }
}
