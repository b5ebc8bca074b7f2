//! Gives a finished figure the look that its author has chosen.

use crate::figure::Figure;
use crate::scene::Appearance;

pub fn apply(appearance: &Appearance, figure: &mut Figure) {
    if !appearance.title.is_empty() {
        figure.title.clone_from(&appearance.title);
        figure.is_title_generic = false;
    }
    figure.legend = appearance.legend;
    figure.annotations.clone_from(&appearance.annotations);
}
