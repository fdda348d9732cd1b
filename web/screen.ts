import { byId, type Child, fill } from './dom.ts';
import { failure, loading } from './parts.ts';

/** Makes a view. `signal` aborts when the reader has left it. */
export type View = (signal: AbortSignal) => Child | Promise<Child>;

let current: AbortController | undefined;

/** Puts a view in the page's main region, by way of its loading state. An answer that comes too late is dropped. */
export function show(view: View): void {
  const main = byId('main');
  const isFirst = !current;
  const focusedId = document.activeElement?.id;
  current?.abort();
  const { signal } = (current = new AbortController());
  fill(main, loading());

  const present = (content: Child): void => {
    if (signal.aborted) return;
    const heading = fill(main, content).querySelector('h1');
    document.title = heading ? `${heading.textContent} · ppsf` : 'ppsf';
    // A control that the new view has too keeps the focus, so that it can be pressed again.
    const kept = focusedId ? document.getElementById(focusedId) : null;
    (main.querySelector<HTMLElement>('[autofocus]') ?? kept ?? (isFirst ? null : heading))?.focus();
  };
  Promise.resolve(signal)
    .then(view)
    .then(present)
    .catch((error: unknown) => present(failure(error, () => show(view))));
}
