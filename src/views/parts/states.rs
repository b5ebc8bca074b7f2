//! Which variables a view of the state space shows, and what it says of the others.

use crate::analyze::totals::Slice;
use crate::figure::words;
use crate::format::listed;
use crate::language::Model;
use crate::views::sheet::Sheet;

/// The columns that the names stand for, or else the model's own axes, or else the first ones.
pub fn columns<const N: usize>(model: &Model, names: [&str; N]) -> [usize; N] {
    std::array::from_fn(|axis| {
        let declared = || model.column(model.axes.get(axis)?);
        model.column(names[axis]).or_else(declared).unwrap_or(axis)
    })
}

/// How many variables and `show`s an orbit records.
pub fn column_count(model: &Model) -> usize {
    model.dimension() + model.shows.len()
}

/// Says what becomes of the variables that are no axes. `if_held` is for those that no total ties
/// to the axes.
pub fn remark_on_others(sheet: &mut Sheet, slice: &Slice, if_held: &str) {
    let model = sheet.model();
    let followers: Vec<String> = slice
        .followers(&vec![0.0; slice.axes.len()])
        .map(|(variable, _)| model.variable_name(variable).to_owned())
        .collect();
    if !followers.is_empty() {
        let is_one = followers.len() == 1;
        let verb = if is_one { "follows" } else { "follow" };
        let totals = words::totals(&sheet.context.totals, sheet.problem());
        sheet.remark(format!("{} {verb} from {totals}.", listed(&followers)));
    }

    if !slice.is_whole {
        sheet.remark(if_held);
    }
}
