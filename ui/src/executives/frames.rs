//! Each task's mask as a row of 16 frames to click, and the executive's primitives as buttons.

use leptos::prelude::*;
use ticklab_core::node::plan::Activation;
use ticklab_core::textbook::executives::frames::{ACTIVE_BACKGROUND, ACTIVE_FOREGROUND, FRAMES};
use ticklab_core::{Nanos, TaskId};
use ticklab_scenario::duration::{MILLISECOND, in_units};
use ticklab_scenario::{Path, Stimulus, console};

use crate::session::{Now, Session};
use crate::table::Form;
use crate::text::with_names;
use crate::theme::task_colour;
use crate::widgets::GuardedButton;

/// What the footer adds to a call that needs more than a task.
#[derive(Clone, Copy)]
struct Calls {
    session: Session,
    node: usize,
    frames: RwSignal<String>,
    compared: [RwSignal<String>; 2],
    refusal: RwSignal<Option<String>>,
}

impl Calls {
    fn button(self, primitive: &'static str, task: String) -> AnyView {
        let Calls { session, node, .. } = self;
        let description = format!("{primitive} {task}");
        let press = move || {
            let more = match primitive {
                "wait" => format!(", {}", self.frames.get()),
                "when" => format!(", {}, {}", self.compared[0].get(), self.compared[1].get()),
                _ => String::new(),
            };
            let call = console::parse_call(
                &format!("{primitive}({task}{more})"),
                &session.scenario().nodes[node],
            );
            self.refusal
                .set(call.as_ref().err().map(ToString::to_string));
            call.into_iter()
                .for_each(|call| session.act(node, Stimulus::Call(call), None));
        };
        let lock = Memo::new(move |_| {
            let lacks_variables = primitive == "when" && self.compared[0].read().is_empty();
            session
                .lock_on_actions()
                .or(lacks_variables.then_some("This node has no variables to compare."))
        });
        view! { <GuardedButton label=primitive description lock press /> }.into_any()
    }
}

fn mask_of(session: Session, node: usize, task: TaskId) -> Option<u16> {
    session.look(node, |spec, _, _| {
        match spec.config.plan.duties.get(usize::from(task))? {
            Activation::Foreground(descriptor) => Some(Some(descriptor.mask)),
            _ => None,
        }
    })
}

/// Where a task stands in its active table, if it is in it.
fn standing(now: &Now, node: usize, task: TaskId) -> Option<String> {
    let spec = now.scenario.nodes.get(node)?;
    let frames = now.moment.engine().node(node).frames()?;
    if frames.background().contains(&Some(task)) {
        return Some("active".to_owned());
    }
    let entry = frames
        .foreground()
        .iter()
        .flatten()
        .find(|entry| entry.task == task)?;
    let mode = spec
        .config
        .plan
        .mode
        .map_or(0, |mode| now.moment.engine().node(node).value(mode));
    Some(match (entry.wait, entry.when) {
        (1.., _) => format!("waits {}", entry.wait),
        _ if entry
            .descriptor
            .modes
            .checked_shr(mode as u32)
            .is_none_or(|bits| bits & 1 == 0) =>
        {
            "other mode".to_owned()
        }
        (_, Some((a, b))) => format!("when {} = {}", spec.signal(a).name, spec.signal(b).name),
        _ => "active".to_owned(),
    })
}

fn row(
    form: Form,
    calls: Calls,
    current: Memo<Option<u32>>,
    (task, name, is_background): (TaskId, String, bool),
) -> AnyView {
    let Calls { session, node, .. } = calls;
    let mask = Memo::new(move |_| mask_of(session, node, task).unwrap_or(0));
    let standing = Memo::new(move |_| session.now.with(|now| standing(now, node, task)));
    let path = move || Path::task(node, task.into()).key("frame_mask");
    let lock = Memo::new(move |_| session.lock_on(&path()));
    let cell = |frame: u32| {
        view! {
            <button class:current=move || current.get() == Some(frame) aria-label=format!("Frame {frame} of {name}") title=lock disabled=move || lock.get().is_some()
                aria-pressed=move || (mask.get() >> frame & 1 == 1).to_string() on:click=move |_| form.commit(&path(), &format!("{:#06X}", mask.get() ^ 1 << frame))></button>
        }
    };
    let rate = move || {
        session.look(node, |spec, _, _| {
            Some(
                f64::from(mask.get().count_ones()) * 1e9
                    / (spec.config.tick as f64 * f64::from(FRAMES)),
            )
        })
    };
    let primitives: &[&str] = if is_background {
        &["bkstart", "bkend"]
    } else {
        &["start", "end", "wait", "when"]
    };
    view! {
        <div class="masks" class:inactive=move || standing.read().is_none() data-mask=name.clone() style=format!("--own: {}", task_colour(task.into()))>
            <span><code>{name.clone()}</code>" "<small>{move || standing.get().unwrap_or("not active".to_owned())}</small></span>
            {match is_background {
                true => view! { <div class="muted">"In the background, whenever the foreground is done"</div><output></output> }.into_any(),
                false => view! { <div class="cells">{(0..FRAMES).map(cell).collect_view()}</div><output>{move || format!("{:#06X} · {} Hz", mask.get(), (rate() * 100.0).round() / 100.0)}</output> }.into_any(),
            }}
            <span class="calls">{primitives.iter().map(|primitive| calls.button(primitive, name.clone())).collect_view()}</span>
        </div>
    }
    .into_any()
}

