//! The axes of a projection: their ticks and names, and the room that these take.
//!
//! Each ruler gets as many ticks as stand clear of one another along it. Text that would touch what
//! is already placed is moved or left out, so any angle of view can be read.

use super::drawing::{Pixel, Primitive, Rect, distance};
use super::frame::Frame;
use super::painter::{Anchor, MUTED, Painter, TEXT};
use super::style::Style;
use super::text::text_width;
use super::ticks::{Tick, ticks};
use crate::figure::{Figure, Ruler};

// Lengths are in sizes of the text.

const TICK_LENGTH: f32 = 0.35;
/// Between a tick and its label, and between any two texts.
const GAP: f32 = 0.3;
const NAME_GAP: f32 = 0.5;
/// Ticks are first tried this far apart, and then at other spacings.
const USUAL_SPACING: f32 = 3.2;
/// A shorter ruler is seen end on, and has nothing to show.
const LEAST_LENGTH: f32 = 1.2;
/// Below the box: a row of labels and a row of names, less what the corner leaves free.
const ROOM_BELOW: f32 = 2.6;
const ROOM_ABOVE: f32 = 0.6;

const MOST_TICKS: usize = 7;
/// A plot is at most this many times as long one way as the other, or the box would look flat.
const MOST_STRETCH: f32 = 1.45;
/// A name is tried at these shares of its ruler.
const NAME_PLACES: [f32; 5] = [0.5, 0.35, 0.65, 0.2, 0.8];

/// What the rulers' text leaves for the plot. It does not depend on the angles, so the box holds
/// still while it is turned.
pub fn within(rect: Rect, figure: &Figure, style: Style) -> Rect {
    let size = style.text_size;
    let widest_label = |ruler: &Ruler| {
        let ticks = ticks(ruler.scale, MOST_TICKS, false).into_iter();
        let widths = ticks.map(|tick| text_width(&tick.label, style.small_text_size()));
        widths.fold(0.0, f32::max)
    };
    let Some(widest) = figure.rulers.iter().map(widest_label).reduce(f32::max) else {
        return rect;
    };

    let left = rect.left + widest + (1.0 + TICK_LENGTH + 2.0 * GAP + NAME_GAP) * size;
    let right = rect.right - widest - GAP * size;
    let top = rect.top + ROOM_ABOVE * size;
    let bottom = rect.bottom - ROOM_BELOW * size;
    let room = [right - left, bottom - top].map(|side| side.max(1.0));
    let sides = [0, 1].map(|axis| room[axis].min(MOST_STRETCH * room[1 - axis]));
    centred([(left + right) / 2.0, (top + bottom) / 2.0], sides)
}

/// `bounds` is the rectangle that was given to [`within`]. Returns an author's labels that found no
/// room.
pub fn paint(outside: &mut Painter, figure: &Figure, frame: Frame, bounds: Rect) -> Vec<String> {
    let size = outside.style.text_size;
    let edges = figure.rulers.iter().map(|ruler| Edge::of(ruler, frame));
    let mut edges: Vec<Edge> = edges.collect();
    edges.retain(|edge| edge.length() >= LEAST_LENGTH * size);
    // A short edge has the fewest labels to spare at a corner, so it chooses first.
    edges.sort_by(|a, b| a.length().total_cmp(&b.length()));

    let mut page = Page {
        painter: outside,
        plot: frame.plot.shrunk(-1.0),
        bounds,
        taken: Vec::new(),
        unplaced: Vec::new(),
    };
    let depths: Vec<f32> = edges.iter().map(|edge| page.paint_ticks(edge)).collect();
    for (edge, depth) in edges.iter().zip(depths) {
        page.paint_name(edge, depth);
    }
    page.unplaced
}

/// A ruler on the page.
struct Edge<'a> {
    ruler: &'a Ruler,
    ends: [Pixel; 2],
    /// At a right angle to it, away from the box, of unit length.
    outward: Pixel,
}

impl<'a> Edge<'a> {
    fn of(ruler: &'a Ruler, frame: Frame) -> Self {
        let [from, to] = ruler.ends.map(|end| frame.pixel(end));
        let inside = frame.pixel(ruler.inside);
        let normal = [to[1] - from[1], from[0] - to[0]].map(|part| part / distance(from, to));
        let side = normal[0] * (from[0] - inside[0]) + normal[1] * (from[1] - inside[1]);
        Self {
            ruler,
            ends: [from, to],
            outward: normal.map(|part| part * side.signum()),
        }
    }

    fn length(&self) -> f32 {
        distance(self.ends[0], self.ends[1])
    }

    fn is_vertical(&self) -> bool {
        (self.ends[0][0] - self.ends[1][0]).abs() < 1.0
    }

    /// The point at a share of the edge, and this far outside it.
    fn at(&self, share: f32, depth: f32) -> Pixel {
        let [from, to] = self.ends;
        [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]) + depth * self.outward[axis])
    }

    /// How far a rectangle of these sides reaches across the edge's direction.
    fn thickness(&self, sides: Pixel) -> f32 {
        self.outward[0].abs() * sides[0] + self.outward[1].abs() * sides[1]
    }

    /// The rectangle whose nearest corner lies this far outside the edge.
    fn beside(&self, share: f32, depth: f32, sides: Pixel) -> Rect {
        centred(self.at(share, depth + self.thickness(sides) / 2.0), sides)
    }
}

struct PlacedTick {
    share: f32,
    label: String,
    /// `None` if another ruler's label is there.
    place: Option<Rect>,
}

struct PlacedName {
    text: String,
    place: Rect,
    is_upright: bool,
    /// It is no longer than its edge, and did not have to be moved.
    is_beside: bool,
}

