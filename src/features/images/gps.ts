import { crc32 } from 'node:zlib';
import { orNothing } from '../../runtime/or-nothing.js';

// Libraries that write metadata encode the pixels again. Blanking it where it stands keeps them, in every container.

const GPS_DIRECTORY = 0x8825;
const LATITUDE = 2;
const ENTRY_BYTES = 12;
const VALUE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8];
const PNG_START = 8;

function offsetsOf(bytes: Buffer, text: string): number[] {
  const offsets: number[] = [];
  for (let at = -1; (at = bytes.indexOf(text, at + 1, 'latin1')) !== -1;) offsets.push(at);
  return offsets;
}

/** Each TIFF structure, as Exif is, with the ranges of its GPS entry and of what that leads to. */
function gpsDirectories(bytes: Buffer) {
  const starts = [
    0,
    ...offsetsOf(bytes, 'Exif\0\0').map((at) => at + 6),
    ...['II*\0\b\0\0\0', 'MM\0*\0\0\0\b'].flatMap((header) => offsetsOf(bytes, header)),
  ];
  return [...new Set(starts)].flatMap((start) => {
    const tiff = bytes.subarray(start);
    const order = tiff.toString('latin1', 0, 4);
    if (order !== 'II*\0' && order !== 'MM\0*') return [];
    const read = (at: number, size: number) =>
      order[0] === 'I' ? tiff.readUIntLE(at, size) : tiff.readUIntBE(at, size);
    const entriesAt = (directory: number) =>
      Array.from({ length: read(directory, 2) }, (_, at) => directory + 2 + at * ENTRY_BYTES);
    const found = orNothing(() => {
      const top = entriesAt(read(4, 4));
      const pointer = top.find((entry) => read(entry, 2) === GPS_DIRECTORY);
      if (pointer === undefined) return undefined;
      const entries = entriesAt(read(pointer + 8, 4));
      const values = entries.map(
        (entry) => [read(entry + 8, 4), (VALUE_BYTES[read(entry + 2, 2)] ?? 0) * read(entry + 4, 4)] as const,
      );
      const remove = () => {
        for (const [at, size] of values) {
          if (size > 4 && size < 1024 && at + size <= tiff.length) tiff.fill(0, at, at + size);
        }
        if (entries.length > 0) tiff.fill(0, entries[0]! - 2, entries.at(-1)! + ENTRY_BYTES);
        // The later entries and the offset of the next directory move up over the pointer.
        const end = top.at(-1)! + ENTRY_BYTES + 4;
        tiff.copyWithin(pointer, pointer + ENTRY_BYTES, end).fill(0, end - ENTRY_BYTES, end);
        tiff[order[0] === 'I' ? 'writeUInt16LE' : 'writeUInt16BE'](top.length - 1, top[0]! - 2);
      };
      return { hasPosition: entries.some((entry) => read(entry, 2) === LATITUDE), remove };
    });
    return found ?? [];
  });
}

const XMP_POSITION =
  /<([\w-]+:GPS\w*(?:Latitude|Longitude|Altitude)\w*)[^<>]*>[^<]*<\/\1>|[\w-]+:GPS\w*(?:Latitude|Longitude|Longtitude|Altitude)\w*=(["']).*?\2/gi;
/** A motion photo ends in a video, with a position of its own. */
const VIDEO_POSITION = /(?<=\xa9xyz.{4})[+-][\d.+-]+/gs;

/** The places of positions that are written as text. */
function textPositions(bytes: Buffer): [start: number, end: number][] {
  const xmp = offsetsOf(bytes, '<rdf:RDF').map(
    (start) => [start, bytes.indexOf('</rdf:RDF', start), XMP_POSITION] as const,
  );
  const video = offsetsOf(bytes, '\xa9xyz').map((start) => [start, start + 64, VIDEO_POSITION] as const);
  return [...xmp, ...video].flatMap(([start, end, pattern]) =>
    Array.from(
      bytes.toString('latin1', start, Math.max(start, end)).matchAll(pattern),
      ({ index, 0: found }): [number, number] => [start + index, start + index + found.length],
    ),
  );
}

export const hasPosition = (bytes: Buffer): boolean =>
  gpsDirectories(bytes).some((found) => found.hasPosition) || textPositions(bytes).length > 0;

/** Changes `bytes`, and gives them or a shorter copy. */
export function withoutPosition(bytes: Buffer): Buffer {
  for (const { remove } of gpsDirectories(bytes)) orNothing(remove);
  for (const [start, end] of textPositions(bytes)) bytes.fill(' ', start, end);
  return bytes.toString('latin1', 1, 4) === 'PNG' ? mendedPng(bytes) : bytes;
}

/** Sets the checksums of the metadata anew, and drops what is compressed or in hex, which cannot be searched. */
function mendedPng(bytes: Buffer): Buffer {
  const chunks = [bytes.subarray(0, PNG_START)];
  let at = PNG_START;
  for (let end; at + 12 <= bytes.length && (end = at + 12 + bytes.readUInt32BE(at)) <= bytes.length; at = end) {
    const chunk = bytes.subarray(at, end);
    const start = chunk.toString('latin1', 4, 40);
    if (
      /^(?:[tzi].XtRaw profile type (?:exif|xmp|app1)|zTXtXML:com.adobe.xmp|iTXtXML:com.adobe.xmp.[^\0]|tEXtexif:GPS)/is.test(
        start,
      )
    ) {
      continue;
    }
    if (/^(eXIf|.[ET]Xt)/.test(start)) chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
    chunks.push(chunk);
  }
  return Buffer.concat([...chunks, bytes.subarray(at)]);
}
