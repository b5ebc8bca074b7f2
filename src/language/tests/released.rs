//! A new built-in function breaks no model that was written before it, and the manual names it.

use super::*;
use crate::language::{Builtin, xpp};

#[test]
fn a_models_own_name_hides_any_builtin() {
    let models = [
        "param F = 3\ninit x = 0\nx' = F",
        "let F = 3\ninit x = 0\nx' = F",
        "init x = 0, F = 3\nx' = F",
        "init x = 0, F = 3\nx' = F(t - 1)",
        "fn F(u) = 3*u\ninit x = 0\nx' = F(1)",
        "fn F(u, v, w, z) = 3*u\ninit x = 0\nx' = F(1, 2, 3, 4)",
        "fn own(F) = 3*F\ninit x = 0\nx' = own(1)",
    ];
    for name in Builtin::names() {
        for model in models {
            let state = state_at(&problem(&model.replace('F', name)), 1.0).unwrap();
            assert_close(state[0], 3.0, 1e-12);
        }
    }
}

#[test]
fn an_ode_file_keeps_a_name_that_becomes_a_builtin() {
    for name in Builtin::names() {
        let source = format!("par {name}=3\nx'={name}");
        let model = Model::parse(&xpp::convert(&source).unwrap().text).unwrap();
        let is_renamed = model.quantities[0].written != name;
        assert_eq!(is_renamed, xpp::FUNCTIONS.contains(&name), "{name}");
    }
}

#[test]
fn period_is_still_a_free_name() {
    for model in [
        "param period = 3\ninit x = 0\nx' = period\nperiod period",
        "init period = 0\nperiod' = 3",
        "init period = 0\ndperiod/dt = 3",
        &xpp::convert("period=3\nx'=period").unwrap().text,
    ] {
        assert_close(state_at(&problem(model), 1.0).unwrap()[0], 3.0, 1e-12);
    }
}

#[test]
fn the_manual_names_every_builtin() {
    let manual = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/language.md"));
    for builtin in Builtin::ALL {
        let name = builtin.name();
        assert!(
            manual.contains(&format!("`{name}`")) || manual.contains(&format!("`{name}(")),
            "add `{name}` to the functions in docs/language.md"
        );
    }
}

#[test]
fn no_two_builtins_share_a_name() {
    let mut seen = std::collections::HashSet::new();
    for name in Builtin::names() {
        assert!(seen.insert(name), "`{name}` has two rows");
    }
}
