//! The files of a run's folder, and how each is written so that a crash leaves it whole or absent.

use std::fs::{self, File};
use std::hash::Hasher;
use std::io::{self, Write};
use std::path::Path;

use monideal::{Arrange, BigUint, Unit};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;
use twox_hash::XxHash64;

pub(super) const MANIFEST: &str = "run.json";
pub(super) const LOCK: &str = "lock";
pub(super) const COMPLETE: &str = "COMPLETE";
pub(super) const RECORDS: &str = "done";
pub(super) const PART: &str = "part-";
pub(super) const TEMPORARY: &str = ".tmp-";
pub(super) const FORMAT: &str = "monideal-run";
/// Version 2 may have units of version 2, and counts past 64 bits.
pub(super) const VERSION: u32 = 2;

/// What the run is.
#[derive(Serialize, Deserialize, PartialEq)]
pub(super) struct Manifest {
    pub(super) format: String,
    pub(super) version: u32,
    pub(super) fingerprint: String,
    /// `components`, `generators`, `sets` or `count`.
    pub(super) holds: String,
    /// `text` or `rows`.
    pub(super) layout: String,
    pub(super) variables: Vec<String>,
    /// All the work.
    pub(super) units: Vec<String>,
}

/// Some finished work, and the file of its results if it has one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Record {
    pub(super) id: String,
    pub(super) units: Vec<String>,
    pub(super) results: Count,
    pub(super) bytes: u64,
    pub(super) xxh64: String,
    /// The hash of the other fields.
    pub(super) check: String,
}

/// A JSON number with any number of digits.
#[derive(Clone, Debug)]
pub(super) struct Count(pub(super) BigUint);

impl Serialize for Count {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        RawValue::from_string(self.0.to_string()).map_err(serde::ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Count {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Box::<RawValue>::deserialize(deserializer)?.get().parse().map(Self).map_err(serde::de::Error::custom)
    }
}

impl Record {
    pub(super) fn expected_check(&self) -> String {
        let fields = format!("{} {} {} {} {}", self.id, self.units.join(" "), self.results.0, self.bytes, self.xxh64);
        hex(XxHash64::oneshot(0, fields.as_bytes()))
    }

    pub(super) fn part_name(&self) -> String {
        format!("{PART}{}.txt", self.id)
    }

    /// Whether the record and its part are as they were written.
    pub(super) fn is_intact(&self, folder: &Path) -> io::Result<bool> {
        if self.check != self.expected_check() || !self.id.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            return Ok(false);
        }
        let mut hashing = Hashing::new(io::sink());
        match File::open(folder.join(self.part_name())) {
            Ok(part) => _ = io::copy(&mut io::BufReader::with_capacity(1 << 18, part), &mut hashing)?,
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => return Err(error),
        }
        Ok(hashing.summary() == (self.bytes, self.xxh64.clone()))
    }
}

pub(super) fn hex(hash: u64) -> String {
    format!("{hash:016x}")
}

pub(super) fn texts(units: &[Unit]) -> Vec<String> {
    units.iter().map(Unit::to_string).collect()
}

pub(super) fn parse_units(texts: &[String]) -> monideal::Result<Vec<Unit>> {
    texts.iter().map(|text| text.parse()).collect()
}

/// A writer that measures what goes through it.
pub(super) struct Hashing<W> {
    inner: W,
    bytes: u64,
    hasher: XxHash64,
}

impl<W> Hashing<W> {
    pub(super) fn new(inner: W) -> Self {
        Self { inner, bytes: 0, hasher: XxHash64::with_seed(0) }
    }

    pub(super) fn summary(&self) -> (u64, String) {
        (self.bytes, hex(self.hasher.finish()))
    }
}

impl<W: Write> Write for Hashing<W> {
    fn write(&mut self, buffer: &[u8]) -> io::Result<usize> {
        let written = self.inner.write(buffer)?;
        self.hasher.write(&buffer[..written]);
        self.bytes += written as u64;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

/// A new file with a name of its own, which is removed unless it is kept.
pub(super) fn temporary(folder: &Path) -> io::Result<tempfile::NamedTempFile> {
    tempfile::Builder::new().prefix(TEMPORARY).rand_bytes(12).make_in(folder, |path| File::create_new(path))
}

pub(super) fn write_json(folder: &Path, name: impl AsRef<Path>, value: &impl Serialize) -> io::Result<()> {
    let mut file = temporary(folder)?;
    file.write_all((serde_json::to_string_pretty(value)? + "\n").as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(folder.join(name))?;
    Ok(())
}

/// The names in a folder, which need not exist, in order.
pub(super) fn names_in(folder: &Path) -> io::Result<Vec<String>> {
    let mut names = match fs::read_dir(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        entries => {
            entries?.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned())).collect::<io::Result<_>>()?
        }
    };
    names.arrange();
    Ok(names)
}
