export * from './files.js';
export * from './find.js';
export * from './syntax.js';
export * from './tex.js';
