//! Fonts, spacing and the colours of the two themes. The colours of text and accents are those of
//! the figures.

use std::sync::Arc;

use egui::style::ScrollStyle;
use egui::{
    Color32, Context, FontData, FontDefinitions, FontFamily, FontId, Stroke, TextStyle, Theme, Ui,
    Visuals, vec2,
};

use super::paint::colour;
use crate::figure::Ink;
use crate::layout::Style;

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

pub fn math(size: f32, is_italic: bool) -> FontId {
    let family = if is_italic { "italic" } else { "serif" };
    FontId::new(size, FontFamily::Name(family.into()))
}

/// The colour that the figures give this ink in the present theme.
pub fn ink(ui: &Ui, ink: Ink) -> Color32 {
    colour(figure_style(ui.visuals().dark_mode).ink(ink))
}

fn figure_style(is_dark: bool) -> Style {
    Style {
        is_dark,
        ..Style::PAPER
    }
}

pub fn install(context: &Context) {
    context.set_fonts(fonts());
    context.options_mut(|options| options.zoom_with_keyboard = false);
    for theme in [Theme::Light, Theme::Dark] {
        context.style_mut_of(theme, |style| {
            set_sizes(style);
            set_colours(&mut style.visuals, theme == Theme::Dark);
        });
    }
}

fn fonts() -> FontDefinitions {
    let faces = [
        ("sans", dejavu::sans::regular()),
        ("mono", dejavu::sans_mono::regular()),
        ("bold", dejavu::sans::bold()),
        ("serif", dejavu::serif::regular()),
        ("italic", dejavu::serif::italic()),
    ];
    let mut fonts = FontDefinitions::empty();
    for (name, bytes) in faces {
        let family = match name {
            "sans" => FontFamily::Proportional,
            "mono" => FontFamily::Monospace,
            _ => FontFamily::Name(name.into()),
        };
        let data = Arc::new(FontData::from_static(bytes));
        let with_fallback = vec![name.to_owned(), "sans".to_owned()];
        fonts.font_data.insert(name.to_owned(), data);
        fonts.families.insert(family, with_fallback);
    }
    fonts
}

fn set_sizes(style: &mut egui::Style) {
    style.text_styles.extend([
        (TextStyle::Body, FontId::proportional(13.0)),
        (TextStyle::Button, FontId::proportional(13.0)),
        (TextStyle::Small, FontId::proportional(11.0)),
        (TextStyle::Heading, bold(16.0)),
        (TextStyle::Monospace, FontId::monospace(12.5)),
    ]);
    style.spacing.item_spacing = vec2(6.0, 5.0);
    style.spacing.button_padding = vec2(8.0, 3.0);
    style.spacing.tooltip_width = 380.0;
    style.spacing.scroll = ScrollStyle {
        bar_width: 6.0,
        ..ScrollStyle::solid()
    };
    style.interaction.tooltip_delay = 0.3;
    style.interaction.selectable_labels = false;
}

fn set_colours(visuals: &mut Visuals, is_dark: bool) {
    let shade = |light: u32, dark: u32| {
        let [_, red, green, blue] = (if is_dark { dark } else { light }).to_be_bytes();
        Color32::from_rgb(red, green, blue)
    };
    let figures = figure_style(is_dark);
    let text = colour(figures.ink(Ink::Text));
    let accent = colour(figures.ink(Ink::Accent));
    let outline = Stroke::new(1.0, shade(0xd5dae0, 0x343a44));

    visuals.panel_fill = shade(0xf8f9fb, 0x1c2026);
    visuals.window_fill = shade(0xfbfcfd, 0x20252c);
    visuals.faint_bg_color = shade(0xe9ecf0, 0x0e1014);
    visuals.extreme_bg_color = colour(figures.background());
    visuals.window_stroke = outline;
    visuals.weak_text_color = Some(colour(figures.ink(Ink::Muted)));
    visuals.hyperlink_color = accent;
    visuals.error_fg_color = colour(figures.ink(Ink::Warning));
    visuals.selection.bg_fill = shade(0xc3e8e5, 0x17504c);
    visuals.selection.stroke = Stroke::new(1.2, shade(0x075652, 0x9af0e7));

    let widgets = &mut visuals.widgets;
    let fills = [
        (&mut widgets.noninteractive, shade(0xf8f9fb, 0x1c2026)),
        (&mut widgets.inactive, shade(0xe7ebef, 0x2d333c)),
        (&mut widgets.hovered, shade(0xd9dfe6, 0x3a424d)),
        (&mut widgets.active, shade(0xc9d1da, 0x47515e)),
        (&mut widgets.open, shade(0xd9dfe6, 0x3a424d)),
    ];
    for (widget, fill) in fills {
        widget.fg_stroke.color = text;
        widget.bg_fill = fill;
        widget.weak_bg_fill = fill;
        widget.corner_radius = 4.into();
        widget.bg_stroke = outline;
        widget.expansion = 0.0;
    }
    widgets.active.bg_stroke.color = accent;
}
