//! A file with random damage is refused with a message, or gives a sound value.

use std::fs;
use std::path::Path;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use super::{fixture, reopened};
use crate::scene::source;
use crate::scene::table::{Conventions, Table};
use crate::solve::tests::seeded;

/// Bytes that mean something to a reader.
const SYNTAX_BYTES: &[u8] = b"\"(),:;.-e0919 \n\t{}[]#\\\xff\xc3";
const TABLE: &str = "Counts\n\
                     \"day\";\"pöp\";x\n\
                     2024-01-13 10:30;1.200,5;3\n\
                     14 Jan 2024;NA;4\n\
                     15/01/2024;7;5e3\n";

/// A place, the kind of damage, and a number that picks the new byte or the length.
type Edit = (Index, u8, u8);

/// Overwrites, cuts and repeats stretches of a file.
fn damaged(original: &[u8], edits: &[Edit]) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for &(place, kind, pick) in edits {
        let pick = usize::from(pick);
        let start = place.index(bytes.len() + 1);
        let stretch = start..(start + pick % 12).min(bytes.len());
        let (replaced, replacement) = match kind % 3 {
            0 => {
                let one_byte = start..(start + 1).min(bytes.len());
                (one_byte, vec![SYNTAX_BYTES[pick % SYNTAX_BYTES.len()]])
            }
            1 => (stretch, Vec::new()),
            _ => (start..start, bytes[stretch].to_vec()),
        };
        bytes.splice(replaced, replacement);
    }
    bytes
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_damaged_snapshot_is_refused_or_is_sound(edits in vec(any::<Edit>(), 1..3)) {
        let bytes = damaged(&fs::read(fixture("scene.ron")).unwrap(), &edits);
        match source::from_bytes(Path::new("a.ron"), &bytes) {
            Ok(opened) => {
                let scene = opened.document.into_scene();
                prop_assert_eq!(reopened(&scene).to_text(), scene.to_text());
            }
            Err(error) => prop_assert!(error.to_string().starts_with("a.ron: ")),
        }
    }

    #[test]
    fn a_damaged_table_is_refused_or_is_rectangular(edits in vec(any::<Edit>(), 1..8)) {
        let bytes = damaged(TABLE.as_bytes(), &edits);
        match Table::read(&bytes, Conventions::default()) {
            Ok((table, _)) => {
                let rows = table.row_count();
                prop_assert!(rows > 0);
                prop_assert!(table.columns.iter().all(|column| column.len() == rows));
            }
            Err(error) => prop_assert!(!error.to_string().is_empty()),
        }
    }
}
