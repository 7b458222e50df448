//! The names of Parquet's columns, as its users know them.

use parquet::basic::{ConvertedType, Repetition};
use parquet::file::metadata::FileMetaData;
use parquet::schema::types::Type;

/// A column that holds values.
pub struct Leaf {
    /// `a.b` is inside the struct `a`, or inside each item of the list `a`.
    pub name: String,
    /// The name of the map that it is a part of.
    pub map: Option<String>,
}

/// In the order of the file.
pub fn leaves(file: &FileMetaData) -> Vec<Leaf> {
    let mut leaves = Vec::new();
    for field in file.schema().get_fields() {
        walk(field, field.name(), None, &mut leaves);
    }
    leaves
}

fn walk(field: &Type, name: &str, map: Option<&str>, leaves: &mut Vec<Leaf>) {
    if field.is_primitive() {
        return leaves.push(Leaf {
            name: map.map_or(name.into(), |map| format!("{map} (a map's {}s)", field.name())),
            map: map.map(String::from),
        });
    }
    match (field.get_basic_info().converted_type(), field.get_fields()) {
        // A list has inner names of the format's own: two as it is written now, and one of old.
        (ConvertedType::LIST, [repeated]) => {
            let is_item = repeated.is_primitive()
                || repeated.get_fields().len() != 1
                || repeated.get_basic_info().repetition() != Repetition::REPEATED
                || repeated.name() == "array"
                || repeated.name().ends_with("_tuple");
            walk(if is_item { repeated } else { &repeated.get_fields()[0] }, name, map, leaves);
        }
        (kind, fields) => {
            let is_map = matches!(kind, ConvertedType::MAP | ConvertedType::MAP_KEY_VALUE);
            for inner in fields {
                let inner_name = format!("{name}.{}", inner.name());
                walk(inner, &inner_name, map.or(is_map.then_some(name)), leaves);
            }
        }
    }
}

/// Whether a column holds the row labels that pandas adds.
pub fn is_pandas_index(file: &FileMetaData) -> impl Fn(&str) -> bool {
    let about = file.key_value_metadata().into_iter().flatten().find(|entry| entry.key == "pandas");
    let about = about.and_then(|entry| serde_json::from_str(entry.value.as_ref()?).ok());
    let about: serde_json::Value = about.unwrap_or_default();
    move |name| {
        let mut named = about["index_columns"].as_array().into_iter().flatten();
        name.starts_with("__index_level_") || named.any(|index| index == name)
    }
}
