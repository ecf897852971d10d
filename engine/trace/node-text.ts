export type PgValue = string | null | PgNode | readonly PgValue[];

/** One of PostgreSQL's own structs, as `nodeToString` prints it. */
export class PgNode {
  readonly type: string;
  /** Inherited fields go by their own names: `total_cost` for `scan.plan.total_cost`. */
  readonly fields = new Map<string, PgValue>();
  /** For an inherited field, the struct that declares it: `plan` for `total_cost`. */
  readonly declaredBy = new Map<string, string>();

  constructor(type: string) {
    this.type = type;
  }

  text(name: string): string {
    const value = this.fields.get(name);
    return typeof value === 'string' ? value : '';
  }

  number(name: string): number {
    return Number(this.text(name));
  }

  flag(name: string): boolean {
    return this.fields.get(name) === 'true';
  }

  /** The nodes in a field, whether it holds one or a list. */
  nodes(name: string): PgNode[] {
    return nodesIn(this.fields.get(name));
  }

  node(name: string): PgNode | undefined {
    return this.nodes(name)[0];
  }

  texts(name: string): string[] {
    const value = this.fields.get(name);
    return Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];
  }

  numbers(name: string): number[] {
    return this.texts(name).map(Number);
  }

  get children(): PgNode[] {
    return [...this.fields.values()].flatMap(nodesIn);
  }
}

function nodesIn(value: PgValue | undefined): PgNode[] {
  return value instanceof PgNode ? [value] : Array.isArray(value) ? value.flatMap(nodesIn) : [];
}

/** These nodes and all below them, parents first. */
export function descendants(nodes: readonly PgNode[]): PgNode[] {
  const all: PgNode[] = [];
  const pending = nodes.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    all.push(node);
    for (const child of node.children.toReversed()) pending.push(child);
  }
  return all;
}

/** A list of integers, OIDs or set members starts with a letter that says so. */
const TOKEN = /\([iobx](?=[ )])|[(){}]|(?:\\[^]|[^ \n\t(){}\\])+/g;
const INHERITED = /^(?:(plan|path|scan|join|jpath|sort)\.)*/;

/** `constantSql` is given each Const as printed, and what it returns becomes that node's field `sql`. */
export function parseNodeText(text: string, constantSql: (printed: string) => string): PgNode {
  const tokens = text.matchAll(TOKEN);
  let at = 0;
  const next = (): string => {
    const match = tokens.next().value;
    if (!match) throw new Error('PostgreSQL printed a node that ends too early.');
    at = match.index;
    return match[0];
  };

  function readNode(): PgNode {
    const start = at;
    const node = new PgNode(next());
    let name = '';
    for (let token = next(); token !== '}'; token = next()) {
      if (token === '[') {
        const bytes = [];
        for (let byte = next(); byte !== ']'; byte = next()) bytes.push(byte);
        node.fields.set(name, bytes);
      } else if (token.startsWith(':')) {
        const [prefix = '', owner] = INHERITED.exec(token.slice(1)) ?? [];
        name = token.slice(1 + prefix.length);
        if (owner) node.declaredBy.set(name, owner);
        node.fields.set(name, readValue(next()));
      }
    }
    if (node.type === 'CONST') node.fields.set('sql', constantSql(text.slice(start, at + 1)));
    return node;
  }

  function readValue(token: string): PgValue {
    if (token === '{') return readNode();
    if (token === '<>') return null;
    if (!token.startsWith('('))
      return (token.startsWith('"') ? token.slice(1, -1) : token).replace(/\\([^])/g, '$1');
    const items = [];
    for (let item = next(); item !== ')'; item = next()) items.push(readValue(item));
    return items;
  }

  next();
  return readNode();
}
