import type { AnyNode, CallExpression, Function as FunctionNode, Pattern } from 'acorn';
import { type Any, bounded, isObject, memberOf, OPERATORS, setMember, spreadInto, UNKNOWN } from './values.js';

/** Names and their values. An inner scope has the outer as its prototype. */
export type Scope = Record<string, Any>;

/** How a statement ended, if not by running through. */
type Jump = { value: Any } | 'break' | 'continue' | undefined;

const MAX_STEPS = 2_000_000;
const MAX_CALL_DEPTH = 100;

/** A package's function of such a name gives back the config that it is given, with additions of its own. */
const WRAPPER = /^(define|with|extend)[A-Z]/;

/** Works out the values of plain JavaScript. Whatever it cannot is `UNKNOWN`, and so is all that depends on that. */
export class Interpreter {
  #steps = 0;
  #depth = 0;

  run(statements: readonly AnyNode[], scope: Scope): Jump {
    for (const statement of statements) {
      const node = 'declaration' in statement ? statement.declaration : statement;
      if (node?.type === 'FunctionDeclaration' && node.id) scope[node.id.name] = this.#closure(node, scope);
    }
    for (const statement of statements) {
      const jump = this.#statement(statement, scope);
      if (jump) return jump;
    }
    return undefined;
  }

