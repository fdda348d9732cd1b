// The reader's API key: where it is kept, and the form that asks for it.
import { type Child, html } from './dom.ts';
import { notice } from './parts.ts';

/** Stages of one API share an origin, and so their storage. */
const ITEM = `ppsf-key:${location.pathname}`;
/** What a header can carry. */
const KEY_FORM = /^[!-~]{1,500}$/;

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
  if (KEY_FORM.test(given)) setKey(given);
}

export function keyForm(wasRefused: boolean, done: () => void): Child {
  const input = html('input', { id: 'key', type: 'password', required: true, autofocus: true, autocomplete: 'off' });
  const problem = html(
    'p',
    { class: 'problem', role: 'alert' },
    wasRefused && 'That key was not accepted. It may be mistyped, or revoked.',
  );
  const form = html(
    'form',
    { class: 'key-form' },
    html('label', { for: 'key' }, 'API key'),
    html('div', {}, input, html('button', { class: 'primary' }, 'Continue')),
    problem,
  );
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    if (KEY_FORM.test(input.value.trim())) {
      setKey(input.value.trim());
      done();
    } else {
      problem.textContent = 'A key has only letters, digits and punctuation, and no spaces.';
    }
  });
  return notice(
    'Enter your key',
    html(
      'p',
      {},
      'The index is served to partners. This browser will remember your key until you choose “Forget key”.',
    ),
    form,
  );
}
