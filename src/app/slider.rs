//! The slider of a parameter or a start: its name, exact value, track, magnifier and menu.

use egui::{Align, EventFilter, Key, Label, Layout, Response, RichText, Sense, Shape, Stroke, Ui, WidgetInfo, pos2};

use super::{App, theme, widgets};
use crate::analyze::Scale;
use crate::figure::{Ink, Landmark};
use crate::format::{exact, round_to, typeset};
use crate::scene::{Plot, View};

const KNOB: f32 = 7.0;
const FINE: f64 = 0.02;
const KEY_STEP: f64 = 0.01;

/// The value at a share of the scale, with no more digits than `resolution`, also a share, tells apart.
pub fn tidy(scale: Scale, share: f64, resolution: f64) -> f64 {
    let (value, step) = (scale.at(share), (scale.at(share + resolution) - scale.at(share)).abs());
    match value.abs().log10().floor() - step.log10().floor() {
        _ if share == 0.0 || share == 1.0 => value,
        digits @ 0.0..17.0 => round_to(value, digits as usize + 1),
        ..0.0 => 0.0,
        _ => value,
    }
}

pub struct Track<'a> {
    pub name: &'a str,
    pub scale: Scale,
    /// Shown at an end if it lies beyond it, and never changed by that.
    pub value: f64,
    pub landmarks: &'a [&'a Landmark],
    pub is_enabled: bool,
}

