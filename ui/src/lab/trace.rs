//! Takes in a board's bytes, from a port or a file, and keeps the comparison up with them.

use gloo_timers::callback::Interval;
use leptos::prelude::*;
use leptos::task::spawn_local;
use ticklab_analysis::board::Watch;

use super::{Target, serial, view};
use crate::files;
use crate::session::{SLICE_MS, clock_ms};

/// Three minutes of a full line. Later bytes are compared, but not kept.
const MAX_BYTES: usize = 16 << 20;
const BYTES_A_TURN: usize = 4096;
const TURN_MS: u32 = 100;

#[derive(Clone, Copy)]
struct Listener {
    target: Target,
    /// Kept to be saved, and to be compared again after an edit.
    capture: StoredValue<Vec<u8>>,
    /// What the watch has yet to be fed.
    waiting: StoredValue<std::collections::VecDeque<u8>>,
    watch: RwSignal<Option<Watch>>,
    is_behind: StoredValue<bool>,
    reader: RwSignal<Option<serial::Reader>, LocalStorage>,
    remark: RwSignal<Option<&'static str>>,
}

impl Listener {
    /// Returns false once the panel has gone.
    fn take(self, bytes: &[u8]) -> bool {
        self.capture
            .try_update_value(|kept| kept.extend(bytes.iter().take(MAX_BYTES - kept.len())));
        self.waiting
            .try_update_value(|waiting| waiting.extend(bytes))
            .is_some()
    }

    fn compare_afresh(self) {
        self.waiting.set_value(self.capture.get_value().into());
        self.watch.set(None);
    }

    fn clear(self) {
        self.capture.set_value(Vec::new());
        self.compare_afresh();
    }

    fn work(self) {
        if !self.is_behind.get_value() && self.waiting.read_value().is_empty() {
            return;
        }
        let (began, mut watch, mut waiting) =
            (clock_ms(), self.watch.write(), self.waiting.write_value());
        let watch = watch.get_or_insert_with(|| {
            untrack(|| Watch::new(&self.target.session.scenario(), self.target.node.get()))
        });
        let mut is_behind = true;
        while (is_behind || !waiting.is_empty()) && clock_ms() - began < SLICE_MS {
            if !is_behind {
                let count = waiting.len().min(BYTES_A_TURN);
                watch.feed(&waiting.drain(..count).collect::<Vec<_>>());
            }
            is_behind = watch.work(5000);
        }
        self.is_behind.set_value(is_behind);
    }

    async fn listen(self) {
        let port = match serial::open(self.target.board.get_untracked().baud()).await {
            Ok(port) => port,
            Err(why) => {
                self.remark.try_set(Some(why));
                return;
            }
        };
        self.remark.try_set(None);
        serial::read_all(
            port,
            |reader| drop(self.reader.try_set(Some(reader))),
            |bytes| self.take(bytes),
        )
        .await;
        if let Some(Some(_)) = self.reader.try_update(Option::take) {
            self.remark.set(Some(
                "The port has closed. If the cable was pulled, put it back and listen again.",
            ));
        }
    }

    fn stop(self) {
        if let Some(Some(reader)) = self.reader.try_update(Option::take) {
            spawn_local(async move { drop(reader.cancel().await) });
        }
    }

    async fn open_file(self, file: web_sys::File) {
        let bytes = files::read(&file, MAX_BYTES).await;
        let remark = match &bytes {
            None => Some("The file cannot be read."),
            Some(bytes) if bytes.is_empty() => Some("The file is empty."),
            Some(_) => {
                (file.size() > MAX_BYTES as f64).then_some("Only the first 16 MiB are read.")
            }
        };
        if let (None, Some(bytes)) = (
            self.remark.try_set(remark),
            bytes.filter(|bytes| !bytes.is_empty()),
        ) {
            self.stop();
            self.clear();
            self.take(&bytes);
        }
    }

    fn save(self) {
        let name = format!("{}.trace", self.target.session.file_stem());
        let failure = files::download(&name, &self.capture.read_value()).err();
        self.remark
            .set(failure.map(|_| "The browser would not make the file."));
    }
}

pub(super) fn step(target: Target) -> AnyView {
    let listener = Listener {
        target,
        capture: StoredValue::default(),
        waiting: StoredValue::default(),
        watch: RwSignal::new(None),
        is_behind: StoredValue::new(false),
        reader: RwSignal::new_local(None),
        remark: RwSignal::new(None),
    };
    let compared = Memo::new(move |_| {
        (
            target.session.run.with(|run| run.text.clone()),
            target.node.get(),
        )
    });
    Effect::new(move || compared.with(|_| listener.compare_afresh()));
    StoredValue::new_local(Interval::new(TURN_MS, move || listener.work()));
    on_cleanup(move || listener.stop());
    let is_listening = move || listener.reader.with(Option::is_some);
    let toggle = move |_| {
        if is_listening() {
            listener.stop()
        } else {
            spawn_local(listener.listen())
        }
    };
    let pick = move |event| {
        files::picked(&event)
            .into_iter()
            .for_each(|file| spawn_local(listener.open_file(file)))
    };
    let has_trace = Memo::new(move |_| listener.watch.with(Option::is_some));
    let advice = move || match serial::is_offered() {
        true => target.board.get().how_to_listen().to_owned(),
        false => format!(
            "This browser has no Web Serial, as Chrome and Edge have. Save the port's raw bytes at {} baud with any terminal program, and open that file.",
            target.board.get().baud()
        ),
    };
    view! {
        <h3>"3. Read its trace"</h3>
        <p>{advice}</p>
        <div class="buttons">
            {serial::is_offered().then(|| view! { <button on:click=toggle>{move || if is_listening() { "Stop listening" } else { "Listen" }}</button> })}
            <label class="button picker">"Open a capture"<input type="file" on:change=pick /></label>
            <Show when=move || has_trace.get()>
                <button on:click=move |_| listener.save()>"Save the capture"</button>
                <button on:click=move |_| listener.clear()>"Clear"</button>
            </Show>
        </div>
        <p role="status" class="remark">{move || listener.remark.get().or((is_listening() && !has_trace.get()).then_some("Listening. Nothing has come yet."))}</p>
        {move || has_trace.get().then(|| untrack(|| view::comparison(target.session, listener.watch)))}
    }
    .into_any()
}
