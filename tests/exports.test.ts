// Every export is kept for ever. After adding one on purpose, refresh tests/exports.txt with
//   npx vitest run tests/exports.test.ts --update
// and read the difference: a line that went is a breaking change.
import { compileEntries, entriesOf, rootPackage, separatePackages } from "@scicodecs/tooling";
import ts from "typescript";
import { expect, test } from "vitest";

const entries = [rootPackage(), ...separatePackages()]
  .flatMap(entriesOf)
  .filter((entry) => entry.isPublic);
const program = compileEntries(entries);
const checker = program.getTypeChecker();

const HIDDEN = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;

function isOursAndVisible(declaration) {
  return (
    !declaration.getSourceFile().fileName.includes("/node_modules/") &&
    !(ts.getCombinedModifierFlags(declaration) & HIDDEN) &&
    !(declaration.name && ts.isPrivateIdentifier(declaration.name))
  );
}

/** With inherited members, and those of every branch of a union. */
function membersOf(type) {
  const members = type.isUnion() ? type.types.flatMap(membersOf) : type.getProperties();
  return members.filter((member) => member.declarations?.some(isOursAndVisible));
}

/** The export itself and each of its members, as `[name, symbol]`. */
function namesIn(exported) {
  const symbol =
    exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const isValue = symbol.flags & ts.SymbolFlags.Value;
  const isType = symbol.flags & ts.SymbolFlags.Type;
  const name = isValue ? exported.name : `type ${exported.name}`;
  const under = (prefix, type) =>
    membersOf(type).map((member) => [prefix + member.name.replace(/@\d+$/, ""), member]);
  return [
    [name, symbol],
    ...(isValue ? under(`${name}.`, checker.getTypeOfSymbol(symbol)) : []),
    ...(isType ? under(`${name}#`, checker.getDeclaredTypeOfSymbol(symbol)) : []),
  ];
}

const api = entries.map(({ specifier, file }) => {
  const module = checker.getSymbolAtLocation(program.getSourceFile(file));
  return { specifier, exports: checker.getExportsOfModule(module).map(namesIn) };
});

/** `name .static #instanceMember`, on one line. */
function describeExport([[name], ...members]) {
  const names = new Set(members.map(([member]) => member.slice(name.length)));
  return [`  ${name}`, ...[...names].sort()].join(" ");
}

/** As in `{ rate: number } | { tolerance: number }`, which the union's own comment describes. */
function isInlineBranch({ declarations: [{ parent }] }) {
  return ts.isTypeLiteralNode(parent) && ts.isUnionTypeNode(parent.parent);
}

function placeOf({ name, declarations }) {
  const declaration = declarations.at(-1);
  const file = declaration.getSourceFile();
  const { line } = file.getLineAndCharacterOfPosition(declaration.getStart());
  return `${file.fileName}:${line + 1} ${name}`;
}

test("the public exports are those in exports.txt", async () => {
  const sections = api.map(({ specifier, exports }) =>
    [specifier, ...exports.map(describeExport).sort(), ""].join("\n"),
  );
  await expect(sections.sort().join("\n")).toMatchFileSnapshot("exports.txt");
});

test("every export, and every member of one, has a doc comment", () => {
  const bare = api
    .flatMap(({ exports }) => exports.flat())
    .filter(([, symbol]) => !isInlineBranch(symbol))
    .filter(([, symbol]) => symbol.getDocumentationComment(checker).length === 0)
    .map(([, symbol]) => placeOf(symbol));
  expect([...new Set(bare)]).toEqual([]);
});

test("the root package has only public subpaths, and one for each codec", () => {
  const subpaths = entriesOf(rootPackage());
  expect(subpaths.filter((entry) => !entry.isPublic)).toEqual([]);
  const codecs = separatePackages()
    .filter(({ json }) => "./manifest" in json.exports)
    .map(({ json }) => json.name.replace("@", ""));
  expect(subpaths.map((entry) => entry.specifier)).toEqual(expect.arrayContaining(codecs));
});
