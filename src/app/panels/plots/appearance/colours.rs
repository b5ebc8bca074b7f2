//! The choice of a colour: from the palette, by hue, saturation and brightness, or by its code.

use egui::ecolor::HsvaGamma;
use egui::{Color32, CursorIcon, Mesh, Role, Sense, Ui, WidgetInfo, vec2};

use super::form::{reset, row};
use super::swatches;
use crate::app::widgets::{self, theme};
use crate::figure::Ink;
use crate::scene::appearance::Colour;
use crate::views::appearance::ink;

const PALETTE: [(Colour, &str); 9] = [
    (Colour::Series(0), "Blue"),
    (Colour::Series(1), "Orange"),
    (Colour::Series(2), "Green"),
    (Colour::Series(3), "Mauve"),
    (Colour::Series(4), "Ochre"),
    (Colour::Series(5), "Violet"),
    (Colour::Cycle, "Magenta"),
    (Colour::Muted, "Grey"),
    (Colour::Text, "As the text"),
];
const CODE_WIDTH: f32 = 84.0;
const GRADIENT_STEPS: u32 = 24;
const GRADIENT_HEIGHT: f32 = 11.0;
/// A grey has no hue to change, so moving the hue gives it this much saturation and brightness.
const VIVID: f32 = 0.8;
const NEARLY_GREY: f32 = 0.3;

/// `drawn` is the layer's ink in the figure.
pub fn show(ui: &mut Ui, chosen: &mut Option<Colour>, drawn: Ink) {
    let present = chosen.map_or(drawn, ink);
    let mut picked = None;
    row(ui, "Colour", |ui, width| {
        swatches::strip(ui, width, PALETTE.len(), |ui, size| {
            for (colour, name) in PALETTE {
                let fill = theme::ink(ui, ink(colour));
                let button = swatches::button(ui, size, fill == theme::ink(ui, present), name);
                let radius = (size.x / 2.0 - 3.0).clamp(2.0, 7.0);
                ui.painter()
                    .circle_filled(button.rect.center(), radius, fill);
                if button.clicked() {
                    picked = Some(colour);
                }
            }
        });
        if reset(ui, chosen.is_some(), "the colour") {
            *chosen = None;
        }
    });

    let present = theme::ink(ui, present);
    let mixed = ui.horizontal(|ui| {
        let typed = code(ui, present);
        ui.vertical(|ui| mixer(ui, present)).inner.or(typed)
    });
    let free = mixed
        .inner
        .map(|colour| Colour::Rgb(colour.r(), colour.g(), colour.b()));
    *chosen = picked.or(free).or(*chosen);
}

/// A patch of the colour over its code, as in `#0072B2`.
fn code(ui: &mut Ui, present: Color32) -> Option<Color32> {
    let [red, green, blue, _] = present.to_array();
    let shown = format!("#{red:02X}{green:02X}{blue:02X}");
    let typed = ui.vertical(|ui| {
        let (_, patch) = ui.allocate_space(vec2(CODE_WIDTH, 17.0));
        ui.painter().rect_filled(patch, 3.0, present);
        widgets::field(ui, "Code of the colour", &shown, CODE_WIDTH)
    });
    let digits = typed.inner?.trim().trim_start_matches('#').to_owned();
    let is_opaque = matches!(digits.len(), 3 | 6);
    Color32::from_hex(&format!("#{digits}"))
        .ok()
        .filter(|_| is_opaque)
}

fn mixer(ui: &mut Ui, present: Color32) -> Option<Color32> {
    // Red, green and blue forget the hue of a grey, and round the rest.
    let id = ui.make_persistent_id("mixed");
    let remembered = ui.data(|data| data.get_temp::<HsvaGamma>(id));
    let colour = match remembered {
        Some(colour) if Color32::from(colour) == present => colour,
        Some(_) | None => HsvaGamma::from(present),
    };

    let vivid = |amount: f32| if amount < NEARLY_GREY { VIVID } else { amount };
    let with_hue = |h| HsvaGamma {
        h,
        s: vivid(colour.s),
        v: vivid(colour.v),
        ..colour
    };
    let hue = gradient(ui, "Hue", colour.h, with_hue);
    let saturation = gradient(ui, "Saturation", colour.s, |s| HsvaGamma { s, ..colour });
    let brightness = gradient(ui, "Brightness", colour.v, |v| HsvaGamma { v, ..colour });

    let mixed = hue.or(saturation).or(brightness)?;
    ui.data_mut(|data| data.insert_temp(id, mixed));
    Some(mixed.into())
}

/// A slider from 0 to 1 that shows the colour at each place. Returns the one under the pointer.
fn gradient(
    ui: &mut Ui,
    name: &str,
    share: f32,
    colour_at: impl Fn(f32) -> HsvaGamma,
) -> Option<HsvaGamma> {
    let size = vec2(ui.available_width(), GRADIENT_HEIGHT);
    let (rect, response) = ui.allocate_exact_size(size, Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Slider, true, name));
    let track = rect.shrink2(vec2(GRADIENT_HEIGHT / 2.0, 1.5));

    let mut mesh = Mesh::default();
    for step in 0..=GRADIENT_STEPS {
        let along = step as f32 / GRADIENT_STEPS as f32;
        for down in [0.0, 1.0] {
            mesh.colored_vertex(track.lerp_inside([along, down]), colour_at(along).into());
        }
        if step > 0 {
            mesh.add_triangle(2 * step - 2, 2 * step - 1, 2 * step);
            mesh.add_triangle(2 * step - 1, 2 * step, 2 * step + 1);
        }
    }
    ui.painter().add(mesh);
    let knob = track.lerp_inside([share, 0.5]);
    let outline = (1.5, ui.visuals().text_color());
    ui.painter()
        .circle(knob, GRADIENT_HEIGHT / 2.0 - 0.5, colour_at(share), outline);

    let pointer = response
        .on_hover_cursor(CursorIcon::PointingHand)
        .interact_pointer_pos()?;
    Some(colour_at(
        ((pointer.x - track.left()) / track.width()).clamp(0.0, 1.0),
    ))
}
