//! Expressions that a view asks to have recorded along an orbit, as if the model had them as
//! `show`s.

use super::model::Definition;
use super::{Error, Kind, Model, Result, Symbol, Term, parse};

impl Model {
    /// Like [`Self::formula`], but it may use lagged values wherever a `show` may.
    pub fn observable(&self, text: &str) -> Result<Term> {
        let expr = parse::expression(text)?;
        let term = self.scope.resolve(text, &expr, &[])?;
        let needs = self.scope.needs(&term);
        needs.count_toward(&mut 0, &expr.span)?;
        if self.scope.has_timeless_lag(&term) {
            return Err(Error::LagWithoutTime.at(&expr.span));
        }
        if needs.lags && self.kind == Kind::Map {
            return Err(Error::LagInMap.at(&expr.span));
        }
        Ok(term)
    }

    /// The same model with these terms as its only `show`s. They have no names.
    pub fn showing(&self, terms: &[Term]) -> Self {
        let mut model = self.clone();
        model.shows.clear();
        for term in terms {
            let needs = self.scope.needs(term);
            model.has_lags |= needs.lags;
            model.scope.definition_needs.push(needs);
            model.shows.push(model.definitions.len());
            model.definition_order.push(model.definitions.len());
            model.definitions.push(Definition {
                name: String::new(),
                written: String::new(),
                meaning: String::new(),
                arguments: None,
                body: term.clone(),
            });
        }
        model
    }

    /// Whether a term depends on `t`, other than to say when a lag looks.
    pub fn depends_on_time(&self, term: &Term) -> bool {
        self.scope.needs(term).time
    }

    /// The `init` variables that a term depends on, through any definitions, in their order.
    pub fn variables_of(&self, term: &Term) -> Vec<usize> {
        let mut is_used = vec![false; self.dimension()];
        let mut is_seen = vec![false; self.definitions.len()];
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            pending.extend(term.children());
            if let Term::Symbol(Symbol::Variable(variable)) | Term::Lagged(variable, _) = *term
                && variable < is_used.len()
            {
                is_used[variable] = true;
            }
            if let Term::Symbol(Symbol::Definition(index)) | Term::Call(index, _) = *term
                && !is_seen[index]
            {
                is_seen[index] = true;
                pending.push(&self.definitions[index].body);
            }
        }
        (0..is_used.len()).filter(|&index| is_used[index]).collect()
    }
}