struct Page<'a> {
    painter: &'a mut Painter,
    /// A zoom can put parts of a ruler outside it.
    plot: Rect,
    bounds: Rect,
    taken: Vec<Rect>,
    unplaced: Vec<String>,
}

impl Page<'_> {
    fn length(&self, sizes: f32) -> f32 {
        sizes * self.painter.style.text_size
    }

    /// Returns how far the labels reach from the edge.
    fn paint_ticks(&mut self, edge: &Edge) -> f32 {
        let size = self.painter.style.small_text_size();
        let mut thickest = 0.0f32;
        for tick in self.best_ticks(edge) {
            let stroke = [0.0, self.length(TICK_LENGTH)].map(|depth| edge.at(tick.share, depth));
            self.painter.line(stroke.to_vec(), MUTED);
            if let Some(place) = tick.place {
                thickest = thickest.max(edge.thickness([place.width(), place.height()]));
                self.taken.push(place);
                let at = place.centre();
                self.painter
                    .text(at, Anchor::Middle, size, TEXT, tick.label);
            }
        }
        self.length(TICK_LENGTH + GAP) + thickest
    }

    /// The usual number, or else fewer, or else more, so that two have labels. If no round steps
    /// fit, the first and the last of many do.
    fn best_ticks(&self, edge: &Edge) -> Vec<PlacedTick> {
        let usual = ((edge.length() / self.length(USUAL_SPACING)) as usize).clamp(3, MOST_TICKS);
        let of_count = |count| ticks(edge.ruler.scale, count, false);
        let only_ends = |count| {
            let mut ticks = of_count(count);
            if ticks.len() > 2 {
                ticks.drain(1..ticks.len() - 1);
            }
            ticks
        };
        let counts = (2..=usual).rev().chain(usual + 1..=MOST_TICKS);
        let trials = counts.map(of_count).chain((3..=MOST_TICKS).map(only_ends));

        let mut best = Vec::new();
        for placed in trials.filter_map(|ticks| self.place_ticks(edge, ticks)) {
            if placed.iter().filter(|tick| tick.place.is_some()).count() >= 2 {
                return placed;
            }
            best = placed;
        }
        best
    }

    /// `None` if their labels touch one another.
    fn place_ticks(&self, edge: &Edge, ticks: Vec<Tick>) -> Option<Vec<PlacedTick>> {
        let size = self.painter.style.small_text_size();
        let mut placed = Vec::new();
        let mut previous: Option<Rect> = None;
        for Tick { value, label } in ticks {
            let share = edge.ruler.scale.share(value) as f32;
            if !self.plot.contains(edge.at(share, 0.0)) {
                continue;
            }
            let sides = [text_width(&label, size), size];
            let place = edge.beside(share, self.length(TICK_LENGTH + GAP), sides);
            let place = place.moved_into(self.bounds);
            if previous.is_some_and(|previous| self.touch(previous, place)) {
                return None;
            }
            previous = Some(place);
            placed.push(PlacedTick {
                share,
                label,
                place: self.is_free(place).then_some(place),
            });
        }
        Some(placed)
    }

    /// In full where that stays beside its edge, and else the symbol alone. An author's wording may
    /// move away from the edge first.
    fn paint_name(&mut self, edge: &Edge, depth: f32) {
        let label = &edge.ruler.label;
        let depth = depth + self.length(NAME_GAP);
        let mut shares = NAME_PLACES.to_vec();
        shares.retain(|&share| self.plot.contains(edge.at(share, 0.0)));
        let names = |text: &str| -> Vec<PlacedName> {
            let place = |&share: &f32| self.place_name(edge, text, share, depth);
            shares.iter().map(place).collect()
        };

        let mut trials = names(&label.to_string());
        trials.retain(|name| name.is_beside || !label.chosen.is_empty());
        trials.retain(|name| self.bounds.shrunk(-1.0).encloses(&name.place));
        let symbols = names(&label.symbol);
        let free = trials
            .iter()
            .chain(&symbols)
            .find(|name| self.is_free(name.place));
        let Some(name) = free.or(symbols.first()) else {
            return;
        };

        if !label.chosen.is_empty() && name.text != label.chosen {
            self.unplaced.push(label.chosen.clone());
        }
        self.taken.push(name.place);
        self.painter.primitives.push(Primitive::Text {
            at: name.place.centre(),
            anchor: Anchor::Middle.share(),
            size: self.painter.style.text_size,
            colour: self.painter.style.colour(TEXT),
            text: name.text.clone(),
            is_upright: name.is_upright,
            is_bold: false,
        });
    }

    fn place_name(&self, edge: &Edge, text: &str, share: f32, depth: f32) -> PlacedName {
        let size = self.painter.style.text_size;
        let width = text_width(text, size);
        let is_upright = !edge.is_vertical() || width <= size;
        let sides = if is_upright {
            [width, size]
        } else {
            [size, width]
        };
        let wanted = edge.beside(share, depth, sides);
        PlacedName {
            text: text.to_owned(),
            place: wanted.moved_into(self.bounds),
            is_upright,
            is_beside: width <= edge.length() && self.bounds.encloses(&wanted),
        }
    }

    fn touch(&self, a: Rect, b: Rect) -> bool {
        a.shrunk(-self.length(GAP) / 2.0).overlaps(&b)
    }

    fn is_free(&self, place: Rect) -> bool {
        !self.taken.iter().any(|&other| self.touch(other, place))
    }
}

fn centred(centre: Pixel, sides: [f32; 2]) -> Rect {
    Rect::at([0, 1].map(|axis| centre[axis] - sides[axis] / 2.0), sides)
}
