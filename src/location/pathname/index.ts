export * from './files.js';
export * from './syntax.js';
