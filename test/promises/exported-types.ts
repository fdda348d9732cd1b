// The package's exports, with their arguments, results and fields, as the TypeScript compiler sees them.
import ts from 'typescript';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ABSENT, offer, within, type Surface } from './surface.ts';

type Direction = 'in' | 'out';

const PRIMITIVE = ts.TypeFlags.String | ts.TypeFlags.Number | ts.TypeFlags.Literal | ts.TypeFlags.Null;
const isForeign = (symbol?: ts.Symbol) =>
  symbol?.declarations?.every((node) => node.getSourceFile().fileName.includes('/node_modules/')) ?? false;
const isHidden = ({ name, valueDeclaration: node }: ts.Symbol) =>
  /^(#|__@|prototype$)/.test(name) || Boolean(node && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private);

export function offerExports(surface: Surface, root: string) {
  const { exports, bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  for (const [name, file] of Object.entries({ ...exports, ...bin })) {
    offer(surface, `out package ${name}`, JSON.stringify(file));
  }
  const entries = Object.entries<string>(exports)
    .filter(([, file]) => file.endsWith('.js'))
    .map(([entry, file]) => [join('ppsf', entry), join(root, file.replace('dist/', '').replace(/js$/, 'ts'))]);
  const program = ts.createProgram(
    entries.map(([, file]) => file),
    { strict: true, module: ts.ModuleKind.NodeNext, allowImportingTsExtensions: true, noEmit: true },
  );
  const checker = program.getTypeChecker();

  function offerSignature(name: string, signature: ts.Signature, way: Direction, parents: ts.Type[]) {
    const back = way === 'in' ? 'out' : 'in';
    offer(surface, `${back} ${name}`, 'function');
    for (const [place, parameter] of signature.parameters.entries()) {
      const path = within(name, `argument ${place + 1}`);
      offerType(path, checker.getTypeOfSymbol(parameter), back, parents);
      const isOptional = checker.isOptionalParameter(parameter.valueDeclaration as ts.ParameterDeclaration);
      if (isOptional) offer(surface, `${back} ${path}`, ABSENT);
    }
    offerType(within(name, 'result'), signature.getReturnType(), way, parents);
  }

  function offerType(name: string, type: ts.Type, way: Direction, parents: ts.Type[] = []) {
    const is = (kind: string) => offer(surface, `${way} ${name}`, kind);
    if (type.isUnion()) for (const choice of type.types) offerType(name, choice, way, parents);
    else if (type.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Void)) is(ABSENT);
    else if (type.flags & PRIMITIVE || !(type.flags & ts.TypeFlags.StructuredType)) is(checker.typeToString(type));
    else if (parents.includes(type)) is('object');
    else offerObject(name, type, way, [...parents, type]);
  }

  function offerObject(name: string, type: ts.Type, way: Direction, parents: ts.Type[]) {
    const symbol = type.getSymbol();
    const isList = checker.isArrayType(type) || checker.isTupleType(type);
    // Another package's class, such as Promise or Construct, is known by its name and what it holds.
    if (isList || (isForeign(symbol) && !symbol!.name.startsWith('__'))) {
      offer(surface, `${way} ${name}`, isList ? 'array' : symbol!.name);
      const isGeneric = (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
      const held = isGeneric ? checker.getTypeArguments(type as ts.TypeReference) : [];
      if (held.length > 0 && held[0] !== type) offerType(within(name, '[]'), held[0], way, parents);
      return;
    }
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    offer(surface, `${way} ${name}`, signatures.length > 0 ? 'function' : 'object');
    if (signatures.length > 0 && isForeign(symbol)) return;
    for (const signature of signatures) offerSignature(name, signature, way, parents);
    const entry = type.getStringIndexType();
    if (entry) offerType(within(name, '*'), entry, way, parents);
    const isClass = symbol && symbol.flags & ts.SymbolFlags.Class;
    for (const field of type.getProperties().filter((one) => !isHidden(one) && !(isClass && isForeign(one)))) {
      offerType(within(name, field.name), checker.getTypeOfSymbol(field), way, parents);
    }
  }

  for (const [entry, file] of entries) {
    for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!)) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const name = `${entry} ${exported.name}`;
      if (symbol.flags & ts.SymbolFlags.Value) {
        const type = checker.getTypeOfSymbol(symbol);
        // A constant such as the method's version may take another value.
        offerType(name, checker.getBaseTypeOfLiteralType(type), 'out');
      } else {
        // A type is followed into wherever a function takes or gives it. Here only its fields' names count.
        offer(surface, `out ${name}`, 'type');
        const type = checker.getDeclaredTypeOfSymbol(symbol);
        const fields = type.flags & ts.TypeFlags.Object ? type.getProperties().filter((one) => !isHidden(one)) : [];
        for (const field of fields) offer(surface, `out ${within(name, field.name)}`, 'field');
      }
    }
  }
}
