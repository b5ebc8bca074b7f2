//! A view's options as plain data, so that the window can show them without knowing the view.

use crate::language::{Model, Quantity};

/// One option of a view, for the window to show and to change in place.
pub enum Control<'a> {
    Choice {
        label: &'static str,
        chosen: &'a mut String,
        /// What an empty `chosen` stands for.
        usual: String,
        names: Vec<String>,
    },
    Formula {
        label: &'static str,
        text: &'a mut String,
        /// What an empty text stands for.
        usual: String,
        /// What is wrong with the text.
        fault: Option<String>,
    },
    /// From 1 to `most`.
    Count {
        label: &'static str,
        value: &'a mut usize,
        most: usize,
    },
    Radio {
        names: Vec<&'static str>,
        chosen: &'a mut usize,
    },
}

/// Each method puts one option to the user, and changes the setting if the user does.
pub struct Form<'a> {
    pub model: &'a Model,
    variable: &'a mut String,
    /// Returns whether the user has set the option.
    show: &'a mut dyn FnMut(Control) -> bool,
    is_axis_new: [bool; 2],
    is_scale_new: [bool; 2],
}

impl<'a> Form<'a> {
    pub(super) fn new(
        model: &'a Model,
        variable: &'a mut String,
        show: &'a mut dyn FnMut(Control) -> bool,
    ) -> Self {
        Self {
            model,
            variable,
            show,
            is_axis_new: [false; 2],
            is_scale_new: [false; 2],
        }
    }

    /// Whether a name has been chosen, so that the axes now mean something else.
    pub fn has_new_axes(&self) -> bool {
        self.is_axis_new.contains(&true)
    }

    pub fn is_axis_new(&self, axis: usize) -> bool {
        self.is_axis_new[axis]
    }

    /// Says that an axis now shows something else, so that its range no longer applies.
    pub fn renew_axis(&mut self, axis: usize) {
        self.is_axis_new[axis] = true;
    }

    pub fn is_scale_new(&self, axis: usize) -> bool {
        self.is_scale_new[axis]
    }

    /// Like [`Self::renew_axis`], for something so different that a log scale no longer applies.
    pub fn rescale_axis(&mut self, axis: usize) {
        self.renew_axis(axis);
        self.is_scale_new[axis] = true;
    }

    pub fn param(&mut self, label: &'static str, chosen: &mut String) {
        let params = &self.model.quantities[..self.model.param_count];
        self.choice(label, chosen, "", &names_of(params));
    }

    /// A parameter or a start.
    pub fn quantity(&mut self, label: &'static str, chosen: &mut String) {
        self.choice(label, chosen, "", &names_of(&self.model.quantities));
    }

    /// What an axis of the state space shows.
    pub fn axis(&mut self, label: &'static str, axis: usize, chosen: &mut String, names: &[&str]) {
        let model = self.model;
        let usual = match model.axes.get(axis) {
            Some(name) => name,
            None => model.columns(false).get(axis).copied().unwrap_or(""),
        };
        self.choice(label, chosen, usual, names);
    }

    /// For a view of one variable: which one, if the model has several.
    pub fn variable(&mut self) {
        let names = names_of(self.model.variables());
        if names.len() > 1 {
            let mut chosen = self.variable.clone();
            self.choice("Variable", &mut chosen, names[0], &names);
            *self.variable = chosen;
        }
    }

    pub fn formula(&mut self, label: &'static str, text: &mut String) {
        self.checked_formula(label, text, "", None);
    }

    /// Returns whether the user has changed the text.
    pub fn checked_formula(
        &mut self,
        label: &'static str,
        text: &mut String,
        usual: &str,
        fault: Option<String>,
    ) -> bool {
        let before = text.clone();
        (self.show)(Control::Formula {
            label,
            text,
            usual: usual.to_owned(),
            fault,
        });
        *text != before
    }

    pub fn count(&mut self, label: &'static str, value: &mut usize, most: usize) {
        (self.show)(Control::Count { label, value, most });
    }

    /// Returns whether the user has changed the value.
    pub fn radio<T: Copy + PartialEq>(
        &mut self,
        value: &mut T,
        options: &[(T, &'static str)],
    ) -> bool {
        let names = options.iter().map(|&(_, name)| name).collect();
        let present = options.iter().position(|(option, _)| option == value);
        let before = present.unwrap_or(0);
        let mut chosen = before;
        (self.show)(Control::Radio {
            names,
            chosen: &mut chosen,
        });
        if chosen != before {
            *value = options[chosen].0;
        }
        chosen != before
    }

    fn choice(&mut self, label: &'static str, chosen: &mut String, usual: &str, names: &[&str]) {
        let is_set = (self.show)(Control::Choice {
            label,
            chosen,
            usual: usual.to_owned(),
            names: names.iter().map(|&name| name.to_owned()).collect(),
        });
        if is_set {
            self.is_axis_new = [true; 2];
        }
    }
}

fn names_of(quantities: &[Quantity]) -> Vec<&str> {
    quantities.iter().map(|each| each.name.as_str()).collect()
}
