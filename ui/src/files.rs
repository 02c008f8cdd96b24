//! Bytes into and out of the page.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::js_sys::{Array, Promise, Uint8Array};
use web_sys::{
    Blob, File, HtmlElement, HtmlInputElement, RequestCache, RequestInit, Response, Url,
};

/// Long enough for the browser to have begun saving.
const KEEP_MS: u32 = 60_000;

/// A file that was dropped on any page, until the sandbox takes it.
#[derive(Clone, Copy)]
pub struct Dropped(pub RwSignal<Option<web_sys::File>, LocalStorage>);

pub fn download(name: &str, bytes: &[u8]) -> Result<(), JsValue> {
    let blob = Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(bytes)))?;
    let url = Url::create_object_url_with_blob(&blob)?;
    download_url(name, &url)?;
    Timeout::new(KEEP_MS, move || drop(Url::revoke_object_url(&url))).forget();
    Ok(())
}

pub fn download_url(name: &str, url: &str) -> Result<(), JsValue> {
    let link = document().create_element("a")?;
    link.set_attribute("href", url)?;
    link.set_attribute("download", name)?;
    link.unchecked_into::<HtmlElement>().click();
    Ok(())
}

/// With nothing that any system takes for part of a path.
pub fn plain_name(name: &str) -> String {
    name.replace(|own: char| !own.is_alphanumeric() && own != '_', "-")
}

async fn bytes_of(buffer: Promise) -> Option<Vec<u8>> {
    Some(Uint8Array::new(&JsFuture::from(buffer).await.ok()?).to_vec())
}

/// One of the site's own files.
pub async fn fetch(path: &str, cache: RequestCache) -> Option<Vec<u8>> {
    let options = RequestInit::new();
    options.set_cache(cache);
    let response: Response = JsFuture::from(window().fetch_with_str_and_init(path, &options))
        .await
        .ok()?
        .unchecked_into();
    bytes_of(response.ok().then(|| response.array_buffer())?.ok()?).await
}

/// Takes the file out of a picker, so that choosing it again is a change too.
pub fn picked(event: &web_sys::Event) -> Option<File> {
    let input = event_target::<HtmlInputElement>(event);
    let file = input.files()?.get(0);
    input.set_value("");
    file
}

/// No more than `most` bytes from the start of a file.
pub async fn read(file: &File, most: usize) -> Option<Vec<u8>> {
    bytes_of(
        file.slice_with_f64_and_f64(0.0, most as f64)
            .ok()?
            .array_buffer(),
    )
    .await
}