/// The most that the active tasks can need in one frame, and the length of a frame.
fn need(now: &Now, node: usize, frame: u32) -> Option<(Nanos, Nanos)> {
    let spec = now.scenario.nodes.get(node)?;
    let active = now
        .moment
        .engine()
        .node(node)
        .frames()?
        .foreground()
        .iter()
        .flatten();
    let due = active.filter(|entry| entry.descriptor.mask >> frame & 1 == 1);
    Some((
        due.map(|entry| spec.task(entry.task).takes.longest)
            .fold(spec.config.tick_cost, Nanos::saturating_add),
        spec.config.tick,
    ))
}

pub fn panel(form: Form, node: usize) -> AnyView {
    let session = form.session;
    let tasks = Memo::new(move |_| {
        session.look(node, |spec, _, _| {
            let all = (0..)
                .zip(spec.task_names())
                .zip(&spec.config.plan.duties)
                .filter(|(_, activation)| !matches!(activation, Activation::None));
            Some(
                all.map(|((task, name), activation)| {
                    (
                        task,
                        name.to_owned(),
                        matches!(activation, Activation::Background),
                    )
                })
                .collect::<Vec<_>>(),
            )
        })
    });
    let variables = Memo::new(move |_| {
        session.look(node, |spec, _, _| {
            Some(
                spec.signals
                    .iter()
                    .filter(|own| own.device.traits().is_variable())
                    .map(|own| own.name.clone())
                    .collect::<Vec<_>>(),
            )
        })
    });
    let from_the_end = |place| {
        RwSignal::new(
            variables
                .read_untracked()
                .iter()
                .rev()
                .nth(place)
                .cloned()
                .unwrap_or_default(),
        )
    };
    let calls = Calls {
        session,
        node,
        frames: RwSignal::new("8".to_owned()),
        compared: [1, 0].map(from_the_end),
        refusal: RwSignal::new(None),
    };
    let current = Memo::new(move |_| {
        session.look(node, |_, stats, _| {
            Some(stats.status.tick.map(|tick| tick % FRAMES))
        })
    });
    let number = move |frame: u32| view! { <b class:current=move || current.get() == Some(frame)>{frame}</b> };
    let total = move |frame: u32| {
        let need = Memo::new(move |_| {
            session
                .now
                .with(|now| need(now, node, frame))
                .unwrap_or_default()
        });
        let shown = move || in_units(need.get().0.next_multiple_of(MILLISECOND / 10), MILLISECOND);
        view! { <b class:over=move || { need.get().0 > need.get().1 }>{shown}</b> }
    };
    let counts = move || {
        session.now.with(|now| {
            let overruns = now.moment.stats().nodes.get(node)?.overruns;
            let frames = now.moment.engine().node(node).frames()?;
            let (front, back) = (frames.foreground().iter().flatten().count(), frames.background().iter().flatten().count());
            Some(format!("Active: {front} of {ACTIVE_FOREGROUND} in front, {back} of {ACTIVE_BACKGROUND} behind · Overruns: {overruns}"))
        })
    };
    let choice = move |(place, chosen): (usize, RwSignal<String>)| {
        let option = move |name: String| view! { <option selected=chosen.get_untracked() == name>{name.clone()}</option> };
        view! { <select aria-label=["First variable for when", "Second variable for when"][place] on:change=move |event| chosen.set(event_target_value(&event))>{move || variables.get().into_iter().map(option).collect_view()}</select> }
    };
    view! {
        <section class="card tool frames" aria-label="Frames">
            <header><h2 class="eyebrow">"Frame masks"</h2><span role="status">{counts}</span></header>
            <div class="masks"><small>"Frame"</small><div class="cells">{(0..FRAMES).map(number).collect_view()}</div></div>
            <For each=move || tasks.get() key=Clone::clone children=move |task| row(form, calls, current, task) />
            <div class="masks"><small>"Needs (ms)"</small><div class="cells">{(0..FRAMES).map(total).collect_view()}</div></div>
            <p class="remark arguments">
                <span>"A call happens at the cursor."</span>
                <label><code>"wait"</code>" for "<input type="text" aria-label="Frames to wait" inputmode="numeric" bind:value=calls.frames />" frames"</label>
                <Show when=move || !variables.read().is_empty()><span><code>"when"</code>" "{choice((0, calls.compared[0]))}" = "{choice((1, calls.compared[1]))}</span></Show>
            </p>
            {move || calls.refusal.get().map(|why| view! { <p class="problem" role="alert">{with_names(&why)}</p> })}
        </section>
    }
    .into_any()
}
