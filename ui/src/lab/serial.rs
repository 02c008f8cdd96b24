//! Web Serial, which web-sys has only behind a flag for unstable interfaces.

use leptos::prelude::window;
use wasm_bindgen::prelude::*;
use web_sys::js_sys::{Object, Reflect, Uint8Array};

/// A second of the stream, since a long edit keeps the page from reading.
const BUFFER_BYTES: u32 = 1 << 17;

#[wasm_bindgen]
extern "C" {
    type Serial;
    #[wasm_bindgen(method, catch, js_name = requestPort)]
    async fn request_port(this: &Serial) -> Result<JsValue, JsValue>;

    pub type SerialPort;
    #[wasm_bindgen(method, catch)]
    async fn open(this: &SerialPort, options: &Object) -> Result<(), JsValue>;
    #[wasm_bindgen(method, catch)]
    async fn close(this: &SerialPort) -> Result<(), JsValue>;
    #[wasm_bindgen(method, getter)]
    fn readable(this: &SerialPort) -> Option<Stream>;

    type Stream;
    #[wasm_bindgen(method, catch, js_name = getReader)]
    fn reader(this: &Stream) -> Result<Reader, JsValue>;

    #[derive(Clone)]
    pub type Reader;
    #[wasm_bindgen(method, catch)]
    async fn read(this: &Reader) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch)]
    pub async fn cancel(this: &Reader) -> Result<(), JsValue>;
    #[wasm_bindgen(method, js_name = releaseLock)]
    fn release_lock(this: &Reader);
}

fn field(object: &JsValue, name: &str) -> Option<JsValue> {
    Reflect::get(object, &name.into())
        .ok()
        .filter(|value| !value.is_undefined())
}

fn serial() -> Option<Serial> {
    field(&field(&window(), "navigator")?, "serial").map(JsCast::unchecked_into)
}

pub fn is_offered() -> bool {
    serial().is_some()
}

/// Asks the student for a port, and opens it.
pub async fn open(baud: u32) -> Result<SerialPort, &'static str> {
    let chosen = serial()
        .ok_or("This browser has no Web Serial.")?
        .request_port()
        .await;
    let port: SerialPort = chosen.map_err(|_| "No port was chosen.")?.unchecked_into();
    let options = Object::new();
    for (name, value) in [("baudRate", baud), ("bufferSize", BUFFER_BYTES)] {
        let _ = Reflect::set(&options, &name.into(), &value.into());
    }
    port.open(&options)
        .await
        .map_err(|_| "The port would not open. Close any other program or tab that has it.")?;
    Ok(port)
}

/// Reads until `take` refuses, the reader is cancelled or the cable is pulled, and closes the port.
pub async fn read_all(
    port: SerialPort,
    share: impl Fn(Reader),
    mut take: impl FnMut(&[u8]) -> bool,
) {
    // Noise or an overrun ends one stream with an error, and the port then offers another.
    'port: while let Some(Ok(reader)) = port.readable().map(|stream| stream.reader()) {
        share(reader.clone());
        while let Ok(piece) = reader.read().await {
            if !field(&piece, "value").is_some_and(|bytes| take(&Uint8Array::new(&bytes).to_vec()))
            {
                reader.release_lock();
                break 'port;
            }
        }
        reader.release_lock();
    }
    let _ = port.close().await;
}
