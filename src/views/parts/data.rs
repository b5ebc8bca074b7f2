//! The scene's field data as dots.

use crate::analyze::{Point, Scale};
use crate::compute::{Float, Request, Shared};
use crate::figure::numbers::{Name, Rows};
use crate::figure::{Ink, Pen, Shape, Symbol, fitted_scale, thin};
use crate::language::canonical;
use crate::scene::Data;
use crate::scene::table::Table;
use crate::solve::Cancel;
use crate::views::sheet::Sheet;

/// More dots than this are drawn as small squares, since rings would merge.
const MOST_RINGS: usize = 1500;

pub fn draw_against_time(sheet: &mut Sheet, name: &str, ink: Ink) {
    let Some(data) = &sheet.context.scene.data else {
        return;
    };
    let times = Column::Time {
        index: data.time,
        offset: Float(data.offset),
        scale: Float(data.time_scale),
        origin: Float(sheet.model().clock.origin),
    };
    if let Some(heights) = Column::of_variable(data, name) {
        let layer = format!("{name} data");
        draw(sheet, data, [times, heights], &layer, ink);
        let names = [Name::time(sheet.model()), Name::of(name)];
        tabulate(sheet, data, [times, heights], &layer, names);
    }
}

pub fn draw_in_plane(sheet: &mut Sheet, names: [&str; 2], ink: Ink) {
    if let Some(data) = &sheet.context.scene.data
        && let [Some(x), Some(y)] = names.map(|name| Column::of_variable(data, name))
    {
        draw(sheet, data, [x, y], "Data", ink);
        tabulate(sheet, data, [x, y], "Data", names.map(Name::of));
    }
}

fn draw(sheet: &mut Sheet, data: &Data, columns: [Column; 2], layer: &str, ink: Ink) {
    let points = sheet.context.quick(ThinnedData {
        table: sheet.context.table(&data.table),
        columns,
        is_log: [sheet.is_log(0), sheet.is_log(1)],
        abscissa: sheet.zoomed_abscissa(),
    });
    let (radius, symbol) = if points.len() > MOST_RINGS {
        (1.2, Symbol::Square)
    } else {
        (3.0, Symbol::Ring)
    };
    let dots = Shape::Dots(points.to_vec(), symbol);
    sheet.subject(layer, Pen::new(ink, radius), dots);
}

/// Every row that has both values, in the model's units.
fn tabulate(sheet: &mut Sheet, data: &Data, columns: [Column; 2], layer: &str, names: [Name; 2]) {
    let table = sheet.context.table(&data.table);
    let own_layer = layer.to_owned();
    sheet.figure.tabulate(&[layer], move || {
        let mut points = points(&table, columns);
        points.retain(|[x, y]| x.is_finite() && y.is_finite());
        vec![Rows::points(&own_layer).coordinates(&names, &points)]
    });
}

fn points(table: &Table, columns: [Column; 2]) -> Vec<Point> {
    let point = |row| columns.map(|column| column.value(table, row));
    (0..table.row_count()).map(point).collect()
}

/// A column of the table, and how it becomes the model's units.
#[derive(Clone, Copy, Hash)]
enum Column {
    Time {
        index: usize,
        offset: Float,
        scale: Float,
        /// The start of the run, on which the data's time 0 falls.
        origin: Float,
    },
    Series {
        index: usize,
        scale: Float,
    },
}

impl Column {
    fn of_variable(data: &Data, name: &str) -> Option<Self> {
        let mut all = data.series.iter();
        let series = all.find(|series| canonical(&series.variable) == name)?;
        Some(Self::Series {
            index: series.column,
            scale: Float(series.scale),
        })
    }

    fn value(&self, table: &Table, row: usize) -> f64 {
        match *self {
            Self::Time {
                index,
                offset,
                scale,
                origin,
            } => origin.0 + (table.columns[index][row] - offset.0) * scale.0,
            Self::Series { index, scale } => table.columns[index][row] * scale.0,
        }
    }
}

/// Thinned once, to the data's own extent, so that a million rows cost nothing during a drag.
#[derive(Hash)]
struct ThinnedData {
    table: Shared<Table>,
    columns: [Column; 2],
    is_log: [bool; 2],
    /// The horizontal axis, if the user has zoomed it.
    abscissa: Option<Scale>,
}

impl Request for ThinnedData {
    type Output = Vec<Point>;

    fn compute(&self, _cancel: &Cancel) -> Vec<Point> {
        let points = points(&self.table, self.columns);
        let fitted = |axis: usize| {
            let values = points.iter().map(|point| point[axis]);
            fitted_scale(values, self.is_log[axis])
        };
        let scales = [self.abscissa.unwrap_or_else(|| fitted(0)), fitted(1)];
        thin::dots(scales, points)
    }
}
