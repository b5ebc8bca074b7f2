//! Time as the horizontal axis of a figure.

use crate::analyze::Scale;
use crate::format::typeset;
use crate::language::Time;
use crate::views::sheet::Sheet;

/// Spans the scene's stretch of time, labels the axis, and lets playback mark its moment on it.
pub fn set_up(sheet: &mut Sheet) {
    let context = sheet.context;
    let clock = context.model().run_clock();
    let span = clock.span(context.scene.from, context.horizon);
    sheet.axis(0, Scale::linear(span));
    if clock.is_backward {
        let origin = typeset(clock.origin, 7);
        sheet.remark(format!("The run goes backward from t = {origin}."));
    }

    let (label, is_whole) = match context.model().time() {
        Time::Continuous => ("time t", false),
        Time::Discrete => ("generation n", true),
    };
    sheet.figure.labels[0] = label.into();
    sheet.figure.is_whole[0] = is_whole;
    sheet.figure.shows_time = true;
}
