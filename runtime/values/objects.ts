/** Interface pointers. */
import { remoteObjects } from "../basics/describe-value.ts";
import { IID_IDispatch, IID_IUnknown } from "../native/guid.ts";
import { readPointer, writePointer } from "../native/memory.ts";
import { addRef, releasePointer } from "../native/vtable.ts";
import type { ObjectDescription } from "../references/descriptions.ts";
import { Handle } from "../references/handle.ts";
import { Supplier } from "../references/supplier.ts";
import { supports } from "../references/supports.ts";
import { Wrapper } from "../references/wrapper.ts";
import { badValue, type Codec, wrongType } from "./codec.ts";
import { POINTER_SHAPE } from "./text.ts";
import { Forced, Nothing } from "./typed-variant.ts";
import { NO_VARTYPE, VT } from "./vartype.ts";

/** A new reference to an IDispatch that calls the function. */
export type MakeCallback = (callback: (...args: unknown[]) => unknown) => number;

let makeCallback: MakeCallback | undefined;

/** Being called needs values, and values need callbacks: the higher layer closes that circle here. */
export function setCallbackMaker(make: MakeCallback): void {
  makeCallback = make;
}

/** The stand-ins for late-bound reads that failed, each with what throws its error. They are functions, but no callbacks. */
export const failedReads: WeakMap<object, () => never> = new WeakMap();

interface PointerRules {
  readonly vt: number;
  readonly expected: string;
  /** Whether a plain function will do. */
  readonly callbacks?: boolean;
  /** The wrapper that takes over a reference. */
  readonly wrap: (pointer: number) => Wrapper;
  /** The pointer to pass for an object, or 0 if it is not of the type. */
  readonly select: (handle: Handle) => number;
}

function interfacePointer({ vt, expected, callbacks, wrap, select }: PointerRules): Codec {
  const newReference = (value: unknown): number => {
    const handle = Wrapper.handleOf(value);
    if (!handle) {
      if (remoteObjects.has(value as object)) throw wrongType(expected, value);
      failedReads.get(value as object)?.();
      if (callbacks && makeCallback && typeof value === "function") return makeCallback(value as () => unknown);
      throw wrongType(expected, value);
    }
    try {
      handle.assertLive("the object cannot be passed");
    } catch (error) {
      throw badValue(error as Error);
    }
    handle.prepare?.();
    const pointer = select(handle);
    if (pointer === 0) throw wrongType(expected, value);
    addRef(pointer);
    return pointer;
  };
  return {
    ...POINTER_SHAPE,
    vt,
    read(at) {
      const pointer = readPointer(at);
      if (pointer === 0) return null;
      addRef(pointer);
      return wrap(pointer);
    },
    take(at) {
      const pointer = readPointer(at);
      writePointer(at, 0);
      return pointer === 0 ? null : wrap(pointer);
    },
    write(at, value) {
      if (value !== null && value !== Nothing) writePointer(at, newReference(value));
    },
    clear(at) {
      const pointer = readPointer(at);
      if (pointer !== 0) releasePointer(pointer);
    },
  };
}

export const unknown: Codec = interfacePointer({
  vt: VT.UNKNOWN,
  expected: "a COM object or null",
  callbacks: true,
  wrap: (pointer) => new Wrapper(new Handle(pointer, IID_IUnknown)),
  select: (handle) => handle.pointer,
});

export const dispatch: Codec = interfacePointer({
  vt: VT.DISPATCH,
  expected: "a COM object with IDispatch, a function or null",
  callbacks: true,
  wrap: (pointer) => new Wrapper(new Handle(pointer, IID_IDispatch)),
  select: (handle) => handle.dispatch,
});

/**
 * A pointer to a known interface. In a vtable call it is exactly that interface. In a VARIANT it is only sure to be an
 * IDispatch or an IUnknown, which is all that crosses a process boundary there.
 */
export function typedObject(type: ObjectDescription): Codec {
  const { main, dispatchable } = type;
  const expected = `a COM object of type ${type.name}, or null`;
  const supplier = new Supplier();
  const wrapAs = (iid: string) => (pointer: number) => {
    const handle = new Handle(pointer, iid);
    handle.supplier = supplier;
    return type.wrap(handle, type);
  };
  const general = (handle: Handle): number => (dispatchable ? handle.dispatch : handle.pointer);
  // In process, a server may use an array's element as the declared interface without asking for it.
  const exact = (handle: Handle, iid: string): number | undefined =>
    handle.remote ? handle.known(iid) : handle.find(iid);
  const loose = (handle: Handle): number =>
    supports(handle, type) ? (main && exact(handle, main.iid)) || general(handle) : 0;
  const automation = interfacePointer({
    vt: dispatchable ? VT.DISPATCH : VT.UNKNOWN,
    expected,
    wrap: wrapAs(dispatchable ? IID_IDispatch : IID_IUnknown),
    select: loose,
  });
  if (!main) return automation;
  const select = (handle: Handle): number =>
    handle.find(main.iid) || (main.kind === "dispinterface" ? loose(handle) : 0);
  return { ...interfacePointer({ vt: NO_VARTYPE, expected, wrap: wrapAs(main.iid), select }), automation };
}

/** Whether a value goes to COM as an interface pointer. */
export function isObjectValue(value: unknown): boolean {
  if (value instanceof Forced) return value.codec === dispatch || value.codec === unknown;
  return value === Nothing || typeof value === "function" || Wrapper.handleOf(value) !== undefined;
}
