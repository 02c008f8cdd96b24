//! The schedulability tests and each task's bound, with the working, beside the run's worst case.

use leptos::prelude::*;
use ticklab_analysis::schedulability::{Bound, Resource, Strength, Test, Verdict, analyze};
use ticklab_scenario::duration::show;
use ticklab_trace::words::percent;

use crate::session::Session;
use crate::text::with_names;
use crate::widgets::MomentLink;

const MAX_RESOURCES: usize = 6;
const MAX_TASKS: usize = 40;

/// The names of the workings that are open, so that they stay so through an edit.
type Opened = RwSignal<Vec<String>>;

fn working(name: String, lines: &[String], opened: Opened) -> AnyView {
    let (lines, own) = (lines.to_vec(), name.clone());
    let is_open = Memo::new(move |_| opened.read().contains(&own));
    let label = format!("Working for {name}");
    let toggle = move |_| {
        opened.update(|all| {
            if all.contains(&name) {
                all.retain(|other| *other != name)
            } else {
                all.push(name.clone())
            }
        })
    };
    let list = move || {
        is_open.get().then(|| view! { <ol class="working">{lines.iter().map(|line| view! { <li>{with_names(line)}</li> }).collect_view()}</ol> })
    };
    view! { <button class="link" aria-label=label aria-expanded=move || is_open.get().to_string() on:click=toggle>"Working"</button>{list} }.into_any()
}

fn test_row(test: &Test, opened: Opened) -> AnyView {
    let (class, mark, meaning) = match (test.passed, test.strength) {
        (None, _) => ("muted", "–", "gives no answer here"),
        (Some(true), Strength::Necessary) => (
            "good",
            "✓",
            "passed, but it is only necessary, so that proves nothing",
        ),
        (Some(true), Strength::Sufficient) => {
            ("good", "✓", "passed; it is sufficient, so that is a proof")
        }
        (Some(true), _) => ("good", "✓", "passed; it is exact"),
        (Some(false), Strength::Sufficient) => (
            "muted",
            "?",
            "failed, but it is only sufficient, so that proves nothing",
        ),
        (Some(false), _) => ("bad", "✗", "failed, so a deadline can be missed"),
    };
    view! { <li><span class=class>{mark}</span><div><b>{test.name.clone()}</b>": "{meaning}". "{(!test.working.is_empty()).then(|| working(test.name.clone(), &test.working, opened))}</div></li> }.into_any()
}

fn task_row(session: Session, bound: &Bound, is_on_bus: bool, opened: Opened) -> AnyView {
    let (node, task) = (bound.node, usize::from(bound.task));
    // A frame's worst case is not in the statistics, which are about tasks.
    let seen = Memo::new(move |_| {
        session.run.with(|run| {
            Some(
                run.totals()
                    .0
                    .nodes
                    .get(node)?
                    .tasks
                    .get(task)?
                    .response
                    .filter(|_| !is_on_bus)?
                    .max,
            )
        })
    });
    let is_late = bound
        .deadline
        .is_some_and(|deadline| bound.wcrt.is_none_or(|wcrt| wcrt > deadline));
    let figure = match bound.wcrt {
        None => "no bound".to_owned(),
        Some(wcrt) => format!("{}{}", if bound.is_exact { "" } else { "≤ " }, show(wcrt)),
    };
    view! {
        <li class="bound" data-bound=bound.name.clone()>
            <code>{bound.name.clone()}</code>
            <span>{bound.deadline.map_or("–".to_owned(), show)}</span>
            <b class:bad=is_late>{is_late.then_some("✗ ")}{figure}</b>
            <span>{move || seen.get().map_or("–".into_any(), |seen| view! { <MomentLink session time=seen.at label=show(seen.length) /> }.into_any())}</span>
            {(!bound.working.is_empty()).then(|| working(bound.name.clone(), &bound.working, opened))}
        </li>
    }
    .into_any()
}

fn resource(session: Session, own: &Resource, is_named: bool, opened: Opened) -> AnyView {
    let (class, verdict) = match own.verdict {
        Verdict::Schedulable => ("good", "✓ Every deadline is met"),
        Verdict::NotSchedulable => ("bad", "✗ A deadline can be missed"),
        _ => ("muted", "? Not proved either way"),
    };
    let name = is_named.then(|| format!("{}: ", own.name));
    view! {
        <div class="resource">
            <div>
                <p class="verdict">{name}<b class=class>{verdict}</b>{format!(" · load {}", percent(own.utilization))}</p>
                <ul class="checks">{own.tests.iter().map(|test| test_row(test, opened)).collect_view()}</ul>
                <p class="remark">{with_names(&own.method)}{own.notes.iter().map(|note| (" ", with_names(note))).collect_view()}</p>
            </div>
            <ul class="bounds">
                <li class="bound muted"><span>"Task"</span><span>"Deadline"</span><span>"Worst case"</span><span>"In this run"</span></li>
                {own.tasks.iter().take(MAX_TASKS).map(|bound| task_row(session, bound, own.node.is_none(), opened)).collect_view()}
            </ul>
        </div>
    }
    .into_any()
}

pub fn report(session: Session) -> AnyView {
    let opened = RwSignal::new(Vec::new());
    let text = Memo::new(move |_| session.run.with(|run| run.text.clone()));
    let content = move || {
        if let Some(why) = session.lock_while_veiled() {
            return view! { <p class="notice">{why}</p> }.into_any();
        }
        // A memo that is only tracked never runs, and so never changes.
        text.with(|_| ());
        let all = analyze(&untrack(|| session.scenario())).resources;
        let is_cut = all.len() > MAX_RESOURCES || all.iter().any(|own| own.tasks.len() > MAX_TASKS);
        view! {
            {all.iter().take(MAX_RESOURCES).map(|own| untrack(|| resource(session, own, all.len() > 1, opened))).collect_view()}
            {all.is_empty().then(|| view! { <p class="notice">"There are no tasks to analyse."</p> })}
            {is_cut.then(|| view! { <p class="notice">"Only the first are shown. "<code>"ticklab analyze"</code>" lists them all."</p> })}
        }
        .into_any()
    };
    view! { <div class="analysis">{content}</div> }.into_any()
}
