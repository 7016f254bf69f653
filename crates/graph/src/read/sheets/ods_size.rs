//! How large an OpenDocument workbook becomes. One tag can repeat a cell or a row a million times, and the crate that
//! reads it makes every copy before it shows any.

use std::io::{BufReader, Cursor};

use quick_xml::events::{BytesStart, Event};

/// What a cell takes besides its text.
const BYTES_PER_CELL: f64 = 32.0;

/// In bytes. Nothing if the file is damaged, which its reader will say better.
pub fn unpacked(bytes: &[u8]) -> Option<f64> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(archive.by_name("content.xml").ok()?));
    xml.config_mut().expand_empty_elements = true;
    xml.config_mut().check_end_names = false;
    let mut size = Size::default();
    let mut buffer = Vec::new();
    loop {
        match xml.read_event_into(&mut buffer) {
            Ok(Event::Start(tag)) => size.open(&tag),
            Ok(Event::Text(text)) => size.fill(text.len() as f64),
            Ok(Event::End(tag)) if tag.local_name().into_inner() == "table" => size.end_sheet(),
            Ok(Event::Eof) | Err(_) => break,
            Ok(_) => {}
        }
        buffer.clear();
    }
    size.end_sheet();
    Some(size.total)
}

#[derive(Default)]
struct Size {
    total: f64,
    /// Rows and columns: how often the present one repeats, how many there are with it, and how many are in use.
    repeats: [f64; 2],
    passed: [f64; 2],
    used: [f64; 2],
}

impl Size {
    fn open(&mut self, tag: &BytesStart<'_>) {
        let attribute = |name: &str| tag.try_get_attribute(name).ok().flatten();
        let count = |name: &str| attribute(name).and_then(|own| own.value.parse::<u32>().ok()).map_or(1.0, f64::from);
        match tag.local_name().into_inner() {
            "table-row" => {
                self.repeats = [count("table:number-rows-repeated"), 0.0];
                self.passed = [self.passed[0] + self.repeats[0], 0.0];
            }
            "table-cell" | "covered-table-cell" => {
                self.repeats[1] = count("table:number-columns-repeated");
                self.passed[1] += self.repeats[1];
                if attribute("office:value-type").or(attribute("table:formula")).is_some() {
                    self.used = [0, 1].map(|axis| self.used[axis].max(self.passed[axis]));
                    self.fill(tag.len() as f64);
                }
            }
            // So many spaces.
            "s" => self.fill(count("text:c")),
            _ => {}
        }
    }

    fn fill(&mut self, bytes: f64) {
        self.total += bytes * self.repeats[0] * self.repeats[1];
    }

    /// A sheet is held whole, with its empty cells.
    fn end_sheet(&mut self) {
        *self = Self { total: self.total + BYTES_PER_CELL * self.used[0] * self.used[1], ..Self::default() };
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn repeats_count_unless_they_are_empty() {
        let size = |cells: &str| {
            let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
            zip.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
            write!(zip, r#"<table:table><table:table-row table:number-rows-repeated="1000000">{cells}</table:table-row></table:table>"#).unwrap();
            unpacked(&zip.finish().unwrap().into_inner()).unwrap()
        };
        assert_eq!(size(r#"<table:table-cell table:number-columns-repeated="16000"/>"#), 0.0);
        let text = "x".repeat(1000);
        assert!(
            size(&format!(
                r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
            )) > 1e9
        );
    }
}