impl Track<'_> {
    /// Also returns the value that the user has asked for.
    pub fn show(&self, ui: &mut Ui, width: f32) -> (Response, Option<f64>) {
        let (_, rect) = ui.allocate_space(egui::vec2(width.max(4.0 * KNOB), 20.0));
        let mut response = ui.interact(rect, ui.make_persistent_id(("track", self.name)), if self.is_enabled { Sense::click_and_drag() } else { Sense::hover() });
        let (left, length) = (rect.left() + KNOB, rect.width() - 2.0 * KNOB);
        let x_of = |value: f64| left + length * self.scale.share(value).max(0.0).min(1.0) as f32;
        let ticks = || self.landmarks.iter().filter(|landmark| self.scale.contains(landmark.value));
        let nearest = |x: f32| ticks().filter(|landmark| (x_of(landmark.value) - x).abs() <= 4.0).min_by(|a, b| (x_of(a.value) - x).abs().total_cmp(&(x_of(b.value) - x).abs()));
        let clicked = response.interact_pointer_pos().filter(|_| response.clicked()).and_then(|at| nearest(at.x));
        let asked = clicked.map(|landmark| landmark.value).or_else(|| self.dragged(ui, &response, left, length)).or_else(|| self.stepped(ui, &response));
        let (y, knob) = (rect.center().y, x_of(asked.unwrap_or(self.value)));
        let accent = theme::ink(ui, if self.is_enabled { Ink::Accent } else { Ink::Muted });
        let (painter, paper) = (ui.painter(), ui.visuals().panel_fill);
        painter.line_segment([pos2(left, y), pos2(left + length, y)], (4.0, ui.visuals().widgets.active.bg_fill));
        painter.line_segment([pos2(left, y), pos2(knob, y)], (4.0, accent.gamma_multiply(0.55)));
        for landmark in ticks() {
            let x = x_of(landmark.value);
            painter.line_segment([pos2(x, y - 9.0), pos2(x, y + 9.0)], (1.5, theme::ink(ui, if landmark.kind.is_some() { Ink::Text } else { Ink::Cycle })));
        }
        match asked.unwrap_or(self.value) {
            value if self.scale.contains(value) => _ = painter.circle(pos2(knob, y), if response.hovered() || response.dragged() { KNOB } else { KNOB - 1.0 }, accent, (1.0, paper)),
            value => {
                let reach = if value > self.scale.high { KNOB } else { -KNOB };
                painter.add(Shape::convex_polygon(vec![pos2(knob + reach, y), pos2(knob - reach / 2.0, y + reach), pos2(knob - reach / 2.0, y - reach)], accent, Stroke::NONE));
            }
        }
        if response.has_focus() {
            painter.circle_stroke(pos2(knob, y), KNOB + 2.5, (1.2, accent));
        }
        response.widget_info(|| WidgetInfo::slider(self.is_enabled, self.value, self.name));
        if let Some(landmark) = response.hover_pos().filter(|_| !response.dragged()).and_then(|at| nearest(at.x)) {
            response = response.on_hover_text_at_pointer(format!("{}\nClick to go there.", landmark.text));
        }
        (response, asked.filter(|&value| value != self.value))
    }

    /// Grabbing the knob moves nothing until the pointer moves, so that a fine value survives a touch.
    fn dragged(&self, ui: &Ui, response: &Response, left: f32, length: f32) -> Option<f64> {
        let Some(pointer) = response.interact_pointer_pos() else {
            ui.data_mut(|data| data.remove::<(f64, f32)>(response.id));
            return None;
        };
        response.request_focus();
        let (pixel, own) = (1.0 / f64::from(length), self.scale.share(self.value).max(0.0).min(1.0));
        let gain = if ui.input(|input| input.modifiers.shift) { FINE } else { 1.0 };
        let origin = ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer).x;
        let pressed = f64::from(origin - left) * pixel;
        let is_grabbed = gain < 1.0 || (pressed - own).abs() <= f64::from(KNOB) * pixel;
        let held: Option<(f64, f32)> = ui.data(|data| data.get_temp(response.id));
        let (before, x) = held.unwrap_or((if is_grabbed { own } else { pressed }, origin));
        let share = before + f64::from(pointer.x - x) * pixel * gain;
        ui.data_mut(|data| data.insert_temp(response.id, (share, pointer.x)));
        (pointer.x != x || (held.is_none() && !is_grabbed)).then(|| tidy(self.scale, share.clamp(0.0, 1.0), pixel * gain))
    }

    fn stepped(&self, ui: &Ui, response: &Response) -> Option<f64> {
        use egui::accesskit::Action;
        let mut steps = ui.input(|input| input.num_accesskit_action_requests(response.id, Action::Increment) as f64 - input.num_accesskit_action_requests(response.id, Action::Decrement) as f64);
        if response.has_focus() {
            ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, EventFilter { horizontal_arrows: true, ..Default::default() }));
            steps += ui.input(|input| input.num_presses(Key::ArrowRight) as f64 - input.num_presses(Key::ArrowLeft) as f64);
        }
        let (size, own) = (KEY_STEP * if ui.input(|input| input.modifiers.shift) { 0.1 } else { 1.0 }, self.scale.share(self.value));
        (steps != 0.0).then(|| tidy(self.scale, (own + steps * size).max(0.0).min(1.0), size / 10.0))
    }
}

