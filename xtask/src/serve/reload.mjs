// Reloads the page when `cargo xtask serve` has a newer build to show.

const LOOK_EVERY_MS = 250;

/** The server writes the version of this page's build into the script's address. */
const shown = new URL(import.meta.url).searchParams.get("version");

/** @returns {Promise<void>} */
async function look() {
  // The server may have been stopped, and may come back.
  const latest = await fetch("version").then((response) => response.text(), () => shown);
  if (latest === shown) {
    setTimeout(look, LOOK_EVERY_MS);
  } else {
    location.reload();
  }
}

look();
