const KB = 1024;
const MB = 1024 * KB;

/** Past one of these, the file at fault gets an error and the rest of the site builds. See docs/limits.md. */
export const LIMITS = {
  pageBytes: 16 * MB,
  /** JSON and CSV. With the limits on their values, the costliest file of this size fits in a heap of 2 GB. */
  dataBytes: 100 * MB,
  yamlBytes: 16 * MB,
  tomlBytes: 8 * MB,
  jsonValues: 5_000_000,
  csvRows: 3_000_000,
  csvCells: 12_000_000,
  frontMatterChars: 256 * KB,
  /** Values in a YAML document beyond one for each of its characters, which only aliases can produce. */
  aliasedValues: 100_000,
  valueDepth: 64,
  markdownDepth: 200,
  /** Callouts, tabs, snippets and shortcodes within one another. */
  syntaxDepth: 50,
  /** All the text that those enclose on one page, counted at each level. */
  expandedChars: 64 * MB,
  tableColumns: 500,
  /** Empty cells that short rows add to a page's tables. */
  paddedCells: 1_000_000,
  footnoteMarks: 3_000,
  /** Starts of bare links in one stretch of Markdown with no space. */
  linksInWord: 200,
  /** Past this many in one file, a broken link gets no line or hint, as each takes a search of the file. */
  locatedLinks: 500,
  templateTags: 50_000,
  renderedChars: 256 * MB,
  templateDepth: 64,
  /** Tags, outputs and turns of loops that one page's templates may run. */
  templateSteps: 10_000_000,
  /** Characters and list items that one page's filters and ranges may create. */
  templateAllocation: 100_000_000,
  /** The same for one filter or range. */
  singleAllocation: 40_000_000,
  /** With all its frames. A larger image gets no copies. */
  imagePixels: 100_000_000,
  workbookBytes: 32 * MB,
  nameBytes: 255,
} as const;

export const megabytes = (bytes: number): string => `${Math.round(bytes / MB)} MB`;
