export { type Diagnostic, PubmapError } from '../diagnostics/diagnostic.js';
export { diffManifests, type ManifestDiff } from './diff.js';
export { type DeployPlan, planDeploy } from './plan.js';
export { readManifest } from './read.js';
export type { FileKind, Manifest, ManifestFile, ManifestRoot } from './types.js';
