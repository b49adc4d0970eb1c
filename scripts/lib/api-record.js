import { relative } from 'node:path';
import { format } from 'prettier';
import ts from 'typescript';

const printer = ts.createPrinter({ removeComments: true });

function byText(a, b) {
  return Number(a > b) - Number(a < b);
}

/** Collects the declarations that a package's exports are made of. */
class Surface {
  exported = [];
  /** Top-level statements of the package's own files. */
  statements = new Set();
  #namespaces = new Map();

  constructor(program, folder) {
    this.checker = program.getTypeChecker();
    this.owns = (file) => !relative(folder, file.fileName).startsWith('..');
  }

  addExports(module, prefix = '') {
    this.#namespaces.set(module, prefix);
    const exports = this.checker.getExportsOfModule(module);
    for (const symbol of exports.toSorted((a, b) => byText(a.name, b.name))) {
      this.#addExport(prefix + symbol.name, symbol);
    }
  }

  addStatement(statement) {
    if (this.statements.has(statement)) return;
    this.statements.add(statement);
    const visit = (node) => {
      const symbol = ts.isIdentifier(node) && this.checker.getSymbolAtLocation(node);
      if (symbol) this.#addDeclarations(this.#resolve(symbol));
      node.forEachChild(visit);
    };
    visit(statement);
  }

  #addExport(name, symbol) {
    const target = this.#resolve(symbol);
    if (!target.declarations) throw new Error(`The export ${name} does not resolve.`);
    if (target.declarations.some(ts.isSourceFile)) {
      this.exported.push(`${name}: namespace`);
      this.addExports(target, `${name}.`);
      return;
    }
    const typeOnly = symbol.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
    const kind = target.flags & ts.SymbolFlags.Value && !typeOnly ? 'value' : 'type';
    const origin = target.name === symbol.name ? '' : `, declared as ${target.name}`;
    this.exported.push(`${name}: ${kind}${origin}`);
    this.#addDeclarations(target);
  }

  #resolve(symbol) {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  #addDeclarations(symbol) {
    for (const declaration of symbol.declarations ?? []) {
      if (!this.owns(declaration.getSourceFile())) continue;
      if (ts.isSourceFile(declaration)) {
        // `typeof namespace` exposes all that the namespace exports.
        if (!this.#namespaces.has(symbol)) {
          this.addExports(symbol, `(${declaration.moduleName ?? 'namespace'}).`);
        }
      } else {
        this.addStatement(ts.findAncestor(declaration, (node) => ts.isSourceFile(node.parent)));
      }
    }
  }
}

function nameOf(statement) {
  const named = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations[0]
    : statement;
  return named.name?.text ?? '';
}

// Paths and modifiers are dropped, so that moving a declaration changes nothing in the record.
function print(statement) {
  return printer
    .printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile())
    .replace(/^export (default )?/, '')
    .replaceAll(/import\(["']\.[^"']*["']\)\./g, '')
    .replaceAll(/"\w+"(?: \| "\w+")+/g, sortMembers);
}

// tsc writes an inferred union in the order in which it met the members, which a rebuild changes.
function sortMembers(union) {
  return union.split(' | ').sort(byText).join(' | ');
}

function isAugmentation(statement) {
  return (
    ts.isModuleDeclaration(statement) &&
    (ts.isStringLiteral(statement.name) || statement.name.text === 'global')
  );
}

/** A Markdown record of the exports of `folder/index.d.ts`, and of every declaration they reach. */
export async function recordApi(title, folder) {
  const entry = `${folder}/index.d.ts`;
  const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, types: [] });
  const surface = new Surface(program, folder);
  surface.addExports(surface.checker.getSymbolAtLocation(program.getSourceFile(entry)));
  for (const file of program.getSourceFiles().filter(surface.owns)) {
    for (const statement of file.statements.filter(isAugmentation)) surface.addStatement(statement);
  }

  // Overloads keep their order, which is part of their meaning.
  const source = [...surface.statements]
    .sort((a, b) => byText(nameOf(a), nameOf(b)) || a.pos - b.pos)
    .map(print)
    .join('\n\n');
  const declarations = await format(source, {
    parser: 'typescript',
    printWidth: 100,
    singleQuote: true,
  });
  return [
    `# ${title}`,
    'Written by `npm run api`; CI fails when it is out of date.',
    '## Exports',
    `\`\`\`text\n${surface.exported.join('\n')}\n\`\`\``,
    '## Declarations',
    'Those of the exports, and of the types that they refer to.',
    `\`\`\`ts\n${declarations}\`\`\`\n`,
  ].join('\n\n');
}