  #statement(node: AnyNode | null | undefined, scope: Scope): Jump {
    switch (node?.type) {
      case 'VariableDeclaration':
        for (const { id, init } of node.declarations) this.#bind(id, this.value(init, scope), scope);
        return undefined;
      case 'ExpressionStatement':
        return void this.value(node.expression, scope);
      case 'ExportNamedDeclaration':
        return this.#statement(node.declaration, scope);
      case 'BlockStatement':
        return this.run(node.body, Object.create(scope));
      case 'TryStatement':
        return this.#statement(node.block, scope);
      case 'ReturnStatement':
        return { value: this.value(node.argument, scope) };
      case 'BreakStatement':
        return 'break';
      case 'ContinueStatement':
        return 'continue';
      case 'IfStatement': {
        const test = this.value(node.test, scope);
        if (test === UNKNOWN) return this.#passOver(node, scope);
        return this.#statement(test ? node.consequent : node.alternate, scope);
      }
      case 'SwitchStatement': {
        const subject = this.value(node.discriminant, scope);
        if (subject === UNKNOWN) return this.#passOver(node, scope);
        const chosen =
          node.cases.find(({ test }) => test && this.value(test, scope) === subject) ??
          node.cases.find(({ test }) => !test);
        const cases = chosen ? node.cases.slice(node.cases.indexOf(chosen)) : [];
        const jump = this.run(
          cases.flatMap(({ consequent }) => consequent),
          Object.create(scope),
        );
        return jump === 'break' ? undefined : jump;
      }
      case 'ForOfStatement': {
        const items = this.value(node.right, scope);
        if (!Array.isArray(items) || node.left.type !== 'VariableDeclaration') return this.#passOver(node, scope);
        for (const item of items.slice()) {
          const inner = Object.create(scope);
          this.#bind(node.left.declarations[0]!.id, item, inner);
          const jump = this.#statement(node.body, inner);
          if (jump && jump !== 'continue') return jump === 'break' ? undefined : jump;
        }
        return undefined;
      }
      case 'ForStatement': {
        const inner = Object.create(scope);
        this.#statement(node.init, inner);
        for (let test; (test = this.value(node.test, inner)); this.value(node.update, inner)) {
          if (test === UNKNOWN) return this.#passOver(node, scope);
          const jump = this.#statement(node.body, inner);
          if (jump && jump !== 'continue') return jump === 'break' ? undefined : jump;
        }
        return undefined;
      }
      case 'ForInStatement':
      case 'WhileStatement':
      case 'DoWhileStatement':
        return this.#passOver(node, scope);
      default:
        return undefined;
    }
  }

  /** Of a statement that may or may not run, what it would set, add or return is unknown. */
  #passOver(statement: AnyNode, scope: Scope): Jump {
    let jump: Jump;
    const visit = (node: Any): void => {
      if (!isObject(node) || /Function/.test(node.type)) return;
      if (node.type === 'ReturnStatement') jump = { value: UNKNOWN };
      if (node.type === 'AssignmentExpression') this.#assign(node.left, UNKNOWN, scope);
      const list = node.callee?.property?.name === 'push' && this.value(node.callee.object, scope);
      if (Array.isArray(list)) list.push(UNKNOWN);
      Object.values(node).forEach(visit);
    };
    visit(statement);
    return jump;
  }

  value(node: AnyNode | null | undefined, scope: Scope): Any {
    if (!node) return undefined;
    if (++this.#steps > MAX_STEPS) return UNKNOWN;
    try {
      return bounded(this.#compute(node, scope));
    } catch {
      // An operator or a method was given an unknown value, or one of the wrong type.
      return UNKNOWN;
    }
  }

  #compute(node: AnyNode, scope: Scope): Any {
    const of = (inner: AnyNode | null | undefined) => this.value(inner, scope);
    switch (node.type) {
      case 'Literal':
        return node.value;
      case 'Identifier':
        return node.name in scope ? scope[node.name] : UNKNOWN;
      case 'TemplateLiteral':
        return node.quasis
          .map(({ value, tail }, at) => value.cooked + (tail ? '' : `${of(node.expressions[at])}`))
          .join('');
      case 'ArrayExpression':
        return this.#list(node.elements, scope);
      case 'ObjectExpression': {
        const object = {};
        for (const part of node.properties) {
          if (part.type === 'SpreadElement') spreadInto(object, of(part.argument));
          else setMember(object, this.#key(part.key, part.computed, scope), of(part.value));
        }
        return object;
      }
      case 'MemberExpression':
        return memberOf(of(node.object), this.#key(node.property, node.computed, scope));
      case 'ChainExpression':
        return of(node.expression);
      case 'AwaitExpression':
        return of(node.argument);
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
      case 'FunctionDeclaration':
        return this.#closure(node, scope);
      case 'CallExpression':
        return this.#call(node, scope);
      case 'ConditionalExpression': {
        const test = of(node.test);
        return test === UNKNOWN ? test : of(test ? node.consequent : node.alternate);
      }
      case 'LogicalExpression': {
        const left = of(node.left);
        if (left === UNKNOWN) return left;
        if (node.operator === '??') return left ?? of(node.right);
        return node.operator === '&&' ? left && of(node.right) : left || of(node.right);
      }
      case 'BinaryExpression': {
        const sides = [of(node.left), of(node.right)] as const;
        return sides.includes(UNKNOWN) ? UNKNOWN : OPERATORS[node.operator]!(...sides);
      }
      case 'UnaryExpression': {
        const operand = of(node.argument);
        if (node.operator === 'void') return undefined;
        if (operand === UNKNOWN) return operand;
        if (node.operator === '!') return !operand;
        return node.operator === 'typeof' ? typeof operand : node.operator === '-' ? -operand : +operand;
      }
      case 'UpdateExpression': {
        const [before, step] = [of(node.argument), node.operator === '++' ? 1 : -1];
        return (
          this.#assign(node.argument, before === UNKNOWN ? before : before + step, scope) - (node.prefix ? 0 : step)
        );
      }
      case 'AssignmentExpression': {
        const operator = node.operator.slice(0, -1);
        const type = Object.hasOwn(OPERATORS, operator) ? 'BinaryExpression' : 'LogicalExpression';
        return this.#assign(node.left, of(operator ? ({ ...node, type, operator } as AnyNode) : node.right), scope);
      }
      default:
        return UNKNOWN;
    }
  }

  #key = (node: AnyNode, isComputed: boolean, scope: Scope): Any => {
    const key = node.type === 'Identifier' && !isComputed ? node.name : this.value(node, scope);
    return typeof key === 'string' || typeof key === 'number' ? key : UNKNOWN;
  };

  #list(nodes: readonly (AnyNode | null)[], scope: Scope): Any[] {
    return nodes.flatMap((node) => {
      if (node?.type !== 'SpreadElement') return [this.value(node, scope)];
      const items = this.value(node.argument, scope);
      return Array.isArray(items) ? items : [UNKNOWN];
    });
  }

  #call({ callee, arguments: nodes }: CallExpression, scope: Scope): Any {
    const args = this.#list(nodes, scope);
    const { name, object, property } = callee as Any;
    if (object?.name === 'require' && property.name === 'resolve') return scope['require.resolve'](args[0]);
    const called = this.value(callee, scope);
    if (typeof called === 'function') return called(...args);
    return WRAPPER.test(name ?? '') ? args[0] : UNKNOWN;
  }

  #closure(node: FunctionNode, outer: Scope) {
    return (...args: Any[]): Any => {
      if (this.#depth >= MAX_CALL_DEPTH || this.#steps > MAX_STEPS) return UNKNOWN;
      const scope = Object.create(outer);
      this.#depth++;
      try {
        this.#bind({ type: 'ArrayPattern', elements: node.params } as Pattern, args, scope);
        if (node.body.type !== 'BlockStatement') return this.value(node.body, scope);
        const jump = this.run(node.body.body, scope);
        return typeof jump === 'object' ? jump.value : undefined;
      } finally {
        this.#depth--;
      }
    };
  }

  #bind(pattern: Pattern | null, value: Any, scope: Scope): void {
    if (pattern?.type === 'Identifier') scope[pattern.name] = value;
    else if (pattern?.type === 'AssignmentPattern') {
      this.#bind(pattern.left, value === undefined ? this.value(pattern.right, scope) : value, scope);
    } else if (pattern?.type === 'ArrayPattern') {
      for (const [at, item] of pattern.elements.entries()) {
        if (item?.type !== 'RestElement') this.#bind(item, memberOf(value, at), scope);
        else this.#bind(item.argument, Array.isArray(value) ? value.slice(at) : UNKNOWN, scope);
      }
    } else if (pattern?.type === 'ObjectPattern') {
      for (const part of pattern.properties) {
        if (part.type === 'RestElement') this.#bind(part.argument, UNKNOWN, scope);
        else this.#bind(part.value, memberOf(value, this.#key(part.key, part.computed, scope)), scope);
      }
    }
  }

  #assign(target: AnyNode, value: Any, scope: Scope): Any {
    if (target.type === 'MemberExpression') {
      setMember(this.value(target.object, scope), this.#key(target.property, target.computed, scope), value);
    } else if (target.type === 'Identifier') {
      let owner = scope;
      while (owner && !Object.hasOwn(owner, target.name)) owner = Object.getPrototypeOf(owner);
      if (owner) owner[target.name] = value;
    }
    return value;
  }
}
