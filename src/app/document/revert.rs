//! Takes back an edit of the model without taking back what was done beside it, such as moving a
//! slider.

use std::collections::BTreeMap;

use crate::scene::Scene;
use crate::views;

/// Makes in `target` the changes that led from `before` to `after`, which have the same model.
pub fn carry(before: &Scene, after: &Scene, target: &mut Scene) {
    if after.model == target.model && before == target {
        target.clone_from(after);
        return;
    }

    carry_by_name(&before.values, &after.values, &mut target.values);
    carry_by_name(&before.ties, &after.ties, &mut target.ties);
    carry_by_name(&before.sliders, &after.sliders, &mut target.sliders);
    carry_whole(&before.featured, &after.featured, &mut target.featured);
    carry_whole(&before.starts, &after.starts, &mut target.starts);
    carry_whole(&before.overlays, &after.overlays, &mut target.overlays);
    carry_whole(&before.views, &after.views, &mut target.views);
    if before.views != after.views || before.arrangement != after.arrangement {
        target.arrangement.clone_from(&after.arrangement);
    }
    carry_whole(&before.data, &after.data, &mut target.data);
    carry_whole(
        &before.comparison,
        &after.comparison,
        &mut target.comparison,
    );
    if before.from != after.from || before.horizon != after.horizon {
        target.from = after.from;
        target.horizon = after.horizon;
    }
}

fn carry_whole<T: Clone + PartialEq>(before: &T, after: &T, target: &mut T) {
    if before != after {
        target.clone_from(after);
    }
}

fn carry_by_name<T: Clone + PartialEq>(
    before: &BTreeMap<String, T>,
    after: &BTreeMap<String, T>,
    target: &mut BTreeMap<String, T>,
) {
    target.retain(|name, _| after.contains_key(name) || !before.contains_key(name));
    for (name, value) in after {
        if before.get(name) != Some(value) {
            target.insert(name.clone(), value.clone());
        }
    }
}

/// Drops what was carried over for names that only the edited model had.
pub fn made_consistent(mut scene: Scene) -> Scene {
    let Ok(system) = scene.system() else {
        return scene;
    };
    let is_known = |name: &String| system.model.quantity(name).is_some();
    scene.values.retain(|name, _| is_known(name));
    scene.ties.retain(|name, _| is_known(name));
    scene.sliders.retain(|name, _| is_known(name));
    scene.adopt(&scene.model.clone(), &system.model, &system, views::suits);
    scene
}
