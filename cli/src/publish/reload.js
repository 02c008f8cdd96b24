// Reloads the page when the pack that `ticklab serve` watches has been saved.

const LOOK_EVERY_MS = 700;

/** @returns {Promise<void>} */
async function look() {
  // The server may have been stopped, and may come back.
  const version = await fetch("version").then((response) => response.text(), () => "");
  if (version && version !== "VERSION_OF_THE_PACK") location.reload();
}

setInterval(look, LOOK_EVERY_MS);
