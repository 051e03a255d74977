//! The zip archive that holds a workbook, and the limit on what it unpacks to.

use std::collections::HashMap;
use std::io::{self, Read};

use anyhow::{Error, Result, anyhow, ensure};
use flate2::bufread::DeflateDecoder;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipSliceArchive};

use crate::table::limits;

pub const ENCRYPTED: &str = "this workbook is encrypted; save a copy without a password";
pub const DOCUMENT: &str =
    "this is a document or a presentation, not a workbook; save its table as CSV";
pub const CORRUPT: &str = "a part is corrupt, or is not the size that it declares";

/// The error for a file that breaks the rules of its format.
pub fn damaged(cause: &str) -> Error {
    anyhow!(
        "this is a workbook, but it is damaged: {cause}; open it in a spreadsheet, and save it \
         as CSV or as a new workbook"
    )
}

struct Entry {
    place: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
}

pub struct Package<'a> {
    archive: ZipSliceArchive<&'a [u8]>,
    /// The parts, by their names in lower case.
    entries: HashMap<String, Entry>,
}

impl<'a> Package<'a> {
    /// Unpacks every part once, so that none is larger than it declares when calamine reads it.
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let broken = |_| damaged("its list of parts is missing or cut short");
        let archive = ZipArchive::from_slice(bytes).map_err(broken)?;
        let mut package = Self { archive: archive.clone(), entries: HashMap::new() };
        let mut unpacked = 0u64;
        for (count, entry) in archive.entries().enumerate() {
            limits::check_parts(count + 1, "parts")?;
            let entry = entry.map_err(broken)?;
            let name = String::from_utf8_lossy(entry.file_path().as_ref()).replace('\\', "/");
            let found = Entry { place: entry.wayfinder(), method: entry.compression_method() };
            ensure!(!entry.flags().is_encrypted(), ENCRYPTED);
            // Parts may overlap in the archive, so their packed sizes need a bound too.
            let size = found.place.uncompressed_size_hint().max(found.place.compressed_size_hint());
            unpacked = unpacked.saturating_add(size);
            limits::check_unpacked(unpacked)?;
            io::copy(&mut package.unpack(&found)?, &mut io::sink())
                .map_err(|_| damaged(CORRUPT))?;
            package.entries.insert(name.trim_start_matches('/').to_ascii_lowercase(), found);
        }
        Ok(package)
    }

    pub fn has(&self, name: &str) -> bool {
        self.entries.contains_key(&name.to_ascii_lowercase())
    }

    /// The bytes of a part, as they are unpacked.
    pub fn part(&self, name: &str) -> Result<Part<'_>> {
        let entry = self.entries.get(&name.to_ascii_lowercase());
        self.unpack(entry.ok_or_else(|| damaged("a part is missing"))?)
    }

    fn unpack(&self, entry: &Entry) -> Result<Part<'_>> {
        let left = entry.place.uncompressed_size_hint();
        let found = self.archive.get_entry(entry.place);
        let found = found.map_err(|_| damaged("a part is cut short"))?;
        let bytes: Box<dyn Read> = match entry.method {
            CompressionMethod::STORE => Box::new(found.data()),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(found.data())),
            _ => return Err(damaged("a part is packed by an unknown method")),
        };
        Ok(Part { bytes: Box::new(found.verifying_reader(bytes)), left })
    }
}

/// A part that is being unpacked. Its checksum is tested at its end.
pub struct Part<'a> {
    bytes: Box<dyn Read + 'a>,
    left: u64,
}

impl Read for Part<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.read(buffer)?;
        self.left = self.left.checked_sub(count as u64).ok_or(io::ErrorKind::InvalidData)?;
        Ok(count)
    }
}
