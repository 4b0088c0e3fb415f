// The student's work, in the browser's storage. An entry is { text, checked?, imported? }.
// Each has a key of its own, so two tabs never write over each other's other entries.
import { ROOT } from "./dom.js";

export const VERSION = 1;
const PREFIX = `survlib:${VERSION}:${ROOT.pathname}:`;

/** What the storage refused; null is a removal. It lives as long as the page. */
const unsaved = new Map();
const watchers = new Set();
const faultWatchers = new Set();
const tabWatchers = new Set();

export const isCode = id => /^(code|work):/.test(id);

export function get(id) {
  if (unsaved.has(id)) return unsaved.get(id);
  try {
    const entry = JSON.parse(localStorage.getItem(PREFIX + id));
    return typeof entry?.text === "string" ? entry : null;
  } catch {
    return null;
  }
}

export function all() {
  let stored = [];
  try {
    stored = Object.keys(localStorage).filter(key => key.startsWith(PREFIX));
  } catch {}
  const ids = new Set([...stored.map(key => key.slice(PREFIX.length)), ...unsaved.keys()]);
  return new Map(
    [...ids]
      .sort()
      .map(id => [id, get(id)])
      .filter(([, entry]) => entry),
  );
}

/** Set or, with null, remove entries. Return whether the storage now has everything. */
export function update(entries) {
  let fault = null;
  for (const [id, entry] of entries) unsaved.set(id, entry);
  for (const [id, entry] of unsaved) {
    try {
      if (entry) localStorage.setItem(PREFIX + id, JSON.stringify(entry));
      else localStorage.removeItem(PREFIX + id);
      unsaved.delete(id);
    } catch (error) {
      if (entry) fault = error.name === "QuotaExceededError" ? "full" : "denied";
    }
  }
  for (const watcher of faultWatchers) watcher(fault);
  tell(new Set(entries.map(([id]) => id)));
  return !fault;
}

export const set = (id, entry) => update([[id, entry]]);

/** Call `show` now, and whenever this tab or another changes that entry, or with null any entry. */
export function watch(id, show) {
  watchers.add({ id, show });
  show(id && get(id));
}

/** After each change, `watcher` gets "full", "denied" or null. */
export const watchFaults = watcher => faultWatchers.add(watcher);

/** `watcher` gets the id of each entry that another tab changes. */
export const watchOtherTabs = watcher => tabWatchers.add(watcher);

function tell(ids) {
  for (const { id, show } of watchers) if (!ids || !id || ids.has(id)) show(id && get(id));
}

addEventListener("storage", ({ key }) => {
  if (key === null) tell();
  if (!key?.startsWith(PREFIX)) return;
  const id = key.slice(PREFIX.length);
  tell(new Set([id]));
  for (const watcher of tabWatchers) watcher(id);
});
// A page that comes back through the history has missed the events.
addEventListener("pageshow", ({ persisted }) => persisted && tell());
