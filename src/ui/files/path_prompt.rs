//! Asks for a file: with the system's chooser where there is one, and always with a path that can be typed.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::time::{Duration, Instant};

use bevy::prelude::{Commands, If, In, IntoSystem, Res, ResMut, Resource};
use bevy_egui::egui;

use crate::io::{as_typed, file_stem_for};
use crate::scene::{Scene, Source};
use crate::ui::shared::Root;
use crate::ui::widgets::{dialog, main_button};
use crate::world::{Document, Job};

/// A chooser that ends sooner than this never appeared, so the typed path stays on offer.
const LEAST_CHOOSING: Duration = Duration::from_millis(800);
const MOST_ENTRIES: usize = 500;

/// Runs the system that was waiting for the path.
type Then = Box<dyn Fn(&mut Commands, PathBuf) + Send + Sync>;

/// A question for a path. Insert it to ask.
#[derive(Resource)]
pub(crate) struct PathPrompt {
    title: &'static str,
    writes: bool,
    /// Whether a typed name that is not a scene's gets `.ron` added.
    is_for_scene: bool,
    text: String,
    /// What the folder holds that continues `text`, and the text that it was listed for.
    listing: Option<(String, Vec<String>)>,
    chooser: Option<Job<Option<Vec<PathBuf>>>>,
    then: Then,
}

/// `KINEGRAPH_DIALOGS=typed` turns the system's chooser off.
fn has_system_chooser() -> bool {
    let needs_bus = cfg!(all(unix, not(target_os = "macos")));
    let is_declined = std::env::var_os("KINEGRAPH_DIALOGS").is_some_and(|value| value == "typed");
    !is_declined && (!needs_bus || std::env::var_os("DBUS_SESSION_BUS_ADDRESS").is_some())
}

/// A system that takes the chosen path, and captures nothing.
pub(crate) trait TakesPath<M>: IntoSystem<In<PathBuf>, (), M> + Copy + Send + Sync + 'static {}

impl<M, S: IntoSystem<In<PathBuf>, (), M> + Copy + Send + Sync + 'static> TakesPath<M> for S {}

impl PathPrompt {
    pub fn to_read<M: 'static>(title: &'static str, then: impl TakesPath<M>) -> Self {
        Self::new(
            title,
            false,
            String::new(),
            Box::new(move |commands, path| commands.run_system_cached_with(then, path)),
        )
    }

    pub fn to_write<M: 'static>(title: &'static str, suggestion: String, then: impl TakesPath<M>) -> Self {
        Self::new(title, true, suggestion, Box::new(move |commands, path| commands.run_system_cached_with(then, path)))
    }

    /// Asks where to export to, offering the graph's name with this `ending`, beside the scene or else its data.
    pub fn to_export<M: 'static>(document: &Document, graph: &str, ending: &str, then: impl TakesPath<M>) -> Self {
        let model = document.path().map(Path::to_owned).or(document.scene().data.iter().flat_map(Source::paths).next());
        let is_elsewhere = |folder: &&Path| !same_file::is_same_file(folder, ".").unwrap_or(true);
        let folder = model.as_deref().and_then(Path::parent).filter(is_elsewhere).unwrap_or(Path::new(""));
        Self::to_write("Export", folder.join(file_stem_for(graph) + ending).to_string_lossy().into_owned(), then)
    }

    pub fn for_scene(self) -> Self {
        Self { is_for_scene: true, ..self }
    }

    fn new(title: &'static str, writes: bool, text: String, then: Then) -> Self {
        let text = as_typed(text.into()).to_string_lossy().into_owned();
        let mut prompt = Self { title, writes, is_for_scene: false, text, listing: None, chooser: None, then };
        if has_system_chooser() {
            prompt.browse();
        }
        prompt
    }

    fn path(&self) -> PathBuf {
        // Windows' "Copy as path" puts a path in quotes.
        let text = self.text.trim();
        let text = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
        let in_home = text.strip_prefix('~').and_then(|rest| rest.strip_prefix(std::path::is_separator));
        let in_home = in_home.and_then(|rest| Some(dirs::home_dir()?.join(rest)));
        in_home.unwrap_or_else(|| text.into())
    }

    /// The file that choosing now would read or write.
    fn chosen(&self) -> PathBuf {
        let path = self.path();
        if self.is_for_scene && !Scene::is_file_name(&path) { path.with_added_extension("ron") } else { path }
    }

    /// Whether writing there would replace a file that the document reads. A scene may replace its own.
    fn would_replace_an_input(&self, path: &Path, document: &Document) -> bool {
        let own = document.path().filter(|_| !self.is_for_scene);
        self.writes && document.scene().refuse_as_output(path, own).is_err()
    }

    /// The text up to its last separator, and the rest.
    fn parts(&self) -> (&str, &str) {
        self.text.split_at(self.text.rfind(std::path::is_separator).map_or(0, |at| at + 1))
    }

    fn folder(&self) -> PathBuf {
        let path = self.path();
        let folder = if self.parts().1.is_empty() { &path } else { path.parent().unwrap_or(&path) };
        Path::new(".").join(folder)
    }

    /// The job gives the chosen file, no file if the user cancelled, or nothing if no chooser appeared.
    fn browse(&mut self) {
        let folder = std::path::absolute(self.folder()).unwrap_or_default();
        let dialog = rfd::AsyncFileDialog::new().set_title(self.title).set_directory(folder);
        let (dialog, writes) = (dialog.set_file_name(self.parts().1), self.writes);
        self.chooser = Some(Job::spawn(move |_| {
            let began = Instant::now();
            let file =
                if writes { pollster::block_on(dialog.save_file()) } else { pollster::block_on(dialog.pick_file()) };
            let appeared = file.is_some() || began.elapsed() > LEAST_CHOOSING;
            Ok(appeared.then(|| file.iter().map(|file| file.path().to_owned()).collect()))
        }));
    }

    fn entries(&self) -> Vec<String> {
        let start = if self.writes { String::new() } else { self.parts().1.to_lowercase() };
        let entry = |entry: std::fs::DirEntry| {
            let name = entry.file_name().into_string().ok()?;
            let shown = name.to_lowercase().starts_with(&start) && (!name.starts_with('.') || start.starts_with('.'));
            shown.then(|| if entry.path().is_dir() { format!("{name}{MAIN_SEPARATOR}") } else { name })
        };
        let listed = std::fs::read_dir(self.folder()).into_iter().flatten().flatten();
        let mut names: Vec<String> = listed.filter_map(entry).take(MOST_ENTRIES).collect();
        names.sort_by_key(|name| (!name.ends_with(MAIN_SEPARATOR), name.to_lowercase()));
        names.insert(0, format!("..{MAIN_SEPARATOR}"));
        names
    }

    /// Lists the folder, and says whether a file to read was clicked.
    fn show_listing(&mut self, ui: &mut egui::Ui) -> bool {
        let kept = self.listing.take().filter(|(text, _)| *text == self.text);
        let (listed_for, names) = kept.unwrap_or_else(|| (self.text.clone(), self.entries()));
        let mut chosen = false;
        let area = egui::ScrollArea::vertical().max_height(180.0).min_scrolled_height(180.0).auto_shrink(false);
        area.show(ui, |ui| {
            ui.with_layout(egui::Layout::top_down_justified(egui::Align::Min), |ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                for name in names.iter().filter(|name| ui.selectable_label(false, *name).clicked()) {
                    let (is_folder, (folder, file)) = (name.ends_with(MAIN_SEPARATOR), self.parts());
                    self.text = [folder, name, if is_folder && self.writes { file } else { "" }].concat();
                    chosen = !is_folder && !self.writes;
                }
            });
        });
        self.listing = Some((listed_for, names));
        chosen
    }
}

