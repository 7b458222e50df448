//! What a workbook says of its rows and formulas beside their values. The crate that reads the cells
//! does not tell, so the few tags that do are kept while the archive is checked.

use quick_xml::XmlVersion;
use quick_xml::events::BytesStart;

/// Tags, each with the name of its part, in lower case.
#[derive(Default)]
pub struct Marks(Vec<(String, String)>);

impl Marks {
    /// Looks at what follows a `<`.
    #[inline]
    pub fn see(&mut self, part: &str, tag: &[u8]) {
        let is_hidden = || {
            [&b"hidden=\"1"[..], b"hidden=\"t"]
                .iter()
                .any(|it| memchr::memmem::find(tag, it).is_some())
        };
        let is_kept = match local_name(tag) {
            b"row" => is_hidden(),
            name => matches!(name, b"sheet" | b"calcPr" | b"Relationship" | b"table"),
        };
        if is_kept {
            self.0.push((part.into(), String::from_utf8_lossy(tag).into()));
        }
    }

    /// Whether its writer has left the formulas for a spreadsheet program to work out.
    pub fn is_uncalculated(&self) -> bool {
        let is_set = |value: String| value == "1" || value == "true";
        self.tags("calcPr").any(|(_, tag)| attribute(tag, "fullCalcOnLoad").is_some_and(is_set))
    }

    /// The numbers, from 1, of the rows that are hidden or filtered out.
    pub fn hidden_rows(&self, sheet: &str) -> Vec<usize> {
        let part = self.part_of(sheet).unwrap_or_default();
        let rows = self.tags("row").filter(|(own, _)| file_name(own) == part);
        rows.filter_map(|(_, tag)| attribute(tag, "r")?.parse().ok()).collect()
    }

    /// Those of the rows in which the sheet's tables have their totals.
    pub fn total_rows(&self, sheet: &str) -> Vec<usize> {
        let links = self.part_of(sheet).unwrap_or_default() + ".rels";
        let links = self.tags("Relationship").filter(|(part, _)| file_name(part) == links);
        let linked = Vec::from_iter(links.filter_map(|(_, tag)| target(tag)));
        let last_row = |tag| {
            attribute(tag, "totalsRowCount").filter(|count| count != "0")?;
            attribute(tag, "ref")?.rsplit(char::is_alphabetic).next()?.parse().ok()
        };
        let tables =
            self.tags("table").filter(|(part, _)| linked.iter().any(|it| it == file_name(part)));
        tables.filter_map(|(_, tag)| last_row(tag)).collect()
    }

    /// The name of a sheet's file in the archive.
    fn part_of(&self, sheet: &str) -> Option<String> {
        let (_, tag) =
            self.tags("sheet").find(|(_, tag)| attribute(tag, "name").as_deref() == Some(sheet))?;
        let id = attribute(tag, "id")?;
        let mut links =
            self.tags("Relationship").filter(|(part, _)| part.ends_with("workbook.xml.rels"));
        target(links.find(|(_, tag)| attribute(tag, "Id").as_ref() == Some(&id))?.1)
    }

    fn tags(&self, name: &'static str) -> impl Iterator<Item = (&str, &str)> {
        let tags = self.0.iter().map(|(part, tag)| (&**part, &**tag));
        tags.filter(move |(_, tag)| local_name(tag.as_bytes()) == name.as_bytes())
    }
}

#[inline]
fn local_name(tag: &[u8]) -> &[u8] {
    let name = tag.split(|&byte| byte <= b' ' || byte == b'>').next().unwrap_or_default();
    name.rsplit(|&byte| byte == b':').next().unwrap_or_default()
}

fn attribute(tag: &str, local_name: &str) -> Option<String> {
    let tag = BytesStart::from_content(tag, tag.find(char::is_whitespace)?);
    let found = tag
        .attributes()
        .map_while(Result::ok)
        .find(|it| it.key.local_name().as_ref() == local_name)?;
    found.normalized_value(XmlVersion::Implicit1_0).ok().map(String::from)
}

fn target(link: &str) -> Option<String> {
    Some(file_name(&attribute(link, "Target")?).to_ascii_lowercase())
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or_default()
}
