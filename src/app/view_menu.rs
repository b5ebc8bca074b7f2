//! The menu of one view: what it shows, its axes, and where it can be sent.

use egui::Ui;

use super::exports::Content;
use super::{App, widgets};
use crate::analyze::sweep::Measure;
use crate::figure::{Figure, glossary};
use crate::format::rounded;
use crate::language::Model;
use crate::limits;
use crate::scene::{Colouring, Plot, View};

impl App {
    /// The views that suit the model, with its leading parameters filled in.
    pub(super) fn possible_views(&self) -> Vec<View> {
        let (scene, problem) = (&self.session.scene, &self.session.problem);
        let model = problem.model();
        let featured = scene
            .featured
            .iter()
            .filter_map(|name| model.quantity(name))
            .filter(|&quantity| quantity < model.param_count);
        let mut order: Vec<usize> = featured.collect();
        order.extend(
            (0..model.param_count.min(8))
                .filter(|quantity| !order.contains(quantity))
                .collect::<Vec<_>>(),
        );
        let param = |rank: usize| {
            order.get(rank).map_or("?".to_owned(), |&quantity| {
                problem.name(quantity).to_owned()
            })
        };
        let range = scene.full_scale(problem, model.param_count);
        let plane = match &model.seasonal[..] {
            [(x, _), (y, _), ..] if model.dimension() == 1 => Plot::Phase {
                x: x.clone(),
                y: y.clone(),
            },
            _ => Plot::phase(),
        };
        let sweeps = [
            Measure::Orbit,
            Measure::Amplitude,
            Measure::Period,
            Measure::Lyapunov,
        ]
        .map(|measure| Plot::Sweep {
            param: param(0),
            measure,
            until: None,
        });
        let plots = [
            Plot::Time,
            plane,
            Plot::space(),
            Plot::Line,
            Plot::Growth,
            Plot::Delay { lag: String::new() },
            Plot::Cobweb { iterate: 1 },
            Plot::Return,
            Plot::Seasons { count: 6 },
            Plot::Spectrum,
            Plot::Roots,
        ];
        let further = [
            Plot::Branches { param: param(0) },
            Plot::Explosion {
                param: param(0),
                amplitude: 0.6,
            },
            Plot::Parameters {
                x: param(1),
                y: param(0),
                colouring: Colouring::Regime,
            },
            Plot::Escape {
                condition: format!("{} > {}", model.variable_name(0), rounded(range.at(0.5), 2)),
            },
        ];
        let neutral = model.has_lags.then(|| Plot::Neutral {
            control: param(0),
            x: param(2),
            y: param(1),
        });
        plots
            .into_iter()
            .chain(sweeps)
            .chain(further)
            .chain(neutral)
            .map(View::from)
            .filter(|view| view.suits(model))
            .collect()
    }

    /// Buttons that add a view, or put one in place of another.
    pub(super) fn offer_views(&mut self, ui: &mut Ui, replaced: Option<usize>) {
        for view in self.possible_views() {
            let views = &mut self.session.scene.views;
            let button = ui.add_enabled(
                replaced.is_some() || views.len() < limits::VIEWS,
                egui::Button::new(view.plot.name()),
            );
            glossary::explain(view.plot.name())
                .into_iter()
                .for_each(|meaning| _ = button.clone().on_hover_text(meaning));
            if button.clicked() {
                match replaced {
                    Some(index) => views[index] = view,
                    None => views.push(view),
                }
                self.plots.enlarged.take_if(|_| replaced.is_none());
                egui::Popup::close_all(ui.ctx());
            }
        }
    }

    pub(super) fn view_options(&mut self, ui: &mut Ui, index: usize, figure: &Figure) {
        let model = self.session.problem.system.model.clone();
        let view = &mut self.session.scene.views[index];
        if subject_options(ui, view, &model) {
            (view.x.range, view.y.range) = (None, None);
        }
        for (axis, name) in ["Horizontal", "Vertical"]
            .into_iter()
            .enumerate()
            .filter(|_| figure.has_axes)
        {
            let ((mut low, mut high), mut log) =
                (figure.scales[axis].range(), figure.scales[axis].log);
            let digits =
                ((low.abs().max(high.abs()) / (high - low)).log10().max(0.0) as usize + 4).min(17);
            (low, high) = (
                crate::format::round_to(low, digits),
                crate::format::round_to(high, digits),
            );
            ui.horizontal(|ui| {
                ui.add_sized([68.0, 18.0], egui::Label::new(name));
                let is_typed =
                    widgets::number(ui, &format!("{name} axis from"), &mut low, f64::is_finite)
                        | widgets::number(
                            ui,
                            &format!("{name} axis to"),
                            &mut high,
                            f64::is_finite,
                        );
                if is_typed && low < high && (high - low).is_normal() {
                    view.axis_mut(axis).range = Some((low, high));
                }
                if widgets::named(
                    ui.checkbox(&mut log, "log"),
                    egui::Role::CheckBox,
                    &format!("{name} log scale"),
                )
                .changed()
                {
                    *view.axis_mut(axis) = crate::scene::Axis {
                        range: None,
                        log: Some(log),
                    };
                }
            });
        }
        ui.separator();
        ui.menu_button("Layers", |ui| {
            for layer in figure.layers.iter().take(40) {
                if ui
                    .checkbox(&mut layer.is_shown.clone(), &layer.name)
                    .changed()
                {
                    view.layers.insert(layer.name.clone(), !layer.is_shown);
                }
            }
        });
        ui.menu_button("Show instead", |ui| self.offer_views(ui, Some(index)));
        ui.menu_button("Add a view", |ui| self.offer_views(ui, None));
        ui.separator();
        let has_others = self.session.scene.views.len() > 1;
        let items = [
            ("Fit the axes", true),
            ("Reset the axes", true),
            ("Copy as a picture", true),
            ("Export this view…", true),
            ("Save its numbers as CSV…", true),
            ("Make it the first view", index > 0),
            ("Remove this view", has_others),
        ];
        let Some(chosen) = items
            .map(|(name, is_enabled)| {
                ui.add_enabled(is_enabled, egui::Button::new(name))
                    .clicked()
            })
            .iter()
            .position(|&is_clicked| is_clicked)
        else {
            return;
        };
        let views = &mut self.session.scene.views;
        match chosen {
            0 => self.fit(index, figure),
            1 => {
                let first = self
                    .session
                    .baseline
                    .views
                    .iter()
                    .find(|first| first.plot == views[index].plot);
                (views[index].x, views[index].y) =
                    first.map_or(Default::default(), |first| (first.x, first.y));
            }
            2 => self.copy_view(index),
            3 => self.open_export(Some(index)),
            4 => self.ask_where_to_export(Content::Numbers(index)),
            5 => views[..=index].rotate_right(1),
            _ => _ = views.remove(index),
        }
        ui.close();
    }
}