impl App {
    pub(super) fn slider(&mut self, ui: &mut Ui, quantity: usize) {
        let problem = self.session.problem.clone();
        let (declared, value) = (&problem.model().quantities[quantity], problem.values()[quantity]);
        let (name, scale) = (declared.name.as_str(), self.session.scene.scale(&problem, quantity));
        let fault_id = ui.make_persistent_id(("fault", name));
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let shown = self.session.scene.ties.get(name).map_or_else(|| exact(value), |tie| format!("= {tie}"));
                let width = (8.3 * shown.chars().count() as f32).clamp(62.0, 170.0);
                if let Some(typed) = widgets::field(ui, &format!("Value of {name}"), &shown, width) {
                    let fault = self.session.scene.assign(&problem.system, name, typed.trim().trim_start_matches('=')).err();
                    ui.data_mut(|data| data.insert_temp(fault_id, fault));
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    let ink = quantity.checked_sub(problem.model().param_count).map_or(Ink::Text, Ink::Series);
                    ui.add(Label::new(RichText::new(name).font(theme::math(15.0, true)).color(theme::ink(ui, ink))).truncate());
                    ui.add(Label::new(RichText::new(&declared.meaning).size(11.5).weak()).truncate());
                });
            });
        });
        let depth = self.session.scene.sliders.get(name).map_or(0, |slider| slider.magnified.len());
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.spacing_mut().item_spacing.x = 0.0;
                self.slider_buttons(ui, quantity, depth);
                let picture = self.live.picture.clone();
                let landmarks: Vec<_> = picture.landmarks.iter().filter(|landmark| landmark.quantity == quantity && self.live.is_of_this_model()).collect();
                let (response, asked) = Track { name, scale, value, landmarks: &landmarks, is_enabled: !problem.is_tied(quantity) }.show(ui, ui.available_width() - 4.0);
                self.live.is_dragging |= response.is_pointer_button_down_on();
                if let Some(value) = asked {
                    self.playback.sweep.take_if(|(sweeping, _)| sweeping == name);
                    self.session.set(quantity, value);
                    ui.data_mut(|data| data.remove::<Option<String>>(fault_id));
                    if response.interact_pointer_pos().is_none() {
                        self.session.continues(self.now());
                    }
                }
                if problem.is_tied(quantity) {
                    response.on_hover_text(format!("Tied, and now {}. Type a number to free it.", exact(value)));
                }
            });
        });
        if depth > 0 {
            let digits = ((scale.high.abs().max(scale.low.abs()) / (scale.high - scale.low)).log10().max(0.0) as usize + 3).min(16);
            ui.label(RichText::new(format!("magnified: {} to {}", typeset(scale.low, digits), typeset(scale.high, digits))).small().weak());
        }
        ui.data(|data| data.get_temp::<Option<String>>(fault_id)).flatten().into_iter().for_each(|fault| widgets::error(ui, &fault));
        ui.spacing_mut().item_spacing.y = 5.0;
        self.explosion_controls(ui, quantity);
        ui.add_space(3.0);
    }

    fn slider_buttons(&mut self, ui: &mut Ui, quantity: usize, depth: usize) {
        let name = self.session.problem.name(quantity).to_owned();
        let more = widgets::icon(ui, true, "⋯", &format!("More for {name}"));
        egui::Popup::menu(&more).close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside).show(|ui| self.slider_menu(ui, quantity));
        let session = &mut self.session;
        if widgets::icon(ui, !session.is_at_baseline(&name), "↺", &format!("Reset {name}")).clicked() {
            session.reset(&name);
        }
        if widgets::icon(ui, depth > 0, "⊖", &format!("Widen the range of {name}")).clicked() {
            session.scene.sliders.entry(name.clone()).or_default().magnified.pop();
        }
        let narrower = session.scene.magnified(&session.problem, quantity);
        if widgets::icon(ui, narrower.is_some(), "⊕", &format!("Magnify {name} tenfold")).clicked() {
            session.scene.sliders.entry(name).or_default().magnified.extend(narrower);
        }
    }

    fn slider_menu(&mut self, ui: &mut Ui, quantity: usize) {
        let problem = self.session.problem.clone();
        let (name, scene) = (problem.name(quantity).to_owned(), &mut self.session.scene);
        let Scale { mut low, mut high, mut log } = scene.full_scale(&problem, quantity);
        let (least, most) = (low, high);
        let has_new_range = ui.horizontal(|ui| {
            ui.label("Range");
            widgets::number(ui, "Lower end", &mut low, |low| (most - low).is_normal() && low < most) | widgets::number(ui, "Upper end", &mut high, |high| (high - least).is_normal() && high > least)
        });
        let scale_box = ui.add_enabled(low > 0.0, egui::Checkbox::new(&mut log, "Logarithmic scale")).on_disabled_hover_text("The range must lie above zero");
        if has_new_range.inner || scale_box.changed() {
            scene.sliders.insert(name.clone(), crate::scene::Slider { range: Some((low, high)), log: Some(log), magnified: Vec::new() });
        }
        let mut is_featured = scene.featured.contains(&name);
        if ui.checkbox(&mut is_featured, "Show in lessons and presentations").changed() {
            scene.featured.retain(|featured| *featured != name);
            scene.featured.extend(is_featured.then(|| name.clone()));
        }
        ui.separator();
        let phase = scene.scale(&problem, quantity).share(problem.values()[quantity]).max(0.0).min(1.0);
        if ui.button("Sweep by itself").clicked() {
            self.playback.sweep = Some((name.clone(), phase));
            ui.close();
        }
        if problem.model().is_plain_flow() && problem.model().dimension() == 2 && quantity < problem.model().param_count && ui.button("Find the explosion").clicked() {
            self.find_explosion(quantity);
            ui.close();
        }
        ui.label(RichText::new("To tie it, type an expression of other\nparameters as its value.").small().weak());
    }

    fn explosion_controls(&mut self, ui: &mut Ui, quantity: usize) {
        let problem = self.session.problem.clone();
        let (model, name) = (problem.model(), problem.name(quantity));
        let amplitude = self.session.scene.views.iter_mut().find_map(|view| match &mut view.plot {
            Plot::Explosion { param, amplitude } if model.quantity(param) == Some(quantity) => Some(amplitude),
            _ => None,
        });
        if let Some(amplitude) = amplitude {
            ui.label(RichText::new(format!("Along the family: amplitude {:.0} %", 100.0 * *amplitude)).size(11.5).weak());
            let (_, asked) = Track { name: "Amplitude along the family", scale: Scale::linear((0.0, 1.0)), value: *amplitude, landmarks: &[], is_enabled: true }.show(ui, ui.available_width());
            *amplitude = asked.unwrap_or(*amplitude);
        }
        // The other parameters have it in their menus.
        let is_leading = self.session.scene.featured.first().map_or(quantity == 0, |first| first == name);
        let is_slow_fast = model.is_plain_flow() && model.dimension() == 2 && !model.fast.is_empty() && quantity < model.param_count;
        if is_slow_fast && is_leading && !self.is_presenting && ui.add(egui::Button::new(RichText::new(format!("Find the explosion in {name}")).size(11.5))).clicked() {
            self.find_explosion(quantity);
        }
    }

    fn find_explosion(&mut self, quantity: usize) {
        let (param, views) = (self.session.problem.name(quantity).to_owned(), &mut self.session.scene.views);
        let view = View::from(Plot::Explosion { param, amplitude: 0.6 });
        match views.iter().position(|view| matches!(view.plot, Plot::Explosion { .. })) {
            Some(index) => views[index] = view,
            None => views.insert(views.len().min(1), view),
        }
        views.truncate(crate::limits::VIEWS);
        (self.seeks_explosion, self.plots.enlarged) = (Some(quantity), None);
    }

    /// Moves the slider to the explosion, and magnifies it by stages so that it can be widened again.
    pub(super) fn magnify_found_explosion(&mut self) {
        let Some(quantity) = self.seeks_explosion.filter(|_| self.live.is_current()) else { return };
        let Some((_, [value, low, high])) = self.live.picture.explosion.filter(|(found, _)| *found == quantity) else {
            self.seeks_explosion.take_if(|_| self.live.is_complete());
            return;
        };
        self.seeks_explosion = None;
        let session = &mut self.session;
        let name = session.problem.name(quantity).to_owned();
        session.set(quantity, value);
        session.sync();
        session.scene.sliders.entry(name.clone()).or_default().magnified.clear();
        while let Some(range) = session.scene.magnified(&session.problem, quantity).filter(|range| range.1 - range.0 > (0.05 * (high - low)).max(1e-10 * value.abs())) {
            session.scene.sliders.entry(name.clone()).or_default().magnified.push(range);
        }
    }
}
