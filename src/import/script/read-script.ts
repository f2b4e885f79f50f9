import { posix } from 'node:path';
import type { AnyNode, Program } from 'acorn';
import { fail } from '../../diagnostics/diagnostic.js';
import { LIMITS } from '../../diagnostics/limits.js';
import { messageOf } from '../../diagnostics/thrown.js';
import { orNothing } from '../../runtime/or-nothing.js';
import { type Move, some } from '../move.js';
import type { Project } from '../project.js';
import { Interpreter, type Scope } from './interpreter.js';
import { type Any, globals, isObject, memberOf, pathModule, PROJECT, REST, UNKNOWN } from './values.js';

const ENDINGS = ['.ts', '.mts', '.js', '.mjs', '.cjs', '.cts', '.tsx', '.jsx', '.json'];
const MAX_VALUES = 1_000_000;

/** The names that a config which is code may have. */
export const scriptNames = (stem: string): string[] => ENDINGS.slice(0, -3).map((ending) => stem + ending);

export interface ScriptValue {
  /** Plain data, without what is unknown. A function in it is worked out in the same way when it is called. */
  value: Any;
  /** The dotted paths of what is unknown. */
  unknown: string[];
}

/** Reads what a module exports by default, without running it. Only the project's own files are followed. */
export async function readScript(project: Project, file: string): Promise<ScriptValue> {
  const [{ parse }, { transformSync }] = await Promise.all([import('acorn'), import('esbuild')]);
  const interpreter = new Interpreter();
  const modules = new Map<string, Any>();

  function parseModule(text: string, path: string): Program {
    try {
      const loader = /\.[mc]?ts$/.test(path) ? 'ts' : path.endsWith('.tsx') ? 'tsx' : 'jsx';
      const { code } = transformSync(text, { loader, target: 'es2022', logLevel: 'silent' });
      return parse(code, { ecmaVersion: 'latest', sourceType: 'module' });
    } catch (thrown) {
      const { text: problem = messageOf(thrown), location } = (thrown as Any).errors?.[0] ?? {};
      fail('config-syntax', problem, { line: location?.line, hint: 'Correct it, and import again.' });
    }
  }

  function load(path: string): Any {
    if (modules.has(path)) return modules.get(path);
    // Modules that import each other see one another as unknown.
    modules.set(path, UNKNOWN);
    const exported = /\.(json|ya?ml)$/.test(path) ? { default: project.data(path) } : evaluate(path);
    return modules.set(path, exported).get(path);
  }

  function importIn(folder: string, name: string): Any {
    if (/^(node:)?path$/.test(name)) return pathModule();
    if (!name.startsWith('.') && !name.startsWith(PROJECT)) return UNKNOWN;
    const path = name.startsWith('.') ? posix.join(folder, name) : inProject(name);
    const stems = [path, path.replace(/\.[mc]?js$/, ''), `${path}/index`];
    const found = project.firstFile(path, ...stems.flatMap((stem) => ENDINGS.map((ending) => stem + ending)));
    return (found && orNothing(() => load(found))) ?? UNKNOWN;
  }

  function evaluate(path: string): Any {
    const { body } = project.parse(path, (text) => parseModule(text, path));
    const folder = posix.dirname(path);
    const module = { exports: {} };
    const scope: Scope = Object.assign(Object.create(null), globals(), {
      module,
      exports: module.exports,
      __dirname: posix.join(PROJECT, folder),
      require(name: string) {
        const required = importIn(folder, name);
        return required === UNKNOWN ? required : (required.default ?? required);
      },
      'require.resolve': (name: string) => (name.startsWith('.') ? posix.join(folder, name) : name),
    });
    const nameOf = (node: AnyNode) => (node.type === 'Identifier' ? node.name : (node as Any).value);
    for (const node of body.filter((statement) => statement.type === 'ImportDeclaration')) {
      const imported = importIn(folder, String(node.source.value));
      for (const part of node.specifiers) {
        const key = part.type === 'ImportSpecifier' ? nameOf(part.imported) : 'default';
        scope[part.local.name] = part.type === 'ImportNamespaceSpecifier' ? imported : memberOf(imported, key);
      }
    }
    interpreter.run(body, scope);
    const exported: Any = { ...module.exports, default: module.exports };
    for (const node of body) {
      if (node.type === 'ExportDefaultDeclaration') exported.default = interpreter.value(node.declaration, scope);
      if (node.type === 'ExportAllDeclaration') {
        Object.assign(exported, importIn(folder, String(node.source.value)), { default: exported.default });
      }
      if (node.type !== 'ExportNamedDeclaration') continue;
      const from = node.source ? importIn(folder, String(node.source.value)) : scope;
      for (const part of node.specifiers) exported[nameOf(part.exported)] = memberOf(from, nameOf(part.local));
      const { declaration } = node as Any;
      for (const { id } of declaration?.declarations ?? (declaration ? [declaration] : [])) {
        if (id.name) exported[id.name] = scope[id.name];
      }
    }
    return exported;
  }

  const exported = load(file).default;
  return withoutUnknown(typeof exported === 'function' ? exported(UNKNOWN) : exported);
}

const inProject = (path: string) => posix.join('.', path.slice(PROJECT.length));

function withoutUnknown(top: Any): ScriptValue {
  const unknown: string[] = [];
  let count = 0;
  function copy(value: Any, path: string[]): Any {
    if (value === UNKNOWN || path.length > LIMITS.valueDepth || ++count > MAX_VALUES) {
      return void unknown.push(path.join('.'));
    }
    if (typeof value === 'string') return value.startsWith(PROJECT) ? inProject(value) : value;
    if (typeof value === 'function') return (...args: Any[]) => copy(value(...args), path);
    if (!isObject(value)) return value;
    const entries = Object.entries(value).map(([key, item]) => [key, copy(item, key === REST ? path : [...path, key])]);
    const known = entries.filter(([, item]) => item !== undefined);
    return Array.isArray(value) ? known.map(([, item]) => item) : Object.fromEntries(known);
  }
  return { value: copy(top, []), unknown };
}

/** Reports the unknown parts of a script whose paths match `matters`. Call it after any of its functions. */
export function reportUnknown(move: Move, file: string, { unknown }: ScriptValue, matters: RegExp): void {
  const paths = unknown.filter((path) => path === '' || matters.test(path));
  const names = [...new Set(paths.map((path) => path.split('.').slice(0, 4).join('.') || 'some top-level keys'))];
  if (names.length === 0) return;
  move.leave(
    `What ${file} works out with a package or from files: ${some(names)}`,
    'Its code was not run. Write these values into publish.config.ts by hand.',
  );
}
