export const MAX_MSA_LENGTH = 100;

/**
 * The id of the MSA with this name: its letters and digits in lower case, with one hyphen between words. So
 * `New York, NY` and `new-york-ny` are one MSA, and an id is safe in a key, a path and a URL.
 * Undefined when the name has no letter or digit, or is too long.
 */
export function msaId(name: string): string | undefined {
  const id = name
    .normalize('NFKC')
    .toLowerCase()
    .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu)
    ?.join('-');
  return id && Math.max(new TextEncoder().encode(id).length, name.trim().length) <= MAX_MSA_LENGTH ? id : undefined;
}
