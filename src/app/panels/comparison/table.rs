//! A row for each snapshot, with the values that differ and where its orbit ends. The lines of the
//! models follow, if those differ.

use egui::text::LayoutJob;
use egui::{
    Align, CollapsingHeader, FontSelection, Grid, Popup, PopupCloseBehavior, RadioButton, RichText,
    Role, Sense, Shape, TextWrapMode, Ui, vec2,
};

use super::is_changeable;
use crate::app::actions::Actions;
use crate::app::document::{Change, ComparisonChange};
use crate::app::state::State;
use crate::app::widgets::{self, theme};
use crate::figure::{Dash, Pen};
use crate::picture::{Differences, Row};

/// Models of many variables may differ in more settings than anyone would read.
const MOST_COLUMNS: usize = 40;
const MOST_LINES: usize = 60;
/// With more differing lines than these in a model, they are folded away at first.
const MOST_LINES_UNFOLDED: usize = 6;
/// Numbers that begin alike for this many characters have those set faintly.
const LEAST_FAINT_CHARACTERS: usize = 4;
const SWATCH_WIDTH: f32 = 28.0;
const NAME_WIDTH: f32 = 280.0;

pub fn show(ui: &mut Ui, state: &State, differences: &Differences, actions: &mut Actions) {
    ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
    let columns = &differences.columns;
    let columns = &columns[..columns.len().min(MOST_COLUMNS)];
    let unlisted = differences.columns.len() - columns.len();
    let has_endings = differences.rows.iter().any(|row| row.ending.is_some());

    let grid = Grid::new("differences").spacing([18.0, 2.0]).striped(true);
    grid.min_col_width(0.0).show(ui, |ui| {
        widgets::footnote(ui, "Snapshot (● has the sliders)");
        for column in columns {
            let name = ui.label(RichText::new(&column.name).font(theme::bold(12.0)));
            if !column.meaning.is_empty() {
                name.on_hover_text(&column.meaning);
            }
        }
        if has_endings {
            widgets::footnote(ui, "In the long run");
        }
        ui.end_row();

        for (place, row) in differences.rows.iter().enumerate() {
            ui.horizontal(|ui| name(ui, state, row, place, actions));
            for column in columns {
                value(ui, &column.values, place);
            }
            if let Some(ending) = &row.ending {
                let text = RichText::new(&ending.text);
                let is_stale = ending.is_stale || state.live.is_stale();
                ui.label(if is_stale { text.weak() } else { text });
            }
            ui.end_row();
        }
    });

    if unlisted > 0 {
        widgets::footnote(ui, format!("{unlisted} more settings differ."));
    }
    if differences.have_other_models() {
        model_lines(ui, &differences.rows);
    }
}

fn name(ui: &mut Ui, state: &State, row: &Row, place: usize, actions: &mut Actions) {
    let scene = state.document.scene();
    let is_own = scene.comparison.as_ref().map(|it| it.place) == Some(place);
    let radio = ui.add_enabled(is_changeable(state), RadioButton::new(is_own, ""));
    let purpose = format!("Give the sliders to {}", row.name);
    let radio = widgets::named(radio, Role::RadioButton, &purpose).on_hover_text(&purpose);
    if radio.clicked() && !is_own {
        actions.push(Change::Comparison(ComparisonChange::Focus(place)));
    }
    if scene.views.iter().any(|view| view.facet.is_none()) {
        swatch(ui, row.pen);
    }
    ui.label(&row.name).on_hover_text(&row.title);
    if is_changeable(state)
        && let Some(name) = ask_for_name(ui, row)
    {
        actions.push(Change::Comparison(ComparisonChange::Rename(place, name)));
    }
}

/// A button that opens a field. Returns the name once it has been entered.
fn ask_for_name(ui: &mut Ui, row: &Row) -> Option<String> {
    let button = widgets::icon(ui, true, "✎", &format!("Rename {}", row.name));
    let id = button.id.with("typed");
    let popup = Popup::menu(&button).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    let shown = popup.show(|ui| {
        let mut typed: String = ui.data(|data| data.get_temp(id)).unwrap_or_default();
        if button.clicked() {
            typed.clone_from(&row.title);
        }
        ui.set_width(NAME_WIDTH);
        let field = widgets::line(ui, "Name of the snapshot", &mut typed);
        ui.data_mut(|data| data.insert_temp(id, typed.clone()));
        if widgets::is_entered(&field) {
            ui.close();
            return Some(typed);
        }
        if !field.has_focus() {
            field.request_focus();
            widgets::select_all(&field, &typed);
        }
        None
    });
    shown?.inner
}

fn swatch(ui: &mut Ui, pen: Pen) {
    let (rect, _) = ui.allocate_exact_size(vec2(SWATCH_WIDTH, 12.0), Sense::hover());
    let ends = [rect.left_center(), rect.right_center()];
    let stroke = (pen.width, theme::ink(ui, pen.ink));
    let strokes: &[f32] = match pen.dash {
        Dash::Solid => &[SWATCH_WIDTH],
        Dash::Dashed => &[6.0],
        Dash::Dotted => &[2.0],
        Dash::DotDashed => &[8.0, 2.0],
    };
    let gaps = vec![2.5; strokes.len()];
    let dashes = Shape::dashed_line_with_offset(&ends, stroke, strokes, &gaps, 0.0);
    ui.painter().extend(dashes);
}

/// The digits that all have in common are faint, so that the eye finds the twelfth decimal.
fn value(ui: &mut Ui, values: &[Option<String>], place: usize) {
    let Some(text) = &values[place] else {
        ui.weak("—");
        return;
    };
    let in_common = |other: &String| {
        let pairs = text.chars().zip(other.chars());
        let same = pairs.take_while(|(own, other)| own == other && own.is_ascii());
        same.count()
    };
    let common = values.iter().flatten().map(in_common).min().unwrap_or(0);
    let is_number = |text: &String| text.parse::<f64>().is_ok();
    let are_numbers = values.iter().all(|it| it.as_ref().is_some_and(is_number));
    if common < LEAST_FAINT_CHARACTERS || !are_numbers {
        ui.label(text);
        return;
    }

    let (same, rest) = text.split_at(common);
    let mut job = LayoutJob::default();
    let size = egui::TextStyle::Body.resolve(ui.style()).size;
    let rest = RichText::new(rest).font(theme::bold(size));
    for part in [RichText::new(same).weak(), rest.strong()] {
        part.append_to(&mut job, ui.style(), FontSelection::Default, Align::BOTTOM);
    }
    ui.label(job);
}

fn model_lines(ui: &mut Ui, rows: &[Row]) {
    let are_few = rows
        .iter()
        .all(|row| row.lines.len() <= MOST_LINES_UNFOLDED);
    let header = CollapsingHeader::new("Lines of the models that differ").default_open(are_few);
    header.show(ui, |ui| {
        ui.horizontal_top(|ui| {
            for row in rows {
                ui.vertical(|ui| {
                    ui.spacing_mut().item_spacing.y = 1.0;
                    ui.label(RichText::new(&row.name).font(theme::bold(12.0)));
                    for line in row.lines.iter().take(MOST_LINES) {
                        ui.label(RichText::new(line).monospace().size(11.5));
                    }
                    if row.lines.len() > MOST_LINES {
                        ui.weak("…");
                    }
                });
                ui.add_space(18.0);
            }
        });
    });
}
