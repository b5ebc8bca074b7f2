//! Takes back an edit of the model without taking back what was done beside it, such as moving a slider.

use std::collections::BTreeMap;

use crate::scene::Scene;

/// Makes in `target` the changes that led from `before` to `after`, which have the same model.
pub fn carry(before: &Scene, after: &Scene, target: &mut Scene) {
    fn field<T: Clone + PartialEq>(before: &T, after: &T, target: &mut T) {
        if before != after {
            target.clone_from(after);
        }
    }
    fn by_name<T: Clone + PartialEq>(
        before: &BTreeMap<String, T>,
        after: &BTreeMap<String, T>,
        target: &mut BTreeMap<String, T>,
    ) {
        target.retain(|name, _| after.contains_key(name) || !before.contains_key(name));
        let changed = after
            .iter()
            .filter(|(name, value)| before.get(*name) != Some(value));
        target.extend(changed.map(|(name, value)| (name.clone(), value.clone())));
    }
    if after.model == target.model && before == target {
        return target.clone_from(after);
    }
    by_name(&before.values, &after.values, &mut target.values);
    by_name(&before.ties, &after.ties, &mut target.ties);
    by_name(&before.sliders, &after.sliders, &mut target.sliders);
    field(&before.featured, &after.featured, &mut target.featured);
    field(&before.starts, &after.starts, &mut target.starts);
    field(&before.overlays, &after.overlays, &mut target.overlays);
    field(&before.views, &after.views, &mut target.views);
    field(&before.data, &after.data, &mut target.data);
    if (before.from, before.horizon) != (after.from, after.horizon) {
        target.from = after.from;
        target.horizon = after.horizon;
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
    scene.adopt(&scene.model.clone(), &system.model, &system);
    scene
}
