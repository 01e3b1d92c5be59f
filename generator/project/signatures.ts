/** The lines that declare a member in a TypeScript interface, as its callers see it or as its handlers do. */
import type { Entry } from "./catalog.ts";
import { describeDefault } from "./defaults.ts";
import { commentText, jsDoc, memberDoc, NO_DOC } from "./docs.ts";
import { type Binding, isMethod, type Member } from "./members.ts";
import type { Line } from "./module.ts";
import { propertyKey } from "./names.ts";
import type { Argument, Operation } from "./operations.ts";
import { NO_SLOTS, optionalsByName, positional, setterLists, type Slot, slotsOf } from "./parameters.ts";
import { pointerSignatures } from "./pointer-overloads.ts";
import { generalResult, specialOverloads } from "./refined/calls.ts";
import { isScalar } from "./refined/claims.ts";
import { namedOverloads } from "./refined/named-arguments.ts";
import type { Scope } from "./scope.ts";
import type { Shape } from "./shapes.ts";
import { receivedType, refType, sentType, typeText } from "./types.ts";

/** The lines of an object's type. */
export interface Lines {
  readonly members: Line[];
  /** Overloads that the compiler is to try after those in `members`. */
  readonly lastResorts: Line[];
}

/** Adds the lines of a member as its callers see it. */
export function addCallLines(scope: Scope, owner: Entry, { bindings }: Member, all: Lines): void {
  addPropertyLines(scope, bindings, all.members);
  const start = all.members.length;
  for (let index = 0; index < bindings.length; index++) {
    const { operation, call } = bindings[index]!;
    if (call === undefined) continue;
    const slots = slotsOf(scope, operation, sentType);
    const method = { operation, name: call, slots, doc: docOf(scope, bindings, slots) };
    if (!operation.isSetter) addOverloads(scope, owner, method, all);
    else all.members.push(...setterLines(scope, method, all.members.slice(start)));
  }
}

/** An operation that JavaScript calls as a function. */
interface Method {
  readonly operation: Operation;
  readonly name: string;
  readonly slots: readonly Slot[];
  readonly doc: readonly string[];
}

/** Put and putref often take the same, so this leaves out what is among the `earlier` lines. */
function setterLines(scope: Scope, { operation, name, slots, doc }: Method, earlier: readonly Line[]): Line[] {
  return setterLists(scope, operation, slots)
    .map((list) => ({ doc, code: `${propertyKey(name)}(${list}): void;` }))
    .filter(({ code }) => !earlier.some((line) => line.code === code));
}

/** Inference reads the last overload, so that is the plain one. */
function addOverloads(scope: Scope, owner: Entry, { operation, name, slots, doc }: Method, all: Lines): void {
  const lines = all.members;
  const key = propertyKey(name);
  const lineOf = (list: string, result?: Shape, itsDoc = doc, typeParameters = ""): Line => ({
    doc: itsDoc,
    code: `${key}${typeParameters}(${list}): ${result ? typeText(scope, result, "out") : "void"};`,
  });
  const result = generalResult(operation);
  // A hover falls back on the comment of a method's first overload, but strikes through only what says so itself.
  const briefDoc = scope.refiner && !operation.info.hidden ? NO_DOC : doc;
  if (scope.refiner && isMeantForPrograms(owner, operation)) {
    const { generic, last } = namedOverloads(scope, operation, slots, `${owner.name}$${name}`);
    all.lastResorts.push(...last.map((named, at) => lineOf(named.list, named.result, at === 0 ? doc : briefDoc)));
    if (generic) lines.push(lineOf(generic.list, generic.result, briefDoc, "<_>"));
  } else {
    for (const list of optionalsByName(scope, slots)) lines.push(lineOf(list, result));
  }
  for (const special of specialOverloads(scope, operation, slots)) {
    lines.push(lineOf(positional(special.slots), special.result));
  }
  const takingRefs = withRefs(scope, slots);
  const wide = pointerSignatures(scope, operation, takingRefs);
  for (const each of wide) lines.push({ doc, code: `${key}${each.parameters}: ${each.result};` });
  if (wide.length === 0 && takingRefs !== slots) lines.push(lineOf(positional(takingRefs), result, briefDoc));
  lines.push(lineOf(positional(slots), result));
}

