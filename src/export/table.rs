//! The numbers of a figure as CSV, which R and pandas read with no options.

use crate::figure::numbers::{Cell, Table};
use crate::format::exact;
use crate::scene::table::csv_text;

/// R would read an empty cell among texts as a text.
const MISSING: &str = "NA";
/// R or pandas reads each of these as missing, even in quotes.
const READ_AS_MISSING: [&str; 16] = [
    "NA", "N/A", "n/a", "<NA>", "#NA", "#N/A", "#N/A N/A", "NULL", "null", "None", "NaN", "nan",
    "1.#IND", "1.#QNAN", "-NaN", "-nan",
];

impl Table {
    pub fn to_csv(&self) -> String {
        let mut text = self.header.join(",") + "\n";
        for row in self.rows() {
            let cells: Vec<String> = row.into_iter().map(written).collect();
            text.push_str(&cells.join(","));
            text.push('\n');
        }
        text
    }
}

fn written(cell: &Cell) -> String {
    match *cell {
        Cell::Missing => MISSING.to_owned(),
        Cell::Number(f64::INFINITY) => "Inf".to_owned(),
        Cell::Number(f64::NEG_INFINITY) => "-Inf".to_owned(),
        // Adding zero turns -0 into 0.
        Cell::Number(value) => exact(value + 0.0),
        Cell::Text(ref text) if READ_AS_MISSING.contains(&text.as_str()) => format!("'{text}"),
        Cell::Text(ref text) => csv_text(text),
    }
}
