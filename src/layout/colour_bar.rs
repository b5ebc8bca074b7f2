//! A figure's colour scale, as a bar with its ticks and its name to the right of the plot.

use std::sync::Arc;

use super::axes::{self, BORDER, LABELS_GAP};
use super::drawing::{Primitive, Rect};
use super::painter::{Anchor, Painter, TEXT};
use super::style::Style;
use super::text::LINE_HEIGHT;
use super::ticks::Tick;
use crate::figure::{ColourScale, Ink, Label, Raster};
use crate::format::typeset;

// In sizes of text.
const GAP: f32 = 0.8;
const THICKNESS: f32 = 0.8;

pub struct ColourBar<'a> {
    colours: &'a ColourScale,
    plot: Rect,
    style: Style,
    ticks: Vec<Tick>,
    name: Vec<String>,
}

impl<'a> ColourBar<'a> {
    pub fn beside(plot: Rect, colours: &'a ColourScale, style: Style) -> Self {
        let mut ticks = axes::ticks_along(1, colours.scale, false, plot.height(), style);
        if ticks.is_empty() {
            // All the values are the same.
            let value = colours.scale.low;
            ticks.push(Tick {
                value,
                label: typeset(value, 4),
            });
        }
        let name = axes::name_lines(&Label::from(&colours.name), plot.height(), style);
        Self {
            colours,
            plot,
            style,
            ticks,
            name,
        }
    }

    /// From the plot to the far side of the name.
    pub fn width(&self) -> f32 {
        self.name_offset() + self.name.len() as f32 * LINE_HEIGHT * self.style.text_size
    }

    fn name_offset(&self) -> f32 {
        let labels = axes::widest_label(&self.ticks, self.style);
        (GAP + THICKNESS + 1.5 * LABELS_GAP) * self.style.text_size + labels
    }

    pub fn paint(self, outside: &mut Painter) {
        let size = self.style.text_size;
        let plot = self.plot;
        let scale = self.colours.scale;
        let bar = Rect::at(
            [plot.right + GAP * size, plot.top],
            [THICKNESS * size, plot.height()],
        );
        let pixels: Vec<_> = (0..=u8::MAX)
            .map(|level| (Ink::Heat(level), u8::MAX))
            .collect();
        let raster = Raster {
            scales: [scale; 2],
            size: [1, pixels.len()],
            pixels,
        };
        outside.primitives.push(Primitive::Image {
            rect: bar,
            raster: Arc::new(raster),
            opacity: self.colours.opacity,
        });
        outside.outline(bar, BORDER);

        for tick in &self.ticks {
            // Where the scale has no width the share is NaN, and this makes it zero.
            let share = (scale.share(tick.value) as f32).max(0.0);
            let y = bar.bottom - share * bar.height();
            outside.line(vec![[bar.right, y], [bar.right + 0.3 * size, y]], BORDER);
            let at = [bar.right + LABELS_GAP * size, y];
            outside.text(
                at,
                Anchor::Start,
                self.style.small_text_size(),
                TEXT,
                tick.label.clone(),
            );
        }
        axes::paint_turned(outside, plot.right + self.name_offset(), plot, self.name);
    }
}
