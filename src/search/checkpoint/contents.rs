//! The body of a checkpoint. Tables are written in the order of their ids and read into empty ones,
//! so every id, and with it every key, stays as it was.

use super::file::{Reader, Writer};
use crate::search::PackedModel;
use crate::search::engine::{Abandoned, Engine};
use crate::search::locking::lock;
use crate::search::portable::Table;
use crate::search::state_set::Members;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::io;
use std::sync::atomic::Ordering::Relaxed;

/// Keeps a record small beside the memory of a search that is at its limit.
const ITEMS_OF_A_RECORD: usize = 1024;

/// Records of items, then an empty one.
fn write_list<T: Serialize>(writer: &mut Writer, mut items: impl Iterator<Item = T>) -> io::Result<()> {
    loop {
        let record: Vec<T> = items.by_ref().take(ITEMS_OF_A_RECORD).collect();
        writer.record(&record)?;
        if record.is_empty() {
            return Ok(());
        }
    }
}

fn read_list<T: DeserializeOwned>(reader: &mut Reader<'_>, mut keep: impl FnMut(T)) -> io::Result<()> {
    loop {
        let record: Vec<T> = reader.record()?;
        if record.is_empty() {
            return Ok(());
        }
        record.into_iter().for_each(&mut keep);
    }
}

impl<S: PackedModel> Engine<'_, S> {
    pub fn save(&self) {
        let Some(checkpoints) = &self.options.checkpoints else { return };
        let (states, depth) = (self.progress.states.load(Relaxed), self.levels.count() as u64 - 1);
        checkpoints.save(states, self.progress.transitions, depth, |writer| {
            writer.record(&self.model.notes())?;
            writer.record(&self.progress)?;
            for table in Table::BOTH {
                write_list(writer, (0..self.model.part_count(table)).map(|word| self.model.export(table, word)))?;
            }
            write_list(writer, self.forest.entries())?;
            write_list(writer, self.next.iter())?;
            write_list(writer, self.reopened.iter())?;
            writer.record(&self.levels.count())?;
            (0..self.levels.count()).try_for_each(|level| write_list(writer, self.levels.iter(level)))
        });
    }

    /// Says whether there was a checkpoint to take up.
    pub fn restore(&mut self) -> Result<bool, Abandoned> {
        let Some(checkpoints) = &self.options.checkpoints else { return Ok(false) };
        let mut to_resume = lock(&checkpoints.to_resume);
        let Some(saved) = &*to_resume else { return Ok(false) };
        match saved.body().and_then(|mut reader| self.read(&mut reader)) {
            Ok(true) => Ok(to_resume.take().is_some()),
            Ok(false) => Err(Abandoned::TooCoarse),
            Err(error) => Err(Abandoned::Failed(format!("cannot read the checkpoint: {error}"))),
        }
    }

    /// Reads nothing but the notes if the model is coarser than the saved one.
    fn read(&mut self, reader: &mut Reader<'_>) -> io::Result<bool> {
        if !self.model.add_notes(&reader.record::<Vec<u8>>()?) {
            return Ok(false);
        }
        self.progress = reader.record()?;
        for table in Table::BOTH {
            read_list(reader, |part: Vec<u8>| _ = self.model.import(table, &part))?;
        }
        read_list(reader, |entry: Vec<u32>| self.forest.add_entry(&entry))?;
        read_list(reader, |members| _ = self.next.extend(members))?;
        read_list(reader, |members| _ = self.reopened.extend(members))?;
        for _ in 0..reader.record::<usize>()? {
            let mut level = Vec::<Members>::new();
            read_list(reader, |members| level.push(members))?;
            self.levels.push(None, |newest| *newest = level);
        }
        self.options.monitor.states.store(self.progress.states.load(Relaxed), Relaxed);
        Ok(true)
    }
}
