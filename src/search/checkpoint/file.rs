//! The checkpoint file: a line with the format's version, a line of JSON, the body's records, and
//! the SHA-256 of all that.

use crate::search::portable::{Subject, to_bytes};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

const NAME: &str = "checkpoint";
/// One name for every draft, so that killed runs leave at most one behind.
const DRAFT: &str = "checkpoint.draft";
const MAGIC: &str = "x10mc checkpoint ";
const VERSION: u32 = 1;
const CHECKSUM_BYTES: u64 = 32;

/// What every release can read.
#[derive(Debug, Serialize, Deserialize)]
pub struct Manifest {
    /// The build whose states the body holds.
    pub build: String,
    pub subject: Subject,
    pub states: u64,
    pub transitions: u64,
    pub depth: u64,
}

#[derive(Debug)]
pub struct Saved {
    pub folder: PathBuf,
    pub manifest: Manifest,
    file: File,
    body_offset: u64,
}

pub struct Writer {
    file: BufWriter<File>,
    checksum: Sha256,
}

impl Writer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.checksum.update(bytes);
        self.file.write_all(bytes)
    }

    pub fn record(&mut self, value: &impl Serialize) -> io::Result<()> {
        let bytes = to_bytes(value);
        self.write(&(bytes.len() as u64).to_le_bytes())?;
        self.write(&bytes)
    }
}

pub struct Reader<'a>(BufReader<&'a File>);

impl Reader<'_> {
    pub fn record<T: DeserializeOwned>(&mut self) -> io::Result<T> {
        let mut length = [0; 8];
        self.0.read_exact(&mut length)?;
        let mut bytes = Vec::new();
        self.0.by_ref().take(u64::from_le_bytes(length)).read_to_end(&mut bytes)?;
        postcard::from_bytes(&bytes).map_err(io::Error::other)
    }
}

impl Saved {
    pub fn body(&self) -> io::Result<Reader<'_>> {
        (&self.file).seek(SeekFrom::Start(self.body_offset))?;
        Ok(Reader(BufReader::new(&self.file)))
    }
}

pub fn exists_in(folder: &Path) -> bool {
    folder.join(NAME).exists()
}

/// Either the new checkpoint takes the old one's place whole, or the old one stays.
pub fn replace(folder: &Path, manifest: &Manifest, body: impl FnOnce(&mut Writer) -> io::Result<()>) -> io::Result<()> {
    let draft = folder.join(DRAFT);
    let write = || {
        let mut writer =
            Writer { file: BufWriter::with_capacity(1 << 20, File::create(&draft)?), checksum: Sha256::new() };
        writer.write(format!("{MAGIC}{VERSION}\n{}\n", serde_json::to_string(manifest)?).as_bytes())?;
        body(&mut writer)?;
        writer.file.write_all(&writer.checksum.finalize())?;
        writer.file.into_inner()?.sync_all()?;
        fs::rename(&draft, folder.join(NAME))
    };
    write().inspect_err(|_| _ = fs::remove_file(&draft))?;
    // Not every system can open a folder. There the rename is as durable as it gets.
    File::open(folder).map_or(Ok(()), |folder| folder.sync_all())
}

pub fn open(folder: &Path) -> Result<Saved, String> {
    let file = File::open(folder.join(NAME)).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => "it holds no checkpoint".to_owned(),
        _ => error.to_string(),
    })?;
    let (manifest, body_offset) = read_head(&file).map_err(|error| error.to_string())?;
    Ok(Saved { folder: folder.to_owned(), manifest, file, body_offset })
}

fn read_head(mut file: &File) -> io::Result<(Manifest, u64)> {
    let mut first_line = Vec::new();
    BufReader::new(file.take(64)).read_until(b'\n', &mut first_line)?;
    let version =
        str::from_utf8(&first_line).ok().and_then(|line| line.strip_prefix(MAGIC)?.trim_end().parse::<u32>().ok());
    match version {
        Some(VERSION) => {}
        Some(other) => return Err(io::Error::other(format!("its format is {other}, and this x10mc reads {VERSION}"))),
        None => return Err(io::Error::other("the file is damaged, or is no checkpoint of x10mc")),
    }
    if !has_right_checksum(file)? {
        return Err(io::Error::other("the file is damaged: its checksum is wrong"));
    }
    file.seek(SeekFrom::Start(first_line.len() as u64))?;
    let mut manifest = String::new();
    BufReader::new(file).read_line(&mut manifest)?;
    Ok((serde_json::from_str(&manifest)?, (first_line.len() + manifest.len()) as u64))
}

fn has_right_checksum(mut file: &File) -> io::Result<bool> {
    let Some(length) = file.metadata()?.len().checked_sub(CHECKSUM_BYTES) else { return Ok(false) };
    file.rewind()?;
    let mut checksum = Sha256::new();
    let mut contents = BufReader::with_capacity(1 << 20, file.take(length));
    while let chunk @ [_, ..] = contents.fill_buf()? {
        checksum.update(chunk);
        let read = chunk.len();
        contents.consume(read);
    }
    let mut stored = [0; CHECKSUM_BYTES as usize];
    file.read_exact(&mut stored)?;
    Ok(stored == checksum.finalize()[..])
}
