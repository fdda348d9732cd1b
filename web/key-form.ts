import { html, type Child } from './dom.ts';
import { KEY_PATTERN, setKey } from './key.ts';
import { notice } from './parts.ts';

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
    if (KEY_PATTERN.test(input.value.trim())) {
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
