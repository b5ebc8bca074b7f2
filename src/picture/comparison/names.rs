//! A short name for each snapshot, which no other has.
//!
//! It is the snapshot's title if that is its own. Snapshots of one title are named by the values
//! that tell them apart, as they are now, so that a name stays true while a slider moves.

use super::settings::{Kind, Setting};
use crate::scene::Scene;
use crate::scene::comparison::stem;

const MOST_VALUES: usize = 2;

pub fn of(scenes: &[Scene], settings: &[Setting]) -> Vec<String> {
    let stems: Vec<&str> = scenes.iter().map(|scene| stem(&scene.title)).collect();
    let mut names = Vec::new();
    for (snapshot, &stem) in stems.iter().enumerate() {
        let places = 0..stems.len();
        let namesakes: Vec<usize> = places.filter(|&other| stems[other] == stem).collect();
        let telling = telling_settings(settings, &namesakes);
        let values = telling.iter().filter_map(|it| it.equation(snapshot));
        let values = values.collect::<Vec<_>>().join(", ");

        names.push(if values.is_empty() {
            stem.to_owned()
        } else if namesakes.len() == stems.len() || stem.is_empty() {
            values
        } else {
            format!("{stem} ({values})")
        });
    }
    numbered(names)
}

/// The first settings that each tell more of these snapshots apart.
fn telling_settings<'a>(settings: &'a [Setting], snapshots: &[usize]) -> Vec<&'a Setting> {
    let count_told = |chosen: &[&Setting]| {
        let values_of = |&snapshot: &usize| -> Vec<_> {
            chosen
                .iter()
                .map(|it| it.values[snapshot].clone())
                .collect()
        };
        let mut all: Vec<_> = snapshots.iter().map(values_of).collect();
        all.sort();
        all.dedup();
        all.len()
    };

    let mut chosen = Vec::new();
    for kind in [Kind::Free, Kind::Tied, Kind::Run] {
        for setting in settings.iter().filter(|it| it.differs && it.kind == kind) {
            let told_before = count_told(&chosen);
            chosen.push(setting);
            if chosen.len() > MOST_VALUES || count_told(&chosen) == told_before {
                chosen.pop();
            }
        }
    }
    chosen
}

/// Where names are empty or still the same, each of all is led by its number.
fn numbered(names: Vec<String>) -> Vec<String> {
    let is_repeated = |(place, name): (usize, &String)| names[..place].contains(name);
    if !names.contains(&String::new()) && !names.iter().enumerate().any(is_repeated) {
        return names;
    }
    let with_number = |(number, name): (usize, String)| {
        if name.is_empty() {
            format!("Snapshot {number}")
        } else {
            format!("{number}. {name}")
        }
    };
    (1..).zip(names).map(with_number).collect()
}
