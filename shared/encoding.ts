function decode(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** A whole file as text, with every line ending in a line feed. Undefined when it is not text. */
export function decodeText(bytes: Buffer): string | undefined {
  const text = decode(bytes);
  // Old Windows programs end a file with Ctrl-Z.
  return text.includes('\0') ? undefined : (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/\r\n?/g, '\n');
}
