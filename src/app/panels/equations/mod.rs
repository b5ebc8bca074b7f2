//! The model's equations, typeset with fractions, powers and cases.
//!
//! `lines` chooses what to show, `typesetter` turns each term into boxes, `block` places the boxes,
//! and `wrapping` breaks what is too wide into rows. That is done once for each model and width,
//! and this file paints the result in each frame.

mod block;
mod lines;
#[cfg(test)]
mod tests;
mod typesetter;
mod wrapping;

use std::sync::Arc;

use egui::{Align2, ScrollArea, Ui, Vec2, vec2};

use self::block::{Block, Piece};
use crate::app::widgets::theme;
use crate::solve::System;

/// Left free for the scroll bar.
const BAR_WIDTH: f32 = 10.0;
/// Wider than the gap between the rows of one line.
const LINE_GAP: f32 = 7.0;

#[derive(Default)]
pub struct Equations {
    /// The system that the lines were made from.
    system: Option<Arc<System>>,
    width: f32,
    lines: Vec<Block>,
}

impl Equations {
    /// The equations scroll if they are taller than `tallest`.
    pub fn show(&mut self, ui: &mut Ui, system: &Arc<System>, tallest: Option<f32>) {
        let is_known = self
            .system
            .as_ref()
            .is_some_and(|known| Arc::ptr_eq(known, system));
        let width = (ui.available_width() - BAR_WIDTH).floor();
        if !is_known || width != self.width {
            self.lines = lines::of_model(ui, &system.model, width);
            self.width = width;
            self.system = Some(system.clone());
        }

        // Only a name that is wider than the column makes them scroll sideways.
        ScrollArea::new([true, tallest.is_some()])
            .id_salt("equations")
            .max_height(tallest.unwrap_or(f32::INFINITY))
            .min_scrolled_height(tallest.unwrap_or(0.0))
            .auto_shrink([false, true])
            .show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = LINE_GAP;
                for line in &self.lines {
                    show_line(ui, line);
                }
            });
    }
}

fn show_line(ui: &mut Ui, line: &Block) {
    let (_, rect) = ui.allocate_space(vec2(line.width, line.height()));
    let position = |offset: Vec2| rect.min + offset + vec2(0.0, line.above);
    let in_sight = ui.clip_rect().y_range().expand(typesetter::SIZE);

    let painter = ui.painter();
    for (offset, piece) in &line.pieces {
        match piece {
            Piece::Text {
                text,
                size,
                is_italic,
                ink,
            } => {
                if !in_sight.contains(position(*offset).y) {
                    continue;
                }
                let font = theme::math(*size, *is_italic);
                let colour = theme::ink(ui, *ink);
                painter.text(position(*offset), Align2::LEFT_CENTER, text, font, colour);
            }
            Piece::Stroke(points) => {
                let points = points.iter().map(|&point| position(*offset + point));
                painter.line(points.collect(), (1.0, ui.visuals().text_color()));
            }
        }
    }
}
