//! A language interface: a manifest and templates, loaded the same way whether built in or a user's.

use std::path::Path;
use std::{fmt, fs};

use cfg5_gex::internal::tables::Method;
use tera::{Context, Tera, TeraResult};

use super::api::{EmitError, EmitOptions, Emitted};
use super::filters;
use super::manifest::Manifest;
use super::model::{self, Model};
use super::type_name::type_name;
use crate::compiler::compiled::Compiled;

const MANIFEST: &str = "interface.toml";

/// A target language.
pub struct Language {
    manifest: Manifest,
    tera: Tera,
    /// Each one's name and text.
    templates: Vec<(String, String)>,
    /// For messages: the folder, or the built-in name.
    origin: String,
}

impl Compiled {
    /// The Regulated strategy: a parser in `language` that depends on nothing.
    pub fn emit(&self, language: &Language, options: &EmitOptions) -> Result<Emitted, EmitError> {
        language.emit(self, options)
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "Language({})", self.origin)
    }
}

impl Default for Language {
    /// The language that `gen` emits when none is named.
    fn default() -> Self {
        Self::load_built_in(&cfg5_lang::INTERFACES[0]).expect("the built-in interfaces are tested")
    }
}

impl Language {
    /// The built-in interface of this name, or else the one in this folder.
    pub fn load(name_or_folder: impl AsRef<Path>) -> Result<Self, EmitError> {
        let path = name_or_folder.as_ref();
        let built_in = cfg5_lang::INTERFACES.iter();
        if let Some(interface) =
            built_in.clone().find(|interface| path.as_os_str().eq_ignore_ascii_case(interface.name))
        {
            return Self::load_built_in(interface);
        }
        let unreadable =
            |path: &Path, error| EmitError::Interface(format!("cannot read {}: {error}", path.display()));
        if !path.join(MANIFEST).is_file() {
            let names: Vec<_> = built_in.map(|interface| interface.name).collect();
            let (path, names) = (path.display(), names.join(", "));
            return Err(EmitError::Interface(format!(
                "`{path}` is no built-in language ({names}) and no folder with an {MANIFEST}"
            )));
        }
        let mut files = Vec::new();
        for entry in fs::read_dir(path).map_err(|error| unreadable(path, error))? {
            let entry = entry.map_err(|error| unreadable(path, error))?;
            let name = entry.file_name().to_string_lossy().into_owned();
            if name == MANIFEST || name.ends_with(".tera") && !name.starts_with('.') {
                let text =
                    fs::read_to_string(entry.path()).map_err(|error| unreadable(&entry.path(), error))?;
                files.push((name, text));
            }
        }
        files.sort();
        Self::from_files(
            path.display().to_string(),
            files.iter().map(|(name, text)| (name.as_str(), text.as_str())),
        )
    }

