import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Fields } from '../text/values.js';

/** A file that a scan found. */
export interface SourceFile {
  /** The root's name, a slash and `spelling`. */
  id: string;
  /** The index of its root. */
  root: number;
  /** Below the root's source, with `/`, in NFC. Roots that share a source leave out what tells their files apart. */
  path: string;
  /** Its path below the root's source, as the disk spells it. */
  spelling: string;
  file: string;
}

/** `html` has front matter; `copied-html` has none, or is in a root that renders nothing. */
export type SourceForm = 'markdown' | 'liquid' | 'html' | 'copied-html' | 'css' | 'asset';

/** What routing needs to know of a file's content. Bodies are not kept. */
export interface SourceFacts {
  form: SourceForm;
  matter?: Fields;
  /** The first heading of a page whose front matter has no title. */
  heading?: string;
  /** The links in a stylesheet, a script or another asset that names files. */
  links?: string[];
  /** All of a `_redirects` or `_headers`, which Pubmap may add to. */
  text?: string;
}

export interface SourceContent {
  sha256: string;
  facts: SourceFacts;
  /** A digest of `facts` and `warnings`: of all but the body. */
  factsDigest: string;
  /** Without a file, so that they hold wherever the project is. */
  warnings?: Diagnostic[];
}

export interface Source extends SourceFile, SourceContent {
  /** It cannot be read now, and stands here as it last could be, so that its output and links to it stay. */
  broken?: boolean;
  /** When it was last committed, in a root with `lastmod: 'git'`. */
  committed?: string;
}

export const isPageForm = (form: SourceForm): boolean => form === 'markdown' || form === 'liquid' || form === 'html';