pub(crate) fn show(
    root: Res<Root>,
    If(mut prompt): If<ResMut<PathPrompt>>,
    document: Res<Document>,
    mut commands: Commands,
) {
    let context = root.ctx();
    if let Some(Ok(Some(files))) = Job::finished(&mut prompt.chooser) {
        // The system's chooser knows nothing of inputs, so the typed path takes over and says what is wrong.
        if let Some(input) = files.iter().find(|file| prompt.would_replace_an_input(file, &document)) {
            prompt.text = input.to_string_lossy().into_owned();
        } else {
            commands.remove_resource::<PathPrompt>();
            return files.into_iter().for_each(|file| (prompt.then)(&mut commands, file));
        }
    }
    if prompt.chooser.is_some() {
        context.request_repaint_after_secs(0.2);
    }
    let mut chosen = false;
    let modal = dialog(context, "path prompt").show(context, |ui| {
        ui.set_width(460.0);
        ui.heading(prompt.title);
        let field = egui::TextEdit::singleline(&mut prompt.text).hint_text("Type a path, or choose below");
        let field = ui.add(field.desired_width(f32::INFINITY));
        chosen = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        if ui.memory(|memory| memory.focused().is_none()) {
            field.request_focus();
        }
        let folder = prompt.folder();
        let folder = as_typed(folder.canonicalize().unwrap_or(folder));
        ui.add(egui::Label::new(egui::RichText::new(folder.to_string_lossy()).weak()).truncate());
        chosen |= prompt.show_listing(ui);
        let is_input = prompt.would_replace_an_input(&prompt.chosen(), &document);
        let replaces = prompt.writes && !is_input && prompt.chosen().is_file();
        ui.horizontal(|ui| {
            let title = if replaces { "Replace" } else { prompt.title };
            let button =
                if is_input { ui.add_enabled(false, egui::Button::new(title)) } else { main_button(ui, title) };
            chosen = (chosen || button.clicked()) && !is_input;
            if has_system_chooser() && ui.add_enabled(prompt.chooser.is_none(), egui::Button::new("Browse…")).clicked()
            {
                prompt.browse();
            }
            if ui.button("Cancel").clicked() {
                ui.close();
            }
            let name = prompt.chosen().file_name().unwrap_or_default().to_string_lossy().into_owned();
            if is_input {
                let text = egui::RichText::new(format!("{name} belongs to this scene; choose another name."));
                ui.add(egui::Label::new(text.color(ui.visuals().error_fg_color)).wrap());
            } else if replaces {
                ui.colored_label(ui.visuals().warn_fg_color, format!("{name} exists and will be replaced."));
            } else if prompt.chosen() != prompt.path() && !prompt.parts().1.is_empty() {
                ui.weak(format!("as {name}"));
            }
        });
    });
    if chosen && !prompt.parts().1.trim().is_empty() {
        commands.remove_resource::<PathPrompt>();
        (prompt.then)(&mut commands, prompt.chosen());
    } else if modal.should_close() {
        commands.remove_resource::<PathPrompt>();
    }
}
