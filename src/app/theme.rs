//! Fonts, spacing and the colours of the two themes.

use std::sync::Arc;

use egui::{
    Color32, Context, FontData, FontDefinitions, FontFamily, FontId, Stroke, TextStyle, Theme,
    ThemePreference, Ui,
};

use super::App;
use super::paint::colour;
use crate::figure::{Ink, Style};
use crate::scene::storage::{self, Settings};

/// While presenting, the screen is this many points high.
const PRESENTING_HEIGHT: f32 = 600.0;

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

pub fn math(size: f32, is_italic: bool) -> FontId {
    FontId::new(
        size,
        FontFamily::Name(if is_italic { "italic" } else { "serif" }.into()),
    )
}

pub fn ink(ui: &Ui, ink: Ink) -> Color32 {
    colour(
        Style {
            is_dark: ui.visuals().dark_mode,
            ..Style::PAPER
        }
        .ink(ink),
    )
}

pub fn install(context: &Context) {
    let mut fonts = FontDefinitions::empty();
    let faces = [
        ("sans", dejavu::sans::regular()),
        ("mono", dejavu::sans_mono::regular()),
        ("bold", dejavu::sans::bold()),
        ("serif", dejavu::serif::regular()),
        ("italic", dejavu::serif::italic()),
    ];
    for (name, bytes) in faces {
        let family = match name {
            "sans" => FontFamily::Proportional,
            "mono" => FontFamily::Monospace,
            _ => FontFamily::Name(name.into()),
        };
        fonts
            .font_data
            .insert(name.to_owned(), Arc::new(FontData::from_static(bytes)));
        fonts
            .families
            .insert(family, vec![name.to_owned(), "sans".to_owned()]);
    }
    context.set_fonts(fonts);
    context.options_mut(|options| options.zoom_with_keyboard = false);
    for theme in [Theme::Light, Theme::Dark] {
        context.style_mut_of(theme, |style| restyle(style, theme == Theme::Dark));
    }
}

fn restyle(style: &mut egui::Style, is_dark: bool) {
    let plot = Style {
        is_dark,
        ..Style::PAPER
    };
    let shade = |light: u32, dark: u32| {
        let [_, red, green, blue] = (if is_dark { dark } else { light }).to_be_bytes();
        Color32::from_rgb(red, green, blue)
    };
    let (text, accent, line) = (
        colour(plot.ink(Ink::Text)),
        colour(plot.ink(Ink::Accent)),
        shade(0xd5dae0, 0x343a44),
    );
    let sizes = [
        (TextStyle::Body, 13.0),
        (TextStyle::Button, 13.0),
        (TextStyle::Small, 11.0),
    ];
    style
        .text_styles
        .extend(sizes.map(|(text_style, size)| (text_style, FontId::proportional(size))));
    style.text_styles.extend([
        (TextStyle::Heading, bold(16.0)),
        (TextStyle::Monospace, FontId::monospace(12.5)),
    ]);
    (style.spacing.item_spacing, style.spacing.button_padding) =
        (egui::vec2(6.0, 5.0), egui::vec2(8.0, 3.0));
    (
        style.spacing.tooltip_width,
        style.interaction.tooltip_delay,
        style.interaction.selectable_labels,
    ) = (380.0, 0.3, false);
    style.spacing.scroll = egui::style::ScrollStyle {
        bar_width: 6.0,
        ..egui::style::ScrollStyle::solid()
    };
    let visuals = &mut style.visuals;
    (visuals.panel_fill, visuals.window_fill) =
        (shade(0xf8f9fb, 0x1c2026), shade(0xfbfcfd, 0x20252c));
    (visuals.faint_bg_color, visuals.extreme_bg_color) =
        (shade(0xe9ecf0, 0x0e1014), colour(plot.background()));
    (visuals.window_stroke, visuals.weak_text_color) =
        (Stroke::new(1.0, line), Some(colour(plot.ink(Ink::Muted))));
    (visuals.hyperlink_color, visuals.error_fg_color) = (accent, colour(plot.ink(Ink::Warning)));
    (visuals.selection.bg_fill, visuals.selection.stroke) = (
        shade(0xc3e8e5, 0x17504c),
        Stroke::new(1.2, shade(0x075652, 0x9af0e7)),
    );
    let widgets = &mut visuals.widgets;
    let fills = [
        shade(0xf8f9fb, 0x1c2026),
        shade(0xe7ebef, 0x2d333c),
        shade(0xd9dfe6, 0x3a424d),
        shade(0xc9d1da, 0x47515e),
        shade(0xd9dfe6, 0x3a424d),
    ];
    for (widget, fill) in [
        &mut widgets.noninteractive,
        &mut widgets.inactive,
        &mut widgets.hovered,
        &mut widgets.active,
        &mut widgets.open,
    ]
    .into_iter()
    .zip(fills)
    {
        (widget.fg_stroke.color, widget.bg_fill, widget.weak_bg_fill) = (text, fill, fill);
        (widget.corner_radius, widget.bg_stroke, widget.expansion) =
            (4.into(), Stroke::new(1.0, line), 0.0);
    }
    widgets.active.bg_stroke.color = accent;
}

impl App {
    pub(super) fn apply_settings(&self) {
        self.context.set_theme(match self.settings.theme {
            storage::Theme::System => ThemePreference::System,
            storage::Theme::Light => ThemePreference::Light,
            storage::Theme::Dark => ThemePreference::Dark,
        });
        let size = if self.settings.text_size.is_finite() {
            self.settings.text_size.clamp(0.7, 2.5)
        } else {
            1.0
        };
        let screen = self.context.input(|input| input.viewport().monitor_size);
        let height = screen.map_or(1080.0, |screen| screen.y * self.context.zoom_factor());
        let presenting = (height / PRESENTING_HEIGHT).max(1.25);
        self.context
            .set_zoom_factor(size * if self.is_presenting { presenting } else { 1.0 });
    }

    pub(super) fn change_settings(&mut self, change: impl Fn(&mut Settings)) {
        change(&mut self.settings);
        self.apply_settings();
        if let Err(error) = self.storage.change_settings(change) {
            self.tell(format!("The settings were not saved: {error}"));
        }
    }
}
