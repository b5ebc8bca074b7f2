//! Which variables can share an axis without one flattening another.

use crate::analyze::{EMPTY_RANGE, Range, reach, width};

/// A variable that covers less than this share of a shared axis gets another.
const FAIR_SHARE: f64 = 0.1;
/// Below this share it looks like a straight line.
const FLAT_SHARE: f64 = 0.02;
/// A variable that changes by less than this share of its size is a level, and it is enough that
/// this share of the level can be seen.
const LEVEL_WITHIN: f64 = 0.02;
const SEEN_OF_LEVEL: f64 = 0.3;

pub fn joined(ranges: impl IntoIterator<Item = Range>) -> Range {
    let join = |a: Range, b: Range| (a.0.min(b.0), a.1.max(b.1));
    ranges.into_iter().fold(EMPTY_RANGE, join)
}

/// Whether a variable has changed too little to show how much it can.
pub fn is_nearly_level(range: Range) -> bool {
    /// As a share of its size.
    const LITTLE: f64 = 0.1;

    width(range) < LITTLE * reach(range)
}

/// Whether a variable with this range cannot be read on an axis of this width.
pub fn is_flattened(range: Range, axis_width: f64) -> bool {
    let least = FLAT_SHARE * axis_width;
    let is_readable_level = is_nearly_level(range) && reach(range) >= least;
    !covers(range, least) && !is_readable_level
}

/// Sorts columns, each with its range, into at most `most` groups of like size. If there are more
/// sizes than that, the closest share an axis.
pub fn like_sizes(columns: &[(usize, Range)], most: usize) -> Vec<Vec<usize>> {
    let mut by_size = columns.to_vec();
    by_size.sort_by(|a, b| reach(b.1).total_cmp(&reach(a.1)));

    let mut share = FAIR_SHARE;
    loop {
        let groups = groups_with_share(&by_size, share);
        if groups.len() <= most || share == 0.0 {
            return groups;
        }
        share /= 2.0;
    }
}

fn groups_with_share(columns: &[(usize, Range)], share: f64) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<(usize, Range)>> = Vec::new();
    for &(column, range) in columns {
        let has_room = |group: &&mut Vec<(usize, Range)>| {
            let ranges = || group.iter().map(|&(_, own)| own).chain([range]);
            let least = share * width(joined(ranges()));
            ranges().all(|own| covers(own, least))
        };
        match groups.iter_mut().find(has_room) {
            Some(group) => group.push((column, range)),
            None => groups.push(vec![(column, range)]),
        }
    }
    let members = |group: &Vec<(usize, Range)>| group.iter().map(|&(column, _)| column).collect();
    groups.iter().map(members).collect()
}

/// A variable that stays at zero, or has no value, is at home on any axis.
fn covers(range: Range, least: f64) -> bool {
    if width(range) < 0.0 || reach(range) == 0.0 {
        true
    } else if width(range) < LEVEL_WITHIN * reach(range) {
        SEEN_OF_LEVEL * reach(range) >= least
    } else {
        width(range) >= least
    }
}
