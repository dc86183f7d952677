//! Who owns which state, and the rounds in which processes hand states to their owners.

use super::Lost;
use super::parcel::Parcel;
use super::partition::Partition;
use crate::search::engine::{Abandoned, Engine};
use crate::search::locking::lock;
use crate::search::portable::Table;
use crate::search::progress::News;
use crate::search::state_set::{Key, Members, keys};
use crate::search::tree::Packer;
use crate::search::workers::{Doubt, Worker};
use crate::search::{Options, Outcome, PackedModel};
use serde::Serialize;
use serde::de::DeserializeOwned;

impl<S: PackedModel> Engine<'_, S> {
    /// By the content of all words but the first, if there are any, so that a block has one owner.
    fn owner(&self, partition: &Partition<'_>, packer: &mut Packer, key: Key) -> usize {
        let state = packer.unpack(&self.forest, key);
        let words = state.iter().enumerate().skip(usize::from(state.len() > 1));
        let hash = words.fold(0, |hash: u64, (position, &word)| {
            let product =
                (hash ^ self.model.content_hash(Table::at(position), word)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            product ^ product >> 32
        });
        (hash % partition.cluster.size as u64) as usize
    }

    /// Returns the members that this process owns, and adds the others to `outgoing`.
    pub fn keep_own(
        &self,
        partition: &Partition<'_>,
        packer: &mut Packer,
        (block, bits): Members,
        outgoing: &mut Vec<(usize, Members)>,
    ) -> Members {
        let (mut own, mut left) = (0, bits);
        while let Some(key) = keys((block, left)).next() {
            let owner = self.owner(partition, packer, key);
            let alike = if packer.unpack(&self.forest, key).len() > 1 { left } else { key.mask() };
            left &= !alike;
            if owner == partition.cluster.rank {
                own |= alike;
            } else {
                outgoing.push((owner, (block, alike)));
            }
        }
        (block, own)
    }

    /// Whether all successors are known to be closed. If only their owners can tell, they are asked
    /// after the slice.
    pub fn leads_nowhere_new(&self, partition: &Partition<'_>, worker: &mut Worker<S>, state: Key) -> bool {
        let mut foreign_successors = Vec::new();
        for &(_, next) in &worker.successors {
            match self.owner(partition, &mut worker.packer, next) {
                owner if owner != partition.cluster.rank => foreign_successors.push((owner, next)),
                _ if self.levels.contains(next) => {}
                _ => return false,
            }
        }
        let is_certain = foreign_successors.is_empty();
        if !is_certain {
            worker.doubts.push(Doubt { state, transitions: worker.successors.len() as u64, foreign_successors });
        }
        is_certain
    }

    /// Sends the slice's successors to their owners, and stores those that come in.
    pub fn trade_successors(&self) -> Result<(), Lost> {
        let Some(partition) = &self.partition else { return Ok(()) };
        let mut doubts = Vec::new();
        self.workers.each(|worker| doubts.append(&mut worker.doubts));
        if self.deliver(partition, !doubts.is_empty())? && self.resolve_doubts(partition, &doubts)? {
            self.deliver(partition, false)?;
        }
        Ok(())
    }

    /// Says whether any process raised its `flag`.
    fn deliver(&self, partition: &Partition<'_>, flag: bool) -> Result<bool, Lost> {
        let mut outboxes = vec![Vec::new(); partition.cluster.size];
        self.workers
            .each(|worker| worker.outgoing.drain(..).for_each(|(owner, members)| outboxes[owner].push(members)));
        for outbox in &mut outboxes {
            outbox.sort_unstable();
            outbox.dedup_by(|later, kept| {
                kept.1 |= if later.0 == kept.0 { later.1 } else { 0 };
                later.0 == kept.0
            });
        }
        self.with_worker(|worker| {
            let Worker { packer, batch, .. } = worker;
            let any_flag = self.send_states(partition, packer, &outboxes, flag, |_, key| {
                *batch.entry(key.block).or_insert(0) |= key.mask()
            })?;
            self.flush(worker);
            Ok(any_flag)
        })
    }

    fn send_states(
        &self,
        partition: &Partition<'_>,
        packer: &mut Packer,
        outboxes: &[Vec<Members>],
        flag: bool,
        mut receive: impl FnMut(usize, Key),
    ) -> Result<bool, Lost> {
        let mut lines = lock(&partition.lines);
        let parcels = lines
            .iter_mut()
            .zip(outboxes)
            .map(|(line, states)| (line.wrap(self.model, &self.forest, packer, states), flag));
        let received: Vec<(Parcel, bool)> = partition.cluster.exchange(parcels)?;
        let any_flag = received.iter().any(|(_, flag)| *flag);
        for (sender, (line, (parcel, _))) in lines.iter_mut().zip(received).enumerate() {
            line.unwrap(self.model, &self.forest, packer, parcel, |key| receive(sender, key));
        }
        Ok(any_flag)
    }

    /// Reopens the states whose successors are all closed. Says whether any process may have to.
    fn resolve_doubts(&self, partition: &Partition<'_>, doubts: &[Doubt]) -> Result<bool, Lost> {
        let size = partition.cluster.size;
        let mut questions = vec![Vec::new(); size];
        for &(owner, key) in doubts.iter().flat_map(|doubt| &doubt.foreign_successors) {
            questions[owner].push((key.block, key.mask()));
        }
        self.with_worker(|worker| {
            let mut answers = vec![Vec::new(); size];
            self.send_states(partition, &mut worker.packer, &questions, false, |asker, key| {
                answers[asker].push(self.levels.contains(key))
            })?;
            let any_closed = answers.iter().flatten().any(|is_closed| *is_closed);
            let received = partition.cluster.exchange(answers.into_iter().map(|answers| (answers, any_closed)))?;
            let mut answers: Vec<_> = received.iter().map(|(answers, _)| answers.iter()).collect();
            for doubt in doubts {
                let closed =
                    doubt.foreign_successors.iter().filter(|(owner, _)| answers[*owner].next() == Some(&true)).count();
                if closed == doubt.foreign_successors.len() {
                    worker.transitions = worker.transitions.wrapping_sub(doubt.transitions);
                    self.reopen(worker, doubt.state);
                    self.keep_expansion(worker, doubt.state);
                }
            }
            self.flush(worker);
            Ok(received.iter().any(|(_, any_closed)| *any_closed))
        })
    }

    pub fn is_first_process(&self) -> bool {
        self.partition.as_ref().is_none_or(|partition| partition.cluster.rank == 0)
    }

    /// Every process's value; alone, just this one's.
    pub fn gather<T: Serialize + DeserializeOwned + Clone>(&self, own: T) -> Result<Vec<T>, Lost> {
        match &self.partition {
            Some(partition) => partition.cluster.gather(own),
            None => Ok(vec![own]),
        }
    }

    /// The newest level's news from every process, but with this one's states alone.
    pub fn news_of_all(&self) -> Result<News, Lost> {
        let mut news = self.progress.news.clone();
        self.workers.each(|worker| news.add(std::mem::take(&mut worker.last_news)));
        let mut without_states = news.clone();
        without_states.faults.values_mut().for_each(Vec::clear);
        self.gather(without_states)?.into_iter().for_each(|theirs| news.add(theirs));
        if news.is_too_coarse {
            self.share_notes()?;
        }
        Ok(news)
    }

    pub fn share_notes(&self) -> Result<(), Lost> {
        if let Some(partition) = &self.partition {
            partition.cluster.gather(self.model.notes())?.iter().for_each(|notes| _ = self.model.add_notes(notes));
        }
        Ok(())
    }

    /// Looking for a livelock takes the whole graph, so rank 0 does that by itself.
    pub fn search_again_alone(self, outcome: Outcome) -> Result<Outcome, Abandoned> {
        if !self.is_first_process() {
            return Ok(outcome);
        }
        let (model, budget, options) = (self.model, self.budget, Options { cluster: None, ..self.options.clone() });
        drop(self);
        let mut alone = Engine::new(model, &options, budget).run()?;
        if alone.counterexamples.len() < outcome.counterexamples.len() {
            alone.counterexamples = outcome.counterexamples;
        }
        Ok(alone)
    }
}
