//! Short strokes and triangles, gathered in one mesh. A direction field has hundreds of each, and
//! egui spends more on handling a shape than on the few vertices of such a one.

use egui::{Color32, Mesh, Pos2, Shape};

use super::paint::colour;
use crate::layout::{Pixel, Primitive, distance};

/// In points. A longer stroke is left to egui, which smooths its ends too.
const LONGEST_STROKE: f32 = 16.0;

pub struct SmallShapes {
    mesh: Mesh,
    /// The width over which an edge fades out: one pixel of the screen.
    feather: f32,
}

impl SmallShapes {
    pub fn new(pixels_per_point: f32) -> Self {
        Self {
            mesh: Mesh::default(),
            feather: pixels_per_point.recip(),
        }
    }

    /// False if it is not such a shape.
    pub fn add(&mut self, primitive: &Primitive) -> bool {
        if let Primitive::Line {
            points,
            width,
            colour: ink,
            dash: None,
        } = primitive
            && let [from, to] = points[..]
            && distance(from, to) <= LONGEST_STROKE
        {
            self.add_stroke([from, to], *width, colour(*ink));
            return true;
        }
        if let Primitive::Polygon {
            points,
            colour: ink,
        } = primitive
            && let [a, b, c] = points[..]
        {
            self.add_triangle([a, b, c], colour(*ink));
            return true;
        }
        false
    }

    /// Hands over what has been gathered, so that later shapes lie above it.
    pub fn flush(&mut self, shapes: &mut Vec<Shape>) {
        if !self.mesh.is_empty() {
            shapes.push(Shape::mesh(std::mem::take(&mut self.mesh)));
        }
    }

    /// Three strips side by side. A stroke that is thinner than a pixel is drawn paler.
    fn add_stroke(&mut self, ends: [Pixel; 2], width: f32, ink: Color32) {
        let length = distance(ends[0], ends[1]);
        let ends = ends.map(Pos2::from);
        let across = (ends[1] - ends[0]).rot90() / length.max(f32::EPSILON);
        let inner = (width - self.feather).max(0.0) / 2.0;
        let outer = inner + self.feather;
        let ink = ink.gamma_multiply((width / self.feather).min(1.0));

        let first = self.mesh.vertices.len() as u32;
        let clear = Color32::TRANSPARENT;
        for (offset, ink) in [(-outer, clear), (-inner, ink), (inner, ink), (outer, clear)] {
            for end in ends {
                self.mesh.colored_vertex(end + offset * across, ink);
            }
        }
        for strip in [first, first + 2, first + 4] {
            self.add_quad([strip, strip + 1, strip + 3, strip + 2]);
        }
    }

    /// Scaling about the centre of the inscribed circle moves all three sides equally far.
    fn add_triangle(&mut self, corners: [Pixel; 3], ink: Color32) {
        let [a, b, c] = corners;
        let sides = [distance(b, c), distance(c, a), distance(a, b)];
        let corners = corners.map(Pos2::from);
        let [a, b, c] = corners;
        let perimeter: f32 = sides.iter().sum();
        let radius = (b - a).rot90().dot(c - a).abs() / perimeter;
        if !radius.is_normal() {
            return;
        }
        let centre = a + (sides[1] * (b - a) + sides[2] * (c - a)) / perimeter;
        let reach = self.feather / 2.0 / radius;

        let first = self.mesh.vertices.len() as u32;
        let rings = [
            ((1.0 - reach).max(0.0), ink),
            (1.0 + reach, Color32::TRANSPARENT),
        ];
        for (factor, ink) in rings {
            for corner in corners {
                self.mesh.colored_vertex(centre.lerp(corner, factor), ink);
            }
        }
        self.mesh.add_triangle(first, first + 1, first + 2);
        for side in 0..3 {
            let [from, to] = [first + side, first + (side + 1) % 3];
            self.add_quad([from, to, to + 3, from + 3]);
        }
    }

    fn add_quad(&mut self, [a, b, c, d]: [u32; 4]) {
        self.mesh.indices.extend([a, b, c, a, c, d]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The area of the mesh, weighted by its opacity.
    fn ink_of(primitive: Primitive) -> f32 {
        let mut shapes = SmallShapes::new(1.0);
        assert!(shapes.add(&primitive));
        let mut ink = 0.0;
        for triangle in shapes.mesh.indices.chunks(3) {
            let [a, b, c] = [0, 1, 2].map(|corner| shapes.mesh.vertices[triangle[corner] as usize]);
            let area = (b.pos - a.pos).rot90().dot(c.pos - a.pos).abs() / 2.0;
            let opacities = [a, b, c].map(|vertex| f32::from(vertex.color.a()) / 255.0);
            ink += area * opacities.iter().sum::<f32>() / 3.0;
        }
        ink
    }

    #[test]
    fn a_smoothed_shape_has_the_ink_of_its_area() {
        let colour = [0, 0, 0, 255];
        for width in [0.6, 2.0] {
            let stroke = Primitive::Line {
                points: vec![[0.0, 0.0], [6.0, 8.0]],
                width,
                colour,
                dash: None,
            };
            assert!((ink_of(stroke) - 10.0 * width).abs() < 0.05);
        }
        let points = vec![[0.0, 0.0], [8.0, 0.0], [0.0, 6.0]];
        assert!((ink_of(Primitive::Polygon { points, colour }) - 24.0).abs() < 1.0);
    }
}
