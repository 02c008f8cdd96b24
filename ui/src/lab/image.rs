//! The wiring, and the file to flash.

use leptos::prelude::*;
use leptos::task::spawn_local;
use ticklab_image::{Plan, Wire};
use web_sys::RequestCache;

use super::Target;
use crate::files;
use crate::text::with_names;
use crate::widgets::GuardedButton;

async fn save(
    Target {
        session,
        board,
        node,
    }: Target,
) -> Result<String, String> {
    let (board, node, scenario) = untrack(|| (board.get(), node.get(), session.scenario()));
    let stem = session.file_stem();
    // Its name has no hash, and firmware from an older site might not read this configuration.
    let firmware = files::fetch(
        &format!("firmware/{}.elf", board.name()),
        RequestCache::NoCache,
    )
    .await;
    let firmware =
        firmware.ok_or("The firmware could not be loaded. Check the connection, and try again.")?;
    let image = ticklab_image::build(board, &firmware, &scenario, node)
        .map_err(|problem| problem.to_string())?;

    let name = format!(
        "{}-{}.{}",
        stem,
        files::plain_name(&scenario.nodes[node].name),
        board.extension()
    );
    files::download(&name, &image.bytes).map_err(|_| "The browser would not make the file.")?;
    Ok(name)
}

fn wiring(plan: &Plan) -> AnyView {
    let row = |wire: &Wire| view! { <tr><th scope="row"><code>{wire.name.clone()}</code></th><td><b>{wire.pin.clone()}</b>" "<span class="muted">{wire.place.clone()}</span></td><td>{wire.connect.clone()}</td></tr> };
    view! {
        <table class="wiring">
            <thead><tr><th>"Name"</th><th>"Pin"</th><th>"Connect"</th></tr></thead>
            <tbody>{plan.wires.iter().chain([&plan.trace]).map(row).collect_view()}</tbody>
        </table>
        {plan.notes.iter().map(|note| view! { <p class="remark">{with_names(note)}</p> }).collect_view()}
    }
    .into_any()
}

pub(super) fn steps(target: Target) -> AnyView {
    let Target {
        session,
        board,
        node,
    } = target;
    let text = Memo::new(move |_| session.run.with(|run| run.text.clone()));
    let content = move || {
        let scenario = text.with(|_| untrack(|| session.scenario()));
        let plan = match ticklab_image::plan(board.get(), &scenario, node.get().min(scenario.nodes.len() - 1)) {
            Ok(plan) => plan,
            Err(problem) => return view! { <p class="refusal" role="alert">{with_names(&format!("{} {}", problem.cause, problem.mend))}</p> }.into_any(),
        };
        let outcome = RwSignal::new(None);
        let lock = Memo::new(move |_| {
            session
                .problem
                .with(Option::is_some)
                .then_some("Fix the problem in the scenario first")
        });
        let press =
            move || spawn_local(async move { _ = outcome.try_set(Some(save(target).await)) });
        let said = move || match outcome.get()? {
            Ok(name) => Some(view! { <span class="good">{format!("Saved {name}.")}</span> }),
            Err(why) => Some(view! { <span class="bad">{why}</span> }),
        };
        view! {
            <div class="lab-steps">
                <div><h3>"1. Wire it"</h3>{wiring(&plan)}</div>
                <div>
                    <h3>"2. Flash it"</h3>
                    <p><GuardedButton label="Download the image" description="Download the image" class="primary" lock press />" "<span role="status">{said}</span></p>
                    <p>{board.get().how_to_flash()}" The file has your edits in it."</p>
                    {(scenario.nodes.len() > 1).then(|| view! { <p>"Each node needs a board and an image of its own."</p> })}
                </div>
            </div>
        }
        .into_any()
    };
    content.into_any()
}
