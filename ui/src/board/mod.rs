//! The picture of the hardware, and the controls that act on it.

mod adc;
mod car;
mod chip;
mod controls;
mod excavator;
mod instruments;
mod network;
mod parts;
mod single;
mod slaves;
mod traffic_light;

use leptos::prelude::*;
use ticklab_core::SignalId;
use ticklab_core::node::config::Role;
use ticklab_scenario::kinds::StepTraits;
use ticklab_scenario::{Adc, Device, LinkKind, Scenario, Stimulus};

use crate::on_demand::on_demand;
use crate::session::{Run, Session};
use crate::systems::{self, has_own_panel, traffic_lights};
use crate::text::shorten;
use crate::widgets::{GuardedButton, scroll_to};

/// A picture with more nodes or parts than these limits would be too small to read.
const MAX_NODES: usize = 16;
const MAX_ON_A_LINK: usize = 5;
const MAX_PARTS: usize = 12;

/// Something connected to a node.
#[derive(Clone, PartialEq)]
struct Part {
    node: usize,
    signal: SignalId,
    label: String,
    device: Device,
}

/// What there is to draw of a node. The picture is rebuilt only when this changes.
#[derive(Clone, PartialEq)]
struct Outline {
    node: usize,
    name: String,
    role: Role,
    link: Option<(usize, LinkKind)>,
    parts: Vec<Part>,
    light: Option<[SignalId; 3]>,
    has_watchdog: bool,
    has_error_port: bool,
    has_timer: bool,
    has_terminal: bool,
    /// Whether the scenario is about the oscillator.
    has_clock_switch: bool,
    adc: Option<Adc>,
    /// The speed and the throttle of a car in software.
    car: Option<(SignalId, SignalId)>,
}

fn outline(run: &Run, index: usize) -> Outline {
    let node = &run.scenario().nodes[index];
    let light = traffic_lights::pins(node);
    let parts = (0..).zip(&node.signals).map(|(signal, spec)| Part {
        node: index,
        signal,
        label: shorten(&spec.label, 18),
        device: spec.device,
    });
    let is_drawn = |part: &Part| {
        part.device.traits().is_drawn
            && !systems::adc::is_kill_switch(node, part.signal)
            && !light.is_some_and(|pins| pins.contains(&part.signal))
    };
    let can_fail = node
        .config
        .steps
        .iter()
        .any(|step| StepTraits::of(step).shows_error_port);
    Outline {
        node: index,
        name: node.name.clone(),
        role: node.config.role,
        link: node
            .link
            .map(|link| (link, run.scenario().links[link].kind))
            .filter(|(_, kind)| *kind != LinkKind::Terminal),
        parts: parts.filter(is_drawn).take(MAX_PARTS).collect(),
        light,
        has_timer: node.timer.is_some(),
        has_terminal: systems::pc::prints_text(node),
        has_clock_switch: node.oscillator_watchdog
            || run
                .scenario()
                .actions
                .iter()
                .any(|action| action.deed == Stimulus::StopClock),
        adc: node.adc,
        car: systems::car::signals(node),
        has_watchdog: node.config.watchdog.is_some(),
        has_error_port: can_fail || !run.timeline.nodes[index].errors.all().is_empty(),
    }
}

/// The slaves of a link that has too many to draw.
fn crowd(scenario: &Scenario) -> Vec<usize> {
    let large = scenario
        .links
        .iter()
        .find(|link| link.members.len() > MAX_ON_A_LINK);
    let members = large
        .into_iter()
        .flat_map(|link| link.members.iter().copied());
    members
        .filter(|node| scenario.nodes[*node].is_slave())
        .collect()
}

#[component]
pub fn BoardPanel(session: Session, shows_lab: RwSignal<bool>) -> impl IntoView {
    let (crowd, chosen) = (
        Memo::new(move |_| crowd(&session.scenario())),
        RwSignal::new(None),
    );
    let drawn = Memo::new(move |_| {
        let crowd = crowd.read();
        let second = chosen
            .get()
            .filter(|node| crowd.iter().skip(1).any(|known| known == node))
            .or(crowd.get(1).copied());
        let is_drawn = |node: &usize| {
            !crowd.iter().skip(1).any(|known| known == node) || second == Some(*node)
        };
        let scenario = session.scenario();
        (0..scenario.nodes.len())
            .filter(|node| !has_own_panel(&scenario.nodes[*node]))
            .filter(is_drawn)
            .collect::<Vec<_>>()
    });
    let outlines = Memo::new(move |_| {
        let (drawn, run) = (drawn.read(), session.run.read());
        drawn
            .iter()
            .take(MAX_NODES)
            .map(|node| outline(&run, *node))
            .collect::<Vec<_>>()
    });
    let pictures = move || {
        let group = |nodes: &[Outline]| {
            let picture = match nodes[0].link {
                None => single::picture(session, &nodes[0]),
                Some((_, kind)) => network_picture(session, nodes.to_vec(), kind),
            };
            view! { <div>{picture}</div> }
        };
        let mut groups: Vec<Vec<Outline>> = Vec::new();
        for outline in outlines.get() {
            match groups
                .iter_mut()
                .find(|group| outline.link.is_some() && group[0].link == outline.link)
            {
                Some(group) if outline.role.is_master() => group.insert(0, outline),
                Some(group) => group.push(outline),
                None => groups.push(vec![outline]),
            }
        }
        untrack(|| groups.iter().map(|nodes| group(nodes)).collect_view())
    };
    let master = Memo::new(move |_| {
        session
            .scenario()
            .nodes
            .iter()
            .position(|node| node.config.role.is_master())
    });
    let both_green = Memo::new(move |_| {
        traffic_lights::are_both_green(&session.scenario(), |node, pin| {
            session.value(node, pin) != 0
        })
    });
    let joints = Memo::new(move |_| excavator::joints(&session.scenario()));
    let named = Memo::new(move |_| {
        let scenario = session.scenario();
        crowd
            .read()
            .iter()
            .map(|node| (*node, scenario.nodes[*node].name.clone()))
            .collect::<Vec<_>>()
    });
    view! {
        <section class="card board" aria-label="Hardware">
            <div class="board-head"><h2 class="eyebrow">"Hardware"</h2>
                <strong class="bad">{move || both_green.get().then_some("✕ Both ends are green")}</strong>
                {move || master.get().map(|master| slaves::buttons(session, master))}
                <GuardedButton label="Run on a board" description="Run on a board" lock=Memo::new(move |_| session.lock_while_veiled()) press=move || { shows_lab.set(true); scroll_to("lab") } /></div>
            <div class="pictures">{move || Some(joints.get()).filter(|joints| !joints.is_empty()).map(|joints| excavator_picture(session, joints))}{pictures}</div>
            {move || Some(named.get()).filter(|all| !all.is_empty()).map(|all| slave_grid(session, all, chosen))}
            <Show when=move || { drawn.read().len() > MAX_NODES }><p class="notice">{format!("The picture shows the first {MAX_NODES} nodes.")}</p></Show>
        </section>
    }
}

on_demand! {
    fn network_picture(session: Session, nodes: Vec<Outline>, kind: LinkKind) -> AnyView {
        network::picture(session, &nodes, kind)
    }

    fn excavator_picture(session: Session, joints: Vec<(usize, SignalId)>) -> AnyView {
        excavator::picture(session, &joints)
    }

    fn slave_grid(session: Session, nodes: Vec<(usize, String)>, chosen: RwSignal<Option<usize>>) -> AnyView {
        slaves::grid(session, nodes, chosen)
    }
}

fn at(x: f64, y: f64) -> String {
    format!("translate({x:.1} {y:.1})")
}
