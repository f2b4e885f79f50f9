import fs from 'fs-extra';
import { type Diagnostic, fail, PubmapError } from '../diagnostics/diagnostic.js';
import { LIMITS, megabytes } from '../diagnostics/limits.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { fileLinks, fileMapperOf } from '../markup/file-links.js';
import type { Staged } from '../runtime/lockstep.js';
import { orNothing } from '../runtime/or-nothing.js';
import { decodeText, isPlainUtf8 } from '../text/decode.js';
import { digest as shortDigest, sha256 } from '../text/digest.js';
import { likelyEncoding } from '../text/likely-encoding.js';
import type { Conventions } from './conventions.js';
import { borrowBytes, digestFile } from './file-bytes.js';
import { hidingFacts, mayBeDraft, pageFacts } from './page-facts.js';
import type { FrontMatterKeys } from './page-fields.js';
import { isPageForm, type SourceContent, type SourceFacts, type SourceForm } from './source.js';

export interface ReadRequest {
  file: string;
  size: number;
  /** Whether the file's root renders pages. */
  render: boolean;
  /** The root takes its ending for Markdown's. */
  isMarkdown?: boolean;
  /** The root has `looseFrontMatter`. */
  isLoose?: boolean;
  /** The root's `encoding`. */
  encoding?: string | undefined;
  /** The digest that the file had when it was last read. */
  known?: string;
  /** Where to leave the bytes of a page that has changed, if they are of this length. */
  room?: Uint8Array;
  /** The name of the conventions of the file's root, if it has any, and the file's path there. */
  under?: { conventions: string; path: string } | undefined;
}

/** With `isHeld`, the request's `room` has the very bytes that were digested. */
export type ReadContent = SourceContent & { isHeld?: boolean };

/** Servers read their rules from these, and routing may add rules of its own. */
const RULES_FILE = /[\\/]_(redirects|headers)$/;

function formByName({ file, render, isMarkdown }: ReadRequest): SourceForm {
  if (render && isMarkdown) return 'markdown';
  if (/\.css$/i.test(file)) return 'css';
  if (/\.html?$/i.test(file)) return render && /l$/i.test(file) ? 'html' : 'copied-html';
  if (!render) return 'asset';
  if (/\.(md|markdown)$/i.test(file)) return 'markdown';
  return /\.liquid$/i.test(file) ? 'liquid' : 'asset';
}

/** Whether routing needs something of the file's text. Any other file is only digested. */
export const isReadAsText = (request: ReadRequest): boolean =>
  request.size <= LIMITS.pageBytes &&
  (formByName(request) !== 'asset' ||
    RULES_FILE.test(request.file) ||
    !!fileMapperOf(request.file) ||
    (request.render && mayBeDraft(request.file)));

/** Takes from a source what routing needs. `undefined` means that it is still as `known`. */
export function* readText(request: ReadRequest, keys: FrontMatterKeys, whole = false): Staged<ReadContent | undefined> {
  const { file, render, known, encoding, room } = request;
  const bytes = borrowBytes(file);
  const digest = sha256(bytes);
  if (RULES_FILE.test(file)) return contentOf(digest, { form: 'asset', text: decodeText(bytes) });
  if (digest === known) return undefined;
  if (formByName(request) === 'asset') return contentOf(digest, assetFacts(request, bytes, keys));
  const isHeld = room?.length === bytes.length;
  if (isHeld) room.set(bytes);
  const warnings: Diagnostic[] = [];
  const wanted = whole ? bytes : frontMatterOrAll(bytes, encoding);
  const text = decodeText(wanted, warnings, encoding);
  // The bytes are borrowed, and gone after a pause.
  const asCopy: Diagnostic[] = [];
  if (encoding && wanted === bytes) decodeText(bytes, asCopy);
  if (warnings.length > 0) suggestEncoding(warnings[0]!, bytes, encoding);
  yield text.length;
  const facts = blamingEncoding(warnings, () => factsOf(request, text, keys, warnings));
  if (render && !isPageForm(facts.form)) Object.assign(facts, hidingFacts(text, keys));
  // Without a title there, the page has that of its first heading.
  if (wanted !== bytes && facts.matter?.title === undefined) return yield* readText(request, keys, true);
  yield text.length;
  // A copy keeps its bytes, whatever its root's encoding is.
  if (warnings.length === 0 && !isPageForm(facts.form)) warnings.push(...asCopy);
  if (warnings.length === 0) return Object.assign(contentOf(digest, facts), { isHeld });
  return contentOf(digest, facts, isPageForm(facts.form) ? warnings : warnings.map(aboutCopy));
}

