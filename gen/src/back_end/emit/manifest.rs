//! `interface.toml`: all that `gen` knows about a target language.

use std::collections::BTreeMap;

use serde::Deserialize;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    /// The version of the model that the templates read.
    pub model: u32,
    pub name: String,
    pub extension: String,
    pub template: String,
    /// Whether the parser's type must have the name of its file.
    #[serde(default)]
    pub file_names_type: bool,
    /// A second file, such as a header, written beside the parser when that goes to a file.
    pub companion: Option<Companion>,
    pub features: Vec<String>,
    /// With the feature `direct`: how many statements a function may have.
    pub longest_function: Option<usize>,
    pub names: Names,
    pub strings: Strings,
    #[serde(default)]
    pub comments: Comments,
}

impl Manifest {
    pub fn supports(&self, feature: &str) -> bool {
        self.features.iter().any(|supported| supported == feature)
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Companion {
    pub extension: String,
    pub template: String,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Names {
    /// Words that no identifier of any kind may be.
    pub reserved: Vec<String>,
    pub r#type: Naming,
    pub package: Naming,
    pub terminal: Naming,
    pub stack: Naming,
    pub func: Naming,
    /// For the functions, fields and variables of the runtime.
    pub runtime: Naming,
    /// For the end of the name of a start symbol's function.
    pub start: Naming,
    /// For the types of a typed tree, the cases of a choice among them, and their accessors.
    pub node: Naming,
    pub variant: Naming,
    pub field: Naming,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Naming {
    pub case: Case,
    pub reserved: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Case {
    #[default]
    Keep,
    Snake,
    UpperSnake,
    Camel,
    Pascal,
}

/// How to write text between double quotes, in ASCII.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Strings {
    pub escapes: BTreeMap<char, String>,
    /// For any other character that is not printable ASCII.
    pub numeric: NumericEscape,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NumericEscape {
    pub unit: Unit,
    pub base: Base,
    pub digits: u8,
    pub prefix: String,
    #[serde(default)]
    pub suffix: String,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Unit {
    Character,
    Utf16,
    Utf8,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Base {
    Octal,
    Decimal,
    Hex,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Comments {
    /// Text that must not stand in a comment, and what to write for it.
    pub replace: BTreeMap<String, String>,
}
