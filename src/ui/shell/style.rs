//! The panels' fonts, colours and spacing, which follow the scene's theme.

use bevy::prelude::{Local, Res, Result};
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, FontFamily, FontId, Stroke, TextStyle};

use crate::ui::widgets::color;
use crate::view::text::typeset;
use crate::view::{Color, Theme};
use crate::world::Document;

pub(crate) fn follow_theme(
    mut contexts: EguiContexts,
    document: Res<Document>,
    mut applied: Local<Option<Theme>>,
) -> Result {
    let (context, theme) = (contexts.ctx_mut()?, document.scene().theme);
    apply_theme(context, theme, &mut applied);
    Ok(())
}

/// Gives a window the fonts and colours of a theme, unless that is the one last `applied` to it.
pub(crate) fn apply_theme(context: &egui::Context, theme: Theme, applied: &mut Option<Theme>) {
    if applied.is_none() {
        context.set_fonts(fonts());
    }
    if applied.replace(theme) != Some(theme) {
        context.set_theme(if theme == Theme::Dark { egui::Theme::Dark } else { egui::Theme::Light });
        context.all_styles_mut(|style| restyle(style, theme));
    }
}

fn fonts() -> egui::FontDefinitions {
    let mut fonts = egui::FontDefinitions::default();
    fonts.font_data.insert(typeset::FAMILY.into(), egui::FontData::from_static(typeset::FONTS[0]).into());
    fonts.families.entry(FontFamily::Proportional).or_default().insert(0, typeset::FAMILY.into());
    fonts
}

fn restyle(style: &mut egui::Style, theme: Theme) {
    for (text_style, size) in
        [(TextStyle::Body, 13.0), (TextStyle::Button, 13.0), (TextStyle::Small, 11.0), (TextStyle::Heading, 15.0)]
    {
        style.text_styles.insert(text_style, FontId::proportional(size));
    }
    style.spacing.item_spacing = egui::vec2(6.0, 6.0);
    style.spacing.button_padding = egui::vec2(7.0, 3.0);
    style.spacing.interact_size.y = 22.0;
    style.spacing.menu_margin = 8.into();
    style.spacing.scroll.dormant_handle_opacity = 0.35;
    style.spacing.scroll.floating_allocated_width = 6.0;
    // Blended in linear light, the fade at the end of a list is a grey smear.
    style.spacing.scroll.fade.strength = 0.0;
    style.interaction.selectable_labels = false;

    let visuals = &mut style.visuals;
    *visuals = if theme == Theme::Dark { egui::Visuals::dark() } else { egui::Visuals::light() };
    // Bevy blends in linear light, which thins dark text and thickens light text: the reverse of what egui expects.
    visuals.text_options.color_transfer_function = match theme {
        Theme::Light => egui::epaint::FontColorTransferFunction::TwoCoverageMinusCoverageSq,
        Theme::Dark => egui::epaint::FontColorTransferFunction::Off,
    };
    let (plate, ink, accent) = (theme.plate(), theme.ink(), theme.category(0));
    (visuals.panel_fill, visuals.window_fill) = (color(plate), color(plate.mix(theme.background(), 0.6)));
    (visuals.extreme_bg_color, visuals.window_stroke) =
        (color(theme.background()), Stroke::new(1.0, color(theme.grid())));
    visuals.weak_text_color = Some(color(theme.muted()));
    visuals.selection.bg_fill = color(plate.mix(accent, 0.3));
    visuals.selection.stroke.color = color(ink.mix(accent, 0.3));
    visuals.hyperlink_color = color(accent);
    // egui's own warning and error colours are too faint on a light panel.
    visuals.warn_fg_color = color(theme.category(3).mix(ink, if theme == Theme::Dark { 0.0 } else { 0.45 }));
    visuals.error_fg_color = color(Color::hex(if theme == Theme::Dark { 0xff8a7a } else { 0xb3261e }));
    (visuals.slider_trailing_fill, visuals.window_highlight_topmost) = (true, false);
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke.color = color(theme.grid());
    widgets.inactive.bg_stroke = Stroke::new(1.0, color(theme.grid().mix(ink, 0.04)));
    let states = [
        &mut widgets.noninteractive,
        &mut widgets.inactive,
        &mut widgets.hovered,
        &mut widgets.active,
        &mut widgets.open,
    ];
    for (state, tint) in states.into_iter().zip([0.0, 0.06, 0.12, 0.18, 0.12]) {
        (state.weak_bg_fill, state.bg_fill) = (color(plate.mix(ink, tint)), color(plate.mix(ink, tint * 1.5)));
        (state.fg_stroke.color, state.corner_radius) = (color(ink), 4.into());
    }
}