/// True if the axes now mean something else.
fn subject_options(ui: &mut Ui, view: &mut View, model: &Model) -> bool {
    let quantities: Vec<&str> = model
        .quantities
        .iter()
        .map(|quantity| quantity.name.as_str())
        .collect();
    let (params, variables) = quantities.split_at(model.param_count);
    let columns = model.columns(false);
    let usual = |axis: usize| {
        model
            .axes
            .get(axis)
            .map_or(columns.get(axis).copied().unwrap_or(""), String::as_str)
    };
    let count = |ui: &mut Ui, label: &str, value: &mut usize, most: usize| {
        _ = ui.add(egui::Slider::new(value, 1..=most).text(label))
    };
    let formula = |ui: &mut Ui, label: &str, text: &mut String| {
        ui.horizontal(|ui| {
            ui.label(label);
            widgets::field(ui, label, text, 160.0)
                .into_iter()
                .for_each(|typed| *text = typed);
        });
    };
    let mut has_changed = false;
    match &mut view.plot {
        Plot::Phase { x, y } => {
            let names = if model.seasonal_column(x).is_some() {
                model.columns(true)[..model.seasonal.len()].to_vec()
            } else {
                columns.clone()
            };
            has_changed =
                choice(ui, "Across", x, usual(0), &names) | choice(ui, "Up", y, usual(1), &names);
        }
        Plot::Space { axes, .. } => {
            let mut chosen: Vec<String> = (0..3)
                .map(|axis| axes.get(axis).cloned().unwrap_or_default())
                .collect();
            has_changed = ["Across", "Back", "Up"]
                .into_iter()
                .enumerate()
                .filter(|&(axis, label)| {
                    choice(ui, label, &mut chosen[axis], usual(axis), &columns)
                })
                .count()
                > 0;
            *axes = if has_changed { chosen } else { axes.clone() };
        }
        Plot::Delay { lag } => formula(ui, "Lag", lag),
        Plot::Escape { condition } => formula(ui, "Condition", condition),
        Plot::Cobweb { iterate } => count(ui, "steps at a time", iterate, 12),
        Plot::Seasons { count: seasons } => count(ui, "generations", seasons, 40),
        Plot::Sweep { param, .. } => has_changed = choice(ui, "Parameter", param, "", &quantities),
        Plot::Branches { param } | Plot::Explosion { param, .. } => {
            has_changed = choice(ui, "Parameter", param, "", params)
        }
        Plot::Parameters { x, y, colouring } => {
            has_changed = choice(ui, "Across", x, "", params) | choice(ui, "Up", y, "", params);
            ui.horizontal(|ui| {
                [
                    (Colouring::Regime, "Regime"),
                    (Colouring::Period, "Period"),
                    (Colouring::Exponent, "Exponent"),
                ]
                .map(|(value, name)| ui.radio_value(colouring, value, name))
            });
        }
        Plot::Neutral { control, x, y } | Plot::Modes { control, x, y, .. } => {
            has_changed = choice(ui, "Control", control, "", params)
                | choice(ui, "Across", x, "", params)
                | choice(ui, "Up", y, "", params);
        }
        Plot::Time | Plot::Line | Plot::Growth | Plot::Spectrum | Plot::Roots | Plot::Return => {}
    }
    let shows_one = !matches!(
        view.plot,
        Plot::Time
            | Plot::Phase { .. }
            | Plot::Space { .. }
            | Plot::Roots
            | Plot::Seasons { .. }
            | Plot::Explosion { .. }
            | Plot::Parameters { .. }
            | Plot::Neutral { .. }
            | Plot::Modes { .. }
    );
    has_changed
        | (shows_one
            && variables.len() > 1
            && choice(ui, "Variable", &mut view.variable, variables[0], variables))
}

/// Picks one of `names`. An empty choice stands for `usual`.
fn choice(ui: &mut Ui, label: &str, chosen: &mut String, usual: &str, names: &[&str]) -> bool {
    let current = if chosen.is_empty() {
        usual.to_owned()
    } else {
        crate::language::canonical(chosen)
    };
    let clicked = widgets::choice(ui, label, &current, names);
    if let Some(index) = clicked {
        *chosen = names[index].to_owned();
    }
    clicked.is_some()
}
