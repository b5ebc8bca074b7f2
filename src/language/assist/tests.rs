//! In each text, `|` marks the caret.

use super::*;
use crate::language::Builtin;
use crate::language::parse::STATEMENT_WORDS;

const MODEL: &str = "param α = 1 \"attack\", rate = 2, b1 = 3\ninit prey = 1, s = 2\n\
                     fn holling(food, half) = food/(half + food)\nshow total = prey + s\n";

fn at_caret<T>(marked: &str, ask: fn(&str, usize) -> T) -> T {
    let text = format!("{MODEL}{marked}");
    ask(&text.replace('|', ""), text.find('|').unwrap())
}

/// The words that are offered unasked.
fn offered(marked: &str) -> Vec<String> {
    let list = at_caret(marked, completions).filter(|list| list.is_unfinished);
    let offers = list.into_iter().flat_map(|list| list.offers);
    offers.map(|offer| offer.word).collect()
}

#[test]
fn words_are_offered_only_where_they_can_stand() {
    let cases: [(&str, &[&str]); 28] = [
        ("dwolf/dt = -wo|", &["wolf"]),
        ("p|", &["param", "period", "prey"]),
        ("prey' = p|", &["prey", "π"]),
        ("dprey/dt = alp|", &["α"]),
        ("s' = alpha|", &["α"]),
        ("s' = Gam|", &["Γ"]),
        ("s' = 1 +\n  ho|", &["holling"]),
        ("s' = RA|", &["rate"]),
        ("s' = sq|", &["sqrt"]),
        ("s' = i|", &["if"]),
        ("s' = if s > 1 t|", &["then"]),
        ("s' = if s > 1 then 2 e|", &["else"]),
        ("s' = s t|", &[]),
        ("when n|", &["not"]),
        ("s' = 2*n|", &[]),
        ("param k = 1 i|", &["in"]),
        ("param k = 1 in 1..2 l|", &["log"]),
        ("param k = pr|", &[]),
        ("horizon 10 s|", &["step"]),
        ("horizon 10 step ra|", &["rate"]),
        ("time from 1 b|", &["backward"]),
        ("division g|", &["guarded"]),
        ("when s > 1: s = 0, p|", &["prey"]),
        ("variant \"v\": r|", &["rate"]),
        ("axes prey, t|", &["total"]),
        ("fn g(weight) = we|", &["weight"]),
        ("let weight = we|", &[]),
        ("let weight = 1, other = we|", &["weight"]),
    ];
    for (marked, words) in cases {
        assert_eq!(offered(marked), words, "{marked}");
    }
}

#[test]
fn plain_typing_is_left_alone() {
    for marked in [
        "# the pr|",
        "s' = 1 # pr|",
        "param k = 1 \"the pr|",
        "param k = 1 \"the pr|\"",
        "param ra|",
        "param k = 1, pr|",
        "fn g(pr|",
        "s' = s|",
        "s' = pr|ey",
        "s' = if s > 0 then 1e|",
        "s' = |",
    ] {
        assert_eq!(offered(marked), [""; 0], "{marked}");
    }
    assert_eq!(offered("param eps|"), ["ε"]);
}

#[test]
fn names_are_known_on_both_sides_of_faults() {
    let marked = "s' = ((( $ \"open\nprey' = la|\nparam k = ⁻, later = ";
    assert_eq!(offered(marked), ["later"]);
}

#[test]
fn a_signature_marks_the_present_argument() {
    let marked_argument = |marked| {
        let call = at_caret(marked, signature)?;
        let argument = call.present.map_or("", |index| &call.arguments[index]);
        Some(format!("{} {argument}", call.name))
    };
    for (marked, expected) in [
        ("s' = holling(|", Some("holling food")),
        ("s' = holling(max(1, 2),\n  (1 + |))", Some("holling half")),
        ("s' = holling(1, 2, |", Some("holling ")),
        ("s' = holling(1, atan2(|", Some("atan2 y")),
        ("s' = min(1, 2, 3, |", Some("min …")),
        ("s' = prey(t|", Some("prey t - lag")),
        ("fn exp(u) = u\ns' = exp(|", Some("exp u")),
        ("s' = exp(1)|", None),
        ("s' = exp(1 # |", None),
        ("s' = exp(\nprey' = |", None),
        ("fn exp(|", None),
    ] {
        assert_eq!(marked_argument(marked).as_deref(), expected, "{marked}");
    }
}

#[test]
fn every_function_and_statement_of_the_language_is_offered() {
    for name in Builtin::names() {
        let list = at_caret(&format!("s' = {name}|"), completions).unwrap();
        assert!(list.offers[0].word == name && !list.offers[0].meaning.is_empty());
    }
    for word in STATEMENT_WORDS {
        let list = at_caret(&format!("{word}|"), completions).unwrap();
        assert_eq!(list.offers[0].word, word);
    }
}

#[test]
fn any_text_can_be_asked_about_at_any_place() {
    let pieces: Vec<&str> = "param |fn |when |time |from|α|ẋ|e|1|⁻|²|(|)|,|=|:|\"|“|#|\n| |$|1e999"
        .split('|')
        .collect();
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..150 {
        let text: String = (0..12)
            .filter_map(|_| random.choice(&pieces).copied())
            .collect();
        for caret in 0..=text.len() {
            if let Some(list) = completions(&text, caret) {
                assert!(text.get(list.replaced).is_some(), "{text}");
            }
            if let Some(call) = signature(&text, caret) {
                assert!(call.present < Some(call.arguments.len()), "{text}");
            }
        }
    }
}