/**
 * False for a hidden member, and for a hidden interface that is not dual, such as the twin that Excel has of each
 * dispinterface. Naming their arguments in every way would only slow the compiler.
 */
function isMeantForPrograms({ type }: Entry, { info }: Operation): boolean {
  return !info.hidden && !(type.hidden && type.kind === "interface" && !type.dual);
}

/** Servers write through an `[in] T*`, and fill an array that is passed by value, whatever they declare. */
function mayBeWritten(scope: Scope, { ref, shape, role }: Argument): boolean {
  if (role !== "plain" || isScalar(shape, "guid") || (isScalar(shape, "bool") && !scope.refiner)) return false;
  return ref === "in" || (ref === undefined && shape.kind === "safearray");
}

/** The parameters, each of which takes a `ref` too if it may be written. `slots` itself where none may. */
function withRefs(scope: Scope, slots: readonly Slot[]): readonly Slot[] {
  const takesRef = ({ argument }: Slot) => mayBeWritten(scope, argument);
  const widened = (slot: Slot) => ({ ...slot, type: `${slot.type} | ${refType(scope, slot.argument.shape)}` });
  return slots.some(takesRef) ? slots.map((slot) => (takesRef(slot) ? widened(slot) : slot)) : slots;
}

/** Whether a member of a source interface is an event: a method that is not restricted. */
export function isEvent(member: Member): boolean {
  return isMethod(member) && member.keys.length > 0;
}

/** The line of an event, as its handlers see it. */
export function handlerLine(scope: Scope, { bindings, keys }: Member): Line {
  const { operation } = bindings[0]!;
  const slots = slotsOf(scope, operation, receivedType);
  const result = operation.result ? typeText(scope, operation.result, "in") : "void";
  return { doc: docOf(scope, bindings, slots), code: `${propertyKey(keys[0]!)}(${positional(slots)}): ${result};` };
}

function addPropertyLines(scope: Scope, bindings: readonly Binding[], lines: Line[]): void {
  let name: string | undefined;
  let read: string | undefined;
  let written: string | undefined;
  let takesTruth = false;
  for (let index = 0; index < bindings.length; index++) {
    const { operation, property } = bindings[index]!;
    if (property === undefined) continue;
    name = property;
    if (operation.isSetter) {
      const value = operation.args.find(isValue);
      const type = value ? typeText(scope, value.shape, "in") : "never";
      written = written === undefined || written === type ? type : `${written} | ${type}`;
      takesTruth ||= value?.shape.claim?.truth === true;
    } else {
      read = operation.result ? typeText(scope, operation.result, "out") : "undefined";
    }
  }
  if (name === undefined) return;
  if (takesTruth && read !== undefined) read = scope.runtimeType("Truth", read);
  const key = propertyKey(name);
  const doc = docOf(scope, bindings, NO_SLOTS);
  if (written === undefined) lines.push({ doc, code: `readonly ${key}: ${read};` });
  else if (written === read) lines.push({ doc, code: `${key}: ${read};` });
  else if (read === undefined) lines.push({ doc, code: `set ${key}(value: ${written});` });
  else {
    // An editor strikes a property through only if both its accessors say so.
    const setterDoc = scope.options.refine && bindings[0]!.operation.info.hidden ? doc : NO_DOC;
    lines.push({ doc, code: `get ${key}(): ${read};` }, { doc: setterDoc, code: `set ${key}(value: ${written});` });
  }
}

function isValue({ role }: Argument): boolean {
  return role === "value";
}

/** Libraries often put the help string, or `[hidden]`, on only one accessor of a property. */
function docOf(scope: Scope, bindings: readonly Binding[], slots: readonly Slot[]): readonly string[] {
  const { info: first, link } = bindings[0]!.operation;
  let notes = link === undefined ? undefined : [link];
  for (let index = 0; index < slots.length; index++) {
    const { argument, name } = slots[index]!;
    const value = argument.default && describeDefault(argument);
    if (value !== undefined) (notes ??= []).push(`@param ${commentText(name)} Default: \`${value}\`.`);
  }
  const doc = scope.options.refine ? memberDoc : jsDoc;
  if (first.help !== undefined || bindings.length === 1) return doc(first, notes);
  return doc({ help: bindings.find(hasHelp)?.operation.info.help, hidden: first.hidden }, notes);
}

function hasHelp({ operation }: Binding): boolean {
  return operation.info.help !== undefined;
}
