import { Parser } from 'saxen';
import { type Source, unpackingError } from './source.ts';
import { textChunks } from './text.ts';

export type Attributes = Partial<Record<string, string>>;

/** Tags come without their namespace prefix. Attributes are parsed only when asked for, and are not decoded. */
export interface XmlVisitor {
  open: (tag: string, attributes: () => Attributes, decode: (text: string) => string) => void;
  close?: (tag: string) => void;
  text?: (text: string) => void;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Streams a part of a workbook past a visitor, pausing after each chunk. Entities of a DTD are never expanded. */
export async function* visitXml(source: Source, { open, close, text }: XmlVisitor): AsyncGenerator<void> {
  let sinceTag = 0;
  const parser = new Parser()
    .on('openTag', (name, attributes, decode) => {
      sinceTag = 0;
      open(localName(name), () => attributes() || {}, decode);
    })
    .on('closeTag', (name) => close?.(localName(name)))
    .on('text', (raw, decode) => text?.(decode(raw)))
    .on('cdata', (raw) => text?.(raw))
    .on('error', (cause) => {
      throw unpackingError(source.name, 'workbook', cause);
    });
  for await (const chunk of textChunks(source)) {
    if (sinceTag > source.limits.rowCharacters) {
      throw unpackingError(source.name, 'workbook', 'a cell is over the limit on the length of a row');
    }
    sinceTag += chunk.length;
    parser.write(chunk);
    yield;
  }
  parser.end();
}

export async function readXml(source: Source, visitor: XmlVisitor): Promise<void> {
  const chunks = visitXml(source, visitor);
  while (!(await chunks.next()).done);
}
