/**
 * Browsers compile a download as it arrives only if its type is `application/wasm`. Some servers,
 * such as a stock Moodle, have no type for `.wasm`, so the right one is put on here.
 * @param {Promise<Response>} download
 * @param {WebAssembly.Imports} imports
 * @returns {Promise<WebAssembly.WebAssemblyInstantiatedSource>}
 */
export async function instantiateAnyType(download, imports) {
  const type = "application/wasm";
  const response = await download;
  // An untouched response lets the browser cache the compiled code, and fails clearly if it is an error.
  const isUsable = !response.ok || response.headers.get("content-type") === type;
  return WebAssembly.instantiateStreaming(isUsable ? response : new Response(response.body, { headers: { "content-type": type } }), imports);
}
