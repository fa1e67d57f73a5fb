//! Kinegraph with one more view: a dot histogram. It morphs, is brushed and exports like the built-in ones.
//!
//! ```sh
//! cargo run --release --example own_view -- sample:communities --view dots --set of=quality
//! cargo run --release --example own_view -- record sample:communities --to dots -o dots.mp4
//! ```

use std::process::ExitCode;

use kinegraph::view::{
    Axis, Context, Frame, Layer, Mark, Scale, Setting, SettingKind, Side, Spacing, Vec2, View, Views,
};

struct Dots;

impl View for Dots {
    fn name(&self) -> &'static str {
        "dots"
    }

    fn help(&self) -> &'static str {
        "Each node is a dot, stacked on the others of about its value."
    }

    fn settings(&self) -> Vec<Setting> {
        vec![
            Setting::new("of", SettingKind::Attribute, "The attribute to count").with_default("degree"),
            Setting::integer("bins", 40, 2..=200, "How many stacks there are"),
            // Declaring a common setting gives it another default.
            Setting::new("size", SettingKind::Attribute, "Unused: all dots are alike").or_none().with_default("none"),
        ]
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> kinegraph::Result<()> {
        let column = context.graph.node_attribute(context.settings.text("of"))?;
        let plot = context.area.inset(20.0, 0.0, 20.0, 44.0);
        let axis = Axis::new(Scale::new(column, Spacing::Auto).rounded(), Side::Bottom, plot.at(Vec2::Y), plot.max);
        axis.draw(frame, Layer::Under);
        axis.draw_title(frame);

        let (bins, style) = (context.settings.integer("bins"), context.style()?);
        let width = plot.size().x.max(1.0) / bins as f32;
        let mut stacks = vec![Vec::new(); bins + 1];
        for node in 0..context.graph.node_count() {
            stacks[(((axis.place(node).x - plot.min.x) / width).round() as usize).min(bins)].push(node);
        }
        let step = width.min(plot.size().y / stacks.iter().map(Vec::len).fold(1, usize::max) as f32);
        for (bin, stack) in stacks.iter().enumerate() {
            for (level, &node) in stack.iter().enumerate() {
                let centre = plot.at(Vec2::Y) + Vec2::new(bin as f32 * width, -(level as f32 + 0.5) * step);
                frame.node(node, Mark::disc(centre, step * 0.46, style.color(node)));
            }
        }
        Ok(())
    }
}

fn main() -> ExitCode {
    let mut views = Views::default();
    views.register(Dots);
    kinegraph::cli::run(views)
}
