// The entry of the API's reference page.
import type { OpenApi } from './reference/document.ts';
import { referenceView } from './reference/view.ts';
import { show } from './screen.ts';

show(async (signal) => {
  const response = await fetch('v1/openapi.json', { signal });
  if (!response.ok) throw new Error(`The API answered ${response.status} when asked for its description.`);
  const view = referenceView((await response.json()) as OpenApi);
  // The browser looked for the address's anchor before it existed.
  requestAnimationFrame(() => document.querySelector(`[id="${CSS.escape(location.hash.slice(1))}"]`)?.scrollIntoView());
  return view;
});
