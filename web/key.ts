// The reader's API key, and where it is kept.

/** Stages of one API share an origin, and so their storage. */
const ITEM = `ppsf-key:${location.pathname}`;
/** What a header can carry. */
export const KEY_PATTERN = /^[!-~]{1,500}$/;

let key: string | null = null;
try {
  key = localStorage.getItem(ITEM);
} catch {
  // The browser refuses storage, so the key lasts as long as the page.
}

export const currentKey = (): string | null => key;

export function setKey(next: string | null): void {
  key = next;
  try {
    if (next === null) localStorage.removeItem(ITEM);
    else localStorage.setItem(ITEM, next);
  } catch {
    // As above.
  }
}

/** Takes the key from a `#key=KEY` link, and leaves it in neither the address nor the Back button. */
export function takeKeyFromAddress(): void {
  const given = new URLSearchParams(location.hash.slice(1)).get('key');
  if (given === null || !location.hash.startsWith('#key=')) return;
  history.replaceState(null, '', location.pathname + location.search);
  if (KEY_PATTERN.test(given)) setKey(given);
}
