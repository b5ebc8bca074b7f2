//! What a new plot of expressions opens with, from the form of the model's equations.

use std::cmp::Reverse;

use crate::analyze::expression::Evaluation;
use crate::language::{Model, Operator, Symbol, Term};
use crate::scene::Plot;
use crate::views::menu::Menu;

const MOST_FORMULAS: usize = 3;
/// A longer expression makes a poor label.
const MOST_CHARACTERS: usize = 60;
/// Only so many equations are looked at, since the menu asks at every frame.
const MOST_LAWS: usize = 12;

/// The model's own functions of one variable, or else the gains and losses in a rate.
pub fn response(model: &Model) -> Plot {
    let found = named_responses(model).or_else(|| terms_of_rate(model));
    let first = || (0, vec![model.variable_name(0).to_owned()]);
    let (variable, formulas) = found.unwrap_or_else(first);
    Plot::Expression {
        formulas,
        against: model.variable_name(variable).to_owned(),
        at: Evaluation::Start,
    }
}

/// A `show` or a loss that is proportional to a parameter, against that; or else a variable.
pub fn yield_curve(menu: &Menu) -> Option<Plot> {
    let model = menu.model();
    let leading = model.quantity(&menu.param(0))?;
    let shows = model.shown().map(|show| (show.name.clone(), &show.body));
    let losses = laws(model).flat_map(|(_, law)| summands(law));
    let losses = losses.filter_map(|(is_loss, term)| is_loss.then_some(term));
    let losses = losses.map(|term| (model.written(term), term));

    let mut harvests = shows.chain(losses).filter_map(|(text, term)| {
        let params = params_of_harvest(model, term)?;
        let is_featured = |param: &&usize| {
            menu.scene
                .featured
                .contains(&model.quantities[**param].name)
        };
        let param = params.iter().find(is_featured).or(params.last())?;
        Some((text, *param))
    });
    let first = || (model.variable_name(0).to_owned(), leading);
    let (formula, param) = harvests.next().unwrap_or_else(first);
    Some(Plot::Expression {
        formulas: vec![formula],
        against: model.quantities[param].name.clone(),
        at: if model.abilities().has_equilibria {
            Evaluation::Equilibria
        } else {
            Evaluation::Mean
        },
    })
}

/// The rates and the next values of the `init` variables.
fn laws(model: &Model) -> impl Iterator<Item = (usize, &Term)> {
    let laws = model.rates.iter().chain(&model.next).take(MOST_LAWS);
    let laws = laws.filter(|(variable, _)| *variable < model.dimension());
    laws.map(|(variable, law)| (*variable, law))
}

/// The uses of `let`s, `show`s and functions that depend on one variable, the same for all.
fn named_responses(model: &Model) -> Option<(usize, Vec<String>)> {
    let mut pending: Vec<&Term> = laws(model).map(|(_, law)| law).collect();
    pending.reverse();
    let mut against = None;
    let mut formulas = Vec::new();
    while let Some(term) = pending.pop() {
        let is_named = matches!(term, Term::Call(..) | Term::Symbol(Symbol::Definition(_)));
        if is_named
            && !model.is_seasonal(term)
            && let [variable] = model.variables_of(term)[..]
        {
            if *against.get_or_insert(variable) == variable {
                add_formula(&mut formulas, model.written(term));
            }
        } else {
            pending.extend(term.children().iter().rev());
        }
    }
    (!formulas.is_empty()).then_some((against?, formulas))
}

/// Those of the first law that is not linear in its own variable, or else in another. Failing that,
/// the law of the most variables, as a whole.
fn terms_of_rate(model: &Model) -> Option<(usize, Vec<String>)> {
    let is_curved = |&(variable, law): &(usize, &Term)| degree(law, variable) > 1;
    let with_each_variable = |(_, law)| {
        model
            .variables_of(law)
            .into_iter()
            .map(move |variable| (variable, law))
    };
    let mut pairs = laws(model).chain(laws(model).flat_map(with_each_variable));

    let mut formulas = Vec::new();
    let Some((variable, law)) = pairs.find(is_curved) else {
        let count = |(_, law): &(usize, &Term)| Reverse(model.variables_of(law).len());
        let (own, law) = laws(model).min_by_key(count)?;
        add_formula(&mut formulas, model.written(law));
        let variable = model.variables_of(law).first().copied().unwrap_or(own);
        return (!formulas.is_empty()).then_some((variable, formulas));
    };
    for (_, term) in summands(law) {
        if model.variables_of(term).contains(&variable) {
            add_formula(&mut formulas, model.written(term));
        }
    }
    (!formulas.is_empty()).then_some((variable, formulas))
}

fn add_formula(formulas: &mut Vec<String>, text: String) {
    let is_wanted = formulas.len() < MOST_FORMULAS && text.chars().count() <= MOST_CHARACTERS;
    if is_wanted && !formulas.contains(&text) {
        formulas.push(text);
    }
}

/// The terms of a sum, each with whether it is subtracted. A parameter that scales the whole sum,
/// as a time scale does, is dropped.
fn summands(mut law: &Term) -> Vec<(bool, &Term)> {
    let is_sum = |term: &Term| matches!(term, Term::Binary(Operator::Add | Operator::Subtract, _));
    let is_param = |term: &Term| matches!(term, Term::Symbol(Symbol::Param(_)));
    if let Term::Binary(operator, pair) = law {
        match (operator, &**pair) {
            (Operator::Multiply, [scale, sum])
            | (Operator::Multiply | Operator::Divide, [sum, scale])
                if is_param(scale) && is_sum(sum) =>
            {
                law = sum;
            }
            _ => {}
        }
    }

    let mut terms = Vec::new();
    while let Term::Binary(operator @ (Operator::Add | Operator::Subtract), pair) = law {
        terms.push((*operator == Operator::Subtract, &pair[1]));
        law = &pair[0];
    }
    terms.push((false, law));
    terms.reverse();
    terms
}

/// 0 without the variable, 1 if the term is linear in it, and more otherwise.
fn degree(term: &Term, variable: usize) -> usize {
    let parts = term.children().iter().map(|child| degree(child, variable));
    match term {
        Term::Symbol(Symbol::Variable(own)) | Term::Lagged(own, _) => usize::from(*own == variable),
        Term::Binary(Operator::Add | Operator::Subtract, _) | Term::Negate(_) => {
            parts.max().unwrap_or(0)
        }
        Term::Binary(Operator::Multiply | Operator::Divide, _) => parts.sum(),
        _ => 2 * parts.max().unwrap_or(0).min(1),
    }
}

/// The parameters of a product of parameters and one variable, in their order.
fn params_of_harvest(model: &Model, term: &Term) -> Option<Vec<usize>> {
    let mut params = Vec::new();
    let mut variables = 0;
    let mut pending = vec![term];
    while let Some(factor) = pending.pop() {
        match factor {
            Term::Binary(Operator::Multiply, pair) => pending.extend(pair.iter().rev()),
            Term::Symbol(Symbol::Param(param)) => params.push(*param),
            Term::Symbol(Symbol::Variable(variable)) if *variable < model.dimension() => {
                variables += 1
            }
            Term::Number(_) => {}
            _ => return None,
        }
    }
    (variables == 1).then_some(params)
}
