// Downloads in the worker, which end in an error and never in an endless wait.

export class DownloadError extends Error {}

const PATIENCE = 60_000; // ms in which no file got a byte
const PATIENCE_FOR_A_FILE = 600_000;
let lastNews = 0;

/** `onBytes` gets the size of each piece that arrives. */
export async function download(address, onBytes) {
  const stalled = new AbortController();
  lastNews = performance.now();
  const watch = setInterval(() => performance.now() - lastNews > PATIENCE && stalled.abort(), 1000);
  try {
    const response = await fetch(address, { signal: stalled.signal });
    if (!response.ok) throw new DownloadError(address);
    const counter = new TransformStream({
      transform(piece, stream) {
        lastNews = performance.now();
        onBytes(piece.length);
        stream.enqueue(piece);
      },
    });
    return new Uint8Array(await new Response(response.body.pipeThrough(counter)).arrayBuffer());
  } finally {
    clearInterval(watch);
  }
}

/** For an `import` in the middle of a cell, which cannot wait for a promise. Null if not found. */
export function downloadNow(address) {
  const request = new XMLHttpRequest();
  request.open("GET", address, false);
  request.responseType = "arraybuffer";
  request.timeout = PATIENCE_FOR_A_FILE;
  request.send();
  if (request.status === 404) return null;
  if (request.status !== 200) throw new DownloadError(address);
  return new Uint8Array(request.response);
}
