/** The values that go with generated types: `is`, `from`, `create`, `dispids`. */
import { ComError } from "../basics/com-error.ts";
import { describeValue, remoteObjects } from "../basics/describe-value.ts";
import { HR } from "../basics/hresult.ts";
import { targetOf } from "../by-name/late-object.ts";
import { fromCaller } from "../native/caller-stack.ts";
import { failure } from "../native/failure.ts";
import { IID_IDispatch } from "../native/guid.ts";
import {
  CoclassDescription,
  InterfaceDescription,
  type ObjectDescription,
  publish,
  RecordDescription,
} from "../references/descriptions.ts";
import { Handle } from "../references/handle.ts";
import { provided } from "../references/stand-in.ts";
import { supports } from "../references/supports.ts";
import { liveHandle, Wrapper, wrapperOf } from "../references/wrapper.ts";
import type { CoclassTable, InterfaceTable, RecordTable } from "../types/tables.ts";
import { failedReads } from "../values/objects.ts";
import { declaredRecords, recordTypes } from "../values/records.ts";
import { codecOfDescription } from "../values/type-specs.ts";
import { checkOptions, CREATE_OPTIONS } from "./options.ts";
import { narrow, wrap } from "./shapes.ts";
import { newInstance, runningInstance } from "./versions.ts";

function is(value: unknown, type: ObjectDescription): boolean {
  if (remoteObjects.has(value as object))
    throw new TypeError(
      `${type.name}.is cannot ask an object of comgen/async; use its apartment's is(${type.name}, x)`,
    );
  const handle = Wrapper.handleOf(value);
  if (!handle) {
    failedReads.get(value as object)?.();
    return false;
  }
  handle.assertLive(`${type.name}.is`);
  if (!supports(handle, type)) return false;
  if (!handle.standIn) narrow(wrapperOf(value as object), handle, type);
  return true;
}

function from(value: unknown, type: ObjectDescription): Wrapper {
  const action = `${type.name}.from`;
  const handle = liveHandle(value, action);
  if (!supports(handle, type)) {
    const actual = handle.types.length > 0 ? handle.name : targetOf(value as object).typeName;
    // Made without the system's help, since a fake may be asked on any OS.
    const message = `${action}: this ${actual} is not of type ${type.name} (E_NOINTERFACE, 0x80004002)`;
    throw fromCaller(new ComError(HR.E_NOINTERFACE, { message }));
  }
  const copy = handle.duplicate(type.main?.iid ?? IID_IDispatch);
  return handle.standIn ? handle.standIn.wrap(copy) : wrap(copy, type);
}

/** Classes, not literals: a module makes hundreds of these as it is imported. */
class ObjectValue {
  readonly name: string;
  /** Each has its own, so that `items.filter(MailItem.is)` works. */
  readonly is: (value: unknown) => boolean;
  readonly from: (value: unknown) => Wrapper;

  constructor(type: ObjectDescription) {
    this.name = type.name;
    this.is = (value) => is(value, type);
    this.from = (value) => from(value, type);
  }
}

class InterfaceValue extends ObjectValue {
  readonly iid: string;
  readonly #type: InterfaceDescription;
  #dispids: object | undefined;

  constructor(type: InterfaceDescription) {
    super(type);
    this.iid = type.iid;
    this.#type = type;
  }

  get dispids(): object {
    return (this.#dispids ??= dispidTable(this.#type));
  }
}

/** Of two members with one COM name, the first has it, as it has the name in JavaScript. */
function dispidTable(type: InterfaceDescription): object {
  const dispids = new Map<string, number>();
  for (const { name, dispid, restricted } of type.rows)
    if (!restricted && !dispids.has(name)) dispids.set(name, dispid);
  return Object.freeze(Object.fromEntries(dispids));
}

export function interfaceValue(
  kind: InterfaceDescription["kind"],
  name: string,
  iid: string,
  read: () => InterfaceTable,
): object {
  const type = new InterfaceDescription(kind, name, iid, read, wrap);
  return publish(new InterfaceValue(type), type);
}

/** The class vouches for the type, so IDispatch is enough where the default interface cannot be had. */
function asInstance(handle: Handle, type: CoclassDescription): Wrapper {
  try {
    const { main } = type;
    const usable = !main || handle.find(main.iid) !== 0 || (main.dispatchable && handle.dispatch !== 0);
    if (usable) return wrap(handle, type);
    const advice = "The server may be of another version, or its interface may have no proxy registered.";
    throw failure(HR.E_NOINTERFACE, `Getting ${main.name} from ${type.name}`, {}, advice);
  } catch (error) {
    handle.release();
    throw error;
  }
}

export function coclassValue(name: string, clsid: string, read: () => CoclassTable, creatable: boolean): object {
  const type = new CoclassDescription(name, clsid, read, wrap);
  const obtain = (real: () => Handle): Wrapper => {
    const standIn = provided.get(clsid);
    return standIn ? standIn.wrap(new Handle(0, IID_IDispatch, standIn)) : asInstance(real(), type);
  };
  const creation = creatable && {
    create(options?: unknown): Wrapper {
      const checked = checkOptions(options, `${name}.create`, [...CREATE_OPTIONS, "progId"]);
      return obtain(() => newInstance(type, checked));
    },
    active(options?: unknown): Wrapper {
      const checked = checkOptions(options, `${name}.active`, ["progId"]);
      return obtain(() => runningInstance(type, checked));
    },
  };
  return publish(Object.assign(new ObjectValue(type), { clsid }, creation), type);
}

export function recordValue(kind: RecordDescription["kind"], name: string, read: () => RecordTable): object {
  const description = new RecordDescription(kind, name, read);
  declaredRecords.push({ description, codec: () => codecOfDescription(description) });
  const isRecord = (value: unknown): boolean => {
    const actual = recordTypes.get(value as object)?.description;
    return actual === description || (actual?.read().guid ?? NaN) === read().guid;
  };
  const fromRecord = (value: unknown): unknown => {
    if (isRecord(value)) return value;
    throw new TypeError(`${name}.from: expected a ${name} that came from COM, but got ${describeValue(value)}`);
  };
  return publish({ name, is: isRecord, from: fromRecord }, description);
}