    /// The built-in interface whose files have the extension of `path`.
    pub fn for_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        let matches = |interface: &&cfg5_lang::Interface| {
            parse_manifest(interface.name, interface.files.iter().copied())
                .is_ok_and(|manifest| *manifest.extension == *extension)
        };
        Self::load_built_in(cfg5_lang::INTERFACES.iter().find(matches)?).ok()
    }

    /// As in `.c (C)`, the default language first.
    #[cfg(feature = "cli")]
    pub(crate) fn built_in_extensions() -> Vec<String> {
        let manifest = |interface: &cfg5_lang::Interface| {
            parse_manifest(interface.name, interface.files.iter().copied()).ok()
        };
        let manifests = cfg5_lang::INTERFACES.iter().filter_map(manifest);
        manifests.map(|manifest| format!(".{} ({})", manifest.extension, manifest.name)).collect()
    }

    fn load_built_in(interface: &cfg5_lang::Interface) -> Result<Self, EmitError> {
        Self::from_files(interface.name.into(), interface.files.iter().copied())
    }

    fn from_files<'a>(
        origin: String,
        files: impl Iterator<Item = (&'a str, &'a str)> + Clone,
    ) -> Result<Self, EmitError> {
        let manifest = parse_manifest(&origin, files.clone())?;
        let templates = files
            .filter(|&(name, _)| name != MANIFEST)
            .map(|(name, text)| (name.into(), text.into()))
            .collect();
        let mut language = Self { manifest, tera: Tera::new(), templates, origin };
        language.tera =
            language.compile(without_tag_lines).map_err(|error| language.explain(error, |_| Ok(())))?;
        Ok(language)
    }

    fn compile(&self, prepare: fn(&str) -> String) -> TeraResult<Tera> {
        let mut tera = Tera::new();
        tera.autoescape_on(Vec::<&str>::new());
        filters::register(&mut tera, &self.manifest);
        tera.add_raw_templates(self.templates.iter().map(|(name, text)| (name, prepare(text))))?;
        Ok(tera)
    }

    /// Fails `again` on the templates as they were written, so that the error quotes those.
    fn explain(&self, error: tera::Error, again: impl FnOnce(&Tera) -> TeraResult<()>) -> EmitError {
        let error =
            self.compile(str::to_owned).and_then(|tera| again(&tera)).err().unwrap_or(error).to_string();
        EmitError::Interface(format!(
            "in the interface {}: {}",
            self.origin,
            error.trim_start_matches("error: ").trim_end()
        ))
    }

    /// Renders built-in templates that have a model of their own.
    #[cfg(feature = "cli")]
    pub(crate) fn render_built_in(interface: &cfg5_lang::Interface, model: &impl serde::Serialize) -> String {
        let Self { tera, manifest, .. } =
            Self::load_built_in(interface).expect("the built-in templates are tested");
        let context = Context::from_serialize(model).expect("the model is plain data");
        tera.render(&manifest.template, &context).expect("the built-in templates are tested")
    }

    /// The extension of its source files, without the dot.
    pub fn extension(&self) -> &str {
        &self.manifest.extension
    }

    pub(crate) fn model(&self, compiled: &Compiled, options: &EmitOptions) -> Result<Model, EmitError> {
        if compiled.tables.method == Method::General {
            return Err(EmitError::Unsupported(format!(
                "the {} interface cannot run the general method\n  = help: use `gen run`, or `gen FILE binary` and gex",
                self.manifest.name
            )));
        }
        let name = type_name(&compiled.output, &self.manifest, options.path.as_deref())?;
        let build = |tera: &Tera| Model::new(compiled, &self.manifest, options, name.clone(), tera);
        let model = build(&self.tera).map_err(|error| self.explain(error, |tera| build(tera).map(drop)))?;
        let missing: Vec<_> = model.features.iter().filter(|&&need| !self.manifest.supports(need)).collect();
        match missing[..] {
            [] => Ok(model),
            _ => Err(EmitError::Unsupported(format!(
                "the {} interface does not support {}, which this parser needs",
                self.manifest.name,
                missing.iter().map(|feature| format!("`{feature}`")).collect::<Vec<_>>().join(" or "),
            ))),
        }
    }

    fn emit(&self, compiled: &Compiled, options: &EmitOptions) -> Result<Emitted, EmitError> {
        let context =
            Context::from_serialize(&self.model(compiled, options)?).expect("the model is plain data");
        let render = |template: &str| {
            let again = |tera: &Tera| tera.render(template, &context).map(drop);
            self.tera.render(template, &context).map_err(|error| self.explain(error, again))
        };
        let mut emitted = Emitted { code: render(&self.manifest.template)?, companions: Vec::new() };
        if let (Some(companion), Some(path)) = (&self.manifest.companion, &options.path) {
            emitted
                .companions
                .push((path.with_extension(&companion.extension), render(&companion.template)?));
        }
        Ok(emitted)
    }
}

fn parse_manifest<'a>(
    origin: &str,
    mut files: impl Iterator<Item = (&'a str, &'a str)>,
) -> Result<Manifest, EmitError> {
    let text = files.find(|&(name, _)| name == MANIFEST).map_or("", |(_, text)| text);
    let wrong =
        |problem: String| EmitError::Interface(format!("{origin}/{MANIFEST}: {}", problem.trim_end()));
    // The version comes first: a later manifest may have keys that this release does not know.
    let table: toml::Table = toml::from_str(text).map_err(|error| wrong(error.to_string()))?;
    match table.get("model").and_then(toml::Value::as_integer) {
        Some(version) if version != i64::from(model::VERSION) => Err(wrong(format!(
            "it reads model version {version}, and this gen has version {}",
            model::VERSION
        ))),
        _ => toml::from_str(text).map_err(|error| wrong(error.to_string())),
    }
}

/// Makes a line that holds only a tag or a comment print nothing. Its line end moves inside the tag,
/// so that errors keep their line numbers.
fn without_tag_lines(template: &str) -> String {
    let mut out = String::with_capacity(template.len());
    for line in template.trim_start_matches('\u{feff}').lines() {
        let tag = line.trim();
        let is_alone =
            |(open, close): (&str, &str)| tag.starts_with(open) && tag.find(close) == Some(tag.len() - 2);
        let is_plain = !["{%-", "-%}", "{#-", "-#}", "raw %}"].iter().any(|special| tag.contains(special));
        if is_plain && [("{%", "%}"), ("{#", "#}")].into_iter().any(is_alone) {
            out.extend([&tag[..tag.len() - 2], "\n", &tag[tag.len() - 2..]]);
        } else {
            out.extend([line, "\n"]);
        }
    }
    out
}
