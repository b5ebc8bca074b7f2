//! The model's equations, typeset with fractions, powers and cases.
//!
//! `lines` chooses what to show, `typesetter` turns each term into boxes, and `block` places the
//! boxes. That is done once for each model, and this file paints the result in each frame.

mod block;
mod lines;
mod typesetter;

use std::sync::Arc;

use egui::{Align2, ScrollArea, Ui, Vec2, vec2};

use self::block::{Block, Piece};
use crate::app::widgets::theme;
use crate::solve::System;

/// A line that is too wide shrinks to this share of its size at most, and then scrolls.
const SMALLEST_SCALE: f32 = 0.68;

#[derive(Default)]
pub struct Equations {
    /// The system that the lines were made from.
    system: Option<Arc<System>>,
    lines: Vec<Block>,
}

impl Equations {
    /// The equations scroll if they are taller than `tallest`.
    pub fn show(&mut self, ui: &mut Ui, system: &Arc<System>, tallest: Option<f32>) {
        let is_known = self
            .system
            .as_ref()
            .is_some_and(|known| Arc::ptr_eq(known, system));
        if !is_known {
            self.lines = lines::of_model(ui, &system.model);
            self.system = Some(system.clone());
        }

        let width = ui.available_width() - 12.0;
        ScrollArea::new([true, tallest.is_some()])
            .id_salt("equations")
            .max_height(tallest.unwrap_or(f32::INFINITY))
            .min_scrolled_height(tallest.unwrap_or(0.0))
            .auto_shrink([false, true])
            .show(ui, |ui| {
                for line in &self.lines {
                    show_line(ui, line, width);
                }
            });
    }
}

fn show_line(ui: &mut Ui, line: &Block, width: f32) {
    let scale = (width / line.width).clamp(SMALLEST_SCALE, 1.0);
    let (_, rect) = ui.allocate_space(vec2(line.width, line.height()) * scale);
    let position = |offset: Vec2| rect.min + (offset + vec2(0.0, line.above)) * scale;

    let painter = ui.painter();
    for (offset, piece) in &line.pieces {
        match piece {
            Piece::Text {
                text,
                size,
                is_italic,
                ink,
            } => {
                let to_a_quarter_point = (size * scale * 4.0).round() / 4.0;
                let font = theme::math(to_a_quarter_point, *is_italic);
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
