//! Stretches of time, in order.

use ticklab_core::Nanos;

/// The end of a span that has not ended.
pub const OPEN: Nanos = Nanos::MAX;

/// A stretch of time, and what filled it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span<T = ()> {
    /// Its beginning.
    pub from: Nanos,
    /// Its end, or [`OPEN`].
    pub to: Nanos,
    /// What filled it.
    pub what: T,
}

/// Spans in order of time, none overlapping the next.
#[derive(Clone, Debug)]
pub struct Spans<T = ()>(Vec<Span<T>>);

impl<T> Default for Spans<T> {
    fn default() -> Self {
        Spans(Vec::new())
    }
}

impl<T> From<Vec<Span<T>>> for Spans<T> {
    /// They must be in order, and not overlap.
    fn from(spans: Vec<Span<T>>) -> Self {
        Spans(spans)
    }
}

impl<T> Spans<T> {
    /// All of them.
    pub fn all(&self) -> &[Span<T>] {
        &self.0
    }

    /// Those that touch the time from `from` to `to`.
    pub fn between(&self, from: Nanos, to: Nanos) -> &[Span<T>] {
        let later = &self.0[self.0.partition_point(|span| span.to < from)..];
        &later[..later.partition_point(|span| span.from <= to)]
    }

    pub(super) fn open(&mut self, from: Nanos, what: T) {
        self.close(from);
        self.0.push(Span {
            from,
            to: OPEN,
            what,
        });
    }

    pub(super) fn open_if(&mut self, from: Nanos, what: Option<T>) {
        what.into_iter().for_each(|what| self.open(from, what));
    }

    pub(super) fn instant(&mut self, time: Nanos, what: T) {
        self.open(time, what);
        self.close(time);
    }

    pub(super) fn current(&mut self) -> Option<&mut Span<T>> {
        self.0.last_mut().filter(|span| span.to == OPEN)
    }

    pub(super) fn close(&mut self, time: Nanos) {
        if let Some(span) = self.current() {
            span.to = time;
        }
    }
}

impl Spans {
    /// Adds an instant, as the new end of the last span if that is within `gap`.
    #[inline]
    pub(crate) fn join(&mut self, time: Nanos, gap: Nanos) {
        match self.0.last_mut() {
            Some(last) if time - last.to <= gap => last.to = time,
            _ => self.instant(time, ()),
        }
    }
}
