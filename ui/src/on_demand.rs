//! Panels whose code is fetched when they are first shown.

use std::pin::Pin;
use std::sync::OnceLock;

use leptos::prelude::*;
use leptos::task::spawn_local;

/// Declares functions that return a panel, and whose bodies are left out of the first load, with
/// all code and data that only such bodies use.
///
/// ```ignore
/// on_demand! {
///     pub fn battery_panel(session: Session) -> AnyView {
///         view! { <BatteryPanel session /> }.into_any()
///     }
/// }
/// ```
///
/// A call starts the fetch, so test whether the panel is wanted before calling, not in the body.
/// Arguments must be `Clone + Send + Sync + 'static`. The chunk takes the function's name.
macro_rules! on_demand {
    ($(
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident($($argument:ident: $kind:ty),* $(,)?) -> AnyView $body:block
    )+) => {$(
        $(#[$attribute])*
        $visibility fn $name($($argument: $kind),*) -> ::leptos::prelude::AnyView {
            type Arguments = ($($kind,)*);
            type Draw = $crate::on_demand::Draw<Arguments>;

            // A split function is async. It hands over a pointer, so that later calls need not be.
            #[::wasm_split_helpers::wasm_split($name, fallible)]
            fn fetch() -> Result<Draw, ::wasm_split_helpers::SplitLoaderError> {
                Ok(|($($argument,)*)| $body)
            }

            static PANEL: $crate::on_demand::Panel<Arguments> =
                $crate::on_demand::Panel::new(|| Box::pin(async { fetch().await.ok() }));
            PANEL.show(($($argument,)*))
        }
    )+};
}
pub(crate) use on_demand;

pub type Draw<Arguments> = fn(Arguments) -> AnyView;
type Fetching<T> = Pin<Box<dyn Future<Output = Option<T>>>>;

/// What [`on_demand!`] keeps for each function.
pub struct Panel<Arguments> {
    fetch: fn() -> Fetching<Draw<Arguments>>,
    draw: OnceLock<Draw<Arguments>>,
}

impl<Arguments: Clone + Send + Sync + 'static> Panel<Arguments> {
    pub const fn new(fetch: fn() -> Fetching<Draw<Arguments>>) -> Self {
        Self {
            fetch,
            draw: OnceLock::new(),
        }
    }

    pub fn show(&'static self, arguments: Arguments) -> AnyView {
        let draw = move || Some(self.draw.get()?(arguments.clone()));
        let fetch = move || -> Fetching<()> {
            Box::pin(async move {
                let draw = (self.fetch)().await?;
                self.draw.get_or_init(|| draw);
                Some(())
            })
        };
        draw_or_fetch(Box::new(draw), Box::new(fetch))
    }
}

/// Not generic, so that all panels share one copy.
fn draw_or_fetch(
    draw: Box<dyn Fn() -> Option<AnyView> + Send + Sync>,
    fetch: Box<dyn Fn() -> Fetching<()> + Send + Sync>,
) -> AnyView {
    if let Some(panel) = untrack(&draw) {
        return panel;
    }
    let has_failed = RwSignal::new(false);
    let attempt = Callback::new(move |()| {
        let fetching = fetch();
        // The student may have gone elsewhere by the time it ends.
        spawn_local(async move { _ = has_failed.try_set(fetching.await.is_none()) });
    });
    attempt.run(());
    let retry = move |_| {
        has_failed.set(false);
        attempt.run(());
    };
    let content = move || {
        match (has_failed.get(), untrack(&draw)) {
        (_, Some(panel)) => panel,
        (false, None) => view! { <p class="notice fetching" role="status">"Loading…"</p> }.into_any(),
        (true, None) => view! {
            <p class="notice unfetched" role="alert">
                "This part could not be loaded. The connection may be down, or the site may have been updated. "
                <button class="small" on:click=retry>"Try again"</button>" "
                <button class="small" on:click=|_| drop(window().location().reload())>"Reload"</button>
            </p>
        }
        .into_any(),
    }
    };
    content.into_any()
}
