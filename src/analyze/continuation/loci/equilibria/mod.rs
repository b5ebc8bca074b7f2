//! Curves on which an equilibrium or a fixed point has a bifurcation.
//!
//! | Module | Job |
//! |---|---|
//! | `search`, `lead` | All curves, from one lead to the next |
//! | `equations` | What `path` follows: an equilibrium with one neutral mode |
//! | `mode`, `determinant` | That mode's root, and the condition that it is one |
//! | `crossing` | The equations where two branches cross with no species absent |
//! | `domain` | The variables' scales and bounds |
//! | `ends` | Cuts a path at the box, and says how it ends |
//! | `roots`, `turns`, `criticality` | The points of codimension two along a path |
//! | `traced` | A path with those points, as a curve of the result |
//! | `overlap` | Curves that coincide in the plane, as mirror images do |

mod criticality;
mod crossing;
mod determinant;
mod domain;
mod ends;
mod equations;
mod lead;
mod mode;
mod overlap;
mod roots;
mod search;
mod traced;
mod turns;

use self::search::Search;
use super::{Loci, Plane, PlaneCaveat, Publish, ScanLine};
use crate::analyze::Outcome;

/// Where equilibria are cheap, further lines lie at these shares of each axis. Those along the
/// edges meet every curve that leaves the box.
const FURTHER_SHARES: [f64; 4] = [0.0013, 0.9987, 0.2903, 0.7069];
/// With more variables a line counts as costly.
const MOST_CHEAP_VARIABLES: usize = 8;
/// Around so many points short curves are sought: usually, and where a line is costly.
const MOST_SURVEYS: usize = 8;
const FEW_SURVEYS: usize = 2;
/// The lines around such a point pass it at this share of the box.
const SURVEY_DISTANCE: f64 = 0.004;

/// Returns the plane's main lines, with their equilibria.
pub fn add_curves(plane: &Plane, loci: &mut Loci, publish: Publish) -> Outcome<Vec<ScanLine>> {
    let mut search = Search::new(plane, loci, publish);
    let mut lines = Vec::new();
    for (along, held) in plane.main_lines() {
        if let Some(line) = search.scan(along, held)? {
            search.note_gaps(&line);
            lines.push(line);
        }
    }

    let has_seasons = plane.problem.model().abilities().has_seasons;
    let is_costly = has_seasons || plane.ranges.len() > MOST_CHEAP_VARIABLES;
    if !is_costly {
        for share in FURTHER_SHARES {
            for along in [1, 0] {
                search.scan(along, plane.axes[1 - along].1.at(share))?;
            }
        }
    }
    let limit = if is_costly { FEW_SURVEYS } else { MOST_SURVEYS };
    survey_crossings(&mut search, plane, limit)?;
    Ok(lines)
}

/// Where branches cross, a point of codimension two is degenerate and no curve can start at it.
/// Every curve that leaves it crosses one of four lines around it.
fn survey_crossings(search: &mut Search, plane: &Plane, limit: usize) -> Outcome<()> {
    let mut count = 0;
    while let Some(place) = search.next_to_survey() {
        if count == limit {
            let at = plane.named(place);
            search.add_caveat(PlaneCaveat::NotSurveyed { at });
            break;
        }
        count += 1;
        for along in [1, 0] {
            let scale = plane.axes[1 - along].1;
            for offset in [-SURVEY_DISTANCE, SURVEY_DISTANCE] {
                let held = scale.at(scale.share(place[1 - along]) + offset);
                if scale.contains(held) {
                    search.scan(along, held)?;
                }
            }
        }
    }
    Ok(())
}
