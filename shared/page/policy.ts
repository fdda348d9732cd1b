import { createHash } from 'node:crypto';

function hashesOf(html: string, tag: 'script' | 'style'): string[] {
  const bodies = [...html.matchAll(new RegExp(`<${tag}\\b[^>]*>(.*?)</${tag}>`, 'gs'))].map(([, body]) => body);
  return bodies.filter(Boolean).map((body) => `'sha256-${createHash('sha256').update(body).digest('base64')}'`);
}

/** Allows the scripts and styles that `html` holds. A served page may also use its own origin; a file, nothing more. */
export function contentSecurityPolicy(html: string, kind: 'served' | 'file'): string {
  const own = kind === 'served' ? ["'self'"] : [];
  return [
    "default-src 'none'",
    ['script-src', ...own, ...hashesOf(html, 'script')].join(' '),
    ['style-src', ...own, ...hashesOf(html, 'style')].join(' '),
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    // No string can be made into markup, whatever an MSA is called.
    "require-trusted-types-for 'script'",
    ...(kind === 'served' ? ["connect-src 'self'", "frame-ancestors 'none'"] : []),
  ].join('; ');
}