/** Garbled letters may break front matter, and then the warning about them names the cause. */
function blamingEncoding<T>(warnings: Diagnostic[], work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    const cause = warnings.find(({ code }) => code === 'encoding');
    throw cause ? new PubmapError(cause, ...diagnosticsOf(thrown)) : thrown;
  }
}

function suggestEncoding(found: Diagnostic, bytes: Buffer, tried: string | undefined): void {
  const likely = likelyEncoding(bytes);
  if (!likely || likely === tried) return;
  found.hint = `It looks like ${likely}. If it is, add to its root: encoding: '${likely}'. Saving it as UTF-8 settles it.`;
}

/** What conventions make of a file. `undefined` if they leave it to be copied. */
export function readUnder(conventions: Conventions, { file, size, under }: ReadRequest): SourceContent | undefined {
  if (size > LIMITS.pageBytes) return undefined;
  const bytes = borrowBytes(file);
  const warnings: Diagnostic[] = [];
  const facts = conventions.read(under!.path, bytes, warnings);
  return facts && contentOf(sha256(bytes), facts, warnings.length > 0 ? warnings : undefined);
}

/** Decoding a body takes as long as parsing its front matter. One that is not UTF-8 has to be seen, for the warning. */
function frontMatterOrAll(bytes: Buffer, encoding: string | undefined): Buffer {
  const end = bytes.toString('latin1', 0, 4) === '---\n' ? bytes.indexOf('\n---\n', 3) : -1;
  return end !== -1 && isPlainUtf8(bytes, encoding) ? bytes.subarray(0, end + '\n---\n'.length) : bytes;
}

/** As `readText`, for an asset or a file that is too large to be a page. */
export async function readAsset(request: ReadRequest, signal?: AbortSignal): Promise<SourceContent | undefined> {
  const { file, size, known } = request;
  const form = formByName(request);
  if (form === 'markdown' || form === 'liquid' || (form === 'html' && (await startsWithFence(file)))) {
    fail('limit', `the page is larger than ${megabytes(LIMITS.pageBytes)}`, {
      line: 1,
      hint: 'Split it, or exclude it.',
    });
  }
  const digest = await digestFile(file, size, signal);
  return digest === known ? undefined : contentOf(digest, { form: 'asset' });
}

function contentOf(digest: string, found: SourceFacts, foundWrong?: Diagnostic[]): SourceContent {
  // Parsed values are slices of the file's text, and would keep all of it in memory. These copies do not.
  const json = JSON.stringify([found, foundWrong]);
  const [facts, warnings] = JSON.parse(json) as [SourceFacts, Diagnostic[] | null];
  return { sha256: digest, facts, factsDigest: shortDigest(json), warnings: warnings ?? undefined };
}

/** A copy keeps its bytes, and a host's Content-Type overrules any encoding that they declare. */
const aboutCopy = (found: Diagnostic): Diagnostic =>
  found.code !== 'encoding'
    ? found
    : {
        ...found,
        message: 'the file is not valid UTF-8, but is published with a content type that says it is',
        hint: 'Save it as UTF-8, or browsers may garble these letters.',
      };

function factsOf(request: ReadRequest, text: string, keys: FrontMatterKeys, warnings: Diagnostic[]): SourceFacts {
  const [{ file, isLoose }, form] = [request, formByName(request)];
  if (form === 'copied-html') return { form };
  return form === 'css'
    ? { form, links: fileLinks('.css', text) }
    : pageFacts(file, text, form, keys, warnings, isLoose);
}

/** A fence, or the mark of UTF-16, in bytes that are read as Latin-1. */
const MAY_OPEN_BLOCK = /^(\xef\xbb\xbf)?\s*(---|\+\+\+)|^\xff\xfe|^\xfe\xff/;

/** Such a file may declare an encoding of its own, and one that is no text is copied all the same. */
function assetFacts({ file, render }: ReadRequest, bytes: Buffer, keys: FrontMatterKeys): SourceFacts {
  const text = () => orNothing(() => decodeText(bytes)) ?? '';
  const links = fileMapperOf(file) ? fileLinks(file, text()) : [];
  const hiding = render && MAY_OPEN_BLOCK.test(bytes.toString('latin1', 0, 16)) && hidingFacts(text(), keys);
  return { form: 'asset', ...(links.length > 0 && { links }), ...hiding };
}

async function startsWithFence(file: string): Promise<boolean> {
  const [head] = await fs.createReadStream(file, { end: 15 }).toArray();
  return /^(---|\+\+\+)/.test(decodeText(head));
}
