//! Ticklab's site: the lesson on the left, the running system on the right.

mod app;
mod as_table;
mod bench;
mod board;
mod canvas;
mod code;
mod course;
mod details;
mod executives;
mod export;
mod files;
mod home;
mod lab;
mod lesson;
mod on_demand;
mod panic;
mod plot;
mod presenter;
mod progress;
mod route;
mod sandbox;
mod session;
mod shelf;
mod sliders;
mod store;
mod student;
mod systems;
mod table;
mod text;
mod theme;
mod timeline;
mod tools;
mod transport;
mod widgets;
mod window;
mod wire_fields;
mod work;

fn main() {
    panic::install_hook();
    if let Some(notice) = leptos::prelude::document().get_element_by_id("loading") {
        notice.remove();
    }
    leptos::mount::mount_to_body(app::App);
}
