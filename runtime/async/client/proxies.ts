/** What the app holds: a proxy for a result that is still to come, or for an object. Each use of one is a step. */
import { remoteObjects } from "../../basics/describe-value.ts";
import type { Result } from "./result.ts";

const RESULT = Symbol("result");
const INSPECT = Symbol.for("nodejs.util.inspect.custom");

type AnyFunction = (...args: never[]) => unknown;

/** A function, so that the proxy can be called. `console.log` looks at it, and not through the proxy. */
interface Target {
  readonly result: Result;
  readonly isPending: boolean;
}

export function resultOf(value: unknown): Result | undefined {
  return remoteObjects.has(value as object) ? (value as Record<symbol, Result>)[RESULT] : undefined;
}

function label({ result, isPending }: Target): string {
  return `[${isPending ? "pending" : "remote"} ${result.name}${result.gone ? " (released)" : ""}]`;
}

function inspect(this: { toJSON(): string }): string {
  return this.toJSON();
}

function proxyFor(result: Result, isPending: boolean): object {
  const target = Object.assign(() => {}, { result, isPending, [INSPECT]: inspect });
  const proxy = new Proxy(target, TRAPS);
  remoteObjects.add(proxy);
  return proxy;
}

export function pending(result: Result): object {
  return proxyFor(result, true);
}

export function remote(result: Result): object {
  return proxyFor(result, false);
}

async function* elementsOf(collection: object, { session, name }: Result): AsyncGenerator<unknown> {
  const iteration = session.step("iterate", [collection], name);
  const iterator = await iteration.promise;
  try {
    // One at a time, as in the runtime: reading ahead would hide the changes that the loop's body makes.
    for (let next; (next = (await session.step("next", [iterator], name).promise) as unknown[]).length > 0;)
      yield next[0];
  } finally {
    await session.release([iteration]);
  }
}

function symbolMember(target: Target, key: symbol, proxy: object): unknown {
  const { result, isPending } = target;
  const refuse = (message: string) => (): never => {
    throw new TypeError(message);
  };
  switch (key) {
    case RESULT:
      return result;
    case Symbol.asyncIterator:
      return () => elementsOf(proxy, result);
    case Symbol.iterator:
      return refuse(`${label(target)} is in another process: iterate over it with "for await"`);
    case Symbol.dispose:
      return () => void result.session.release([result], false);
    case Symbol.asyncDispose:
      return () => result.session.release([result]);
    case Symbol.toPrimitive:
      return isPending ? refuse(`${label(target)} has no value yet: await it`) : () => label(target);
    case Symbol.toStringTag:
      return result.name;
    default:
      return undefined;
  }
}

/** The methods that the proxy has of its own, on any object. */
function ownMethod(result: Result, key: string, proxy: object): AnyFunction | undefined {
  const { session } = result;
  switch (key) {
    case "$set":
      return function $set(name: string, ...args: unknown[]) {
        return session.step("set", [proxy, name, ...args], name).placeAt($set).promise;
      };
    case "on":
    case "once":
    case "off":
      return session.subscriptions[key].bind(session.subscriptions, proxy);
    default:
      return undefined;
  }
}

function get(target: Target, key: string | symbol, proxy: object): unknown {
  const { result, isPending } = target;
  if (typeof key === "symbol") return symbolMember(target, key, proxy);
  if (key === "toJSON") return () => label(target);
  if (key === "constructor") return Object;
  if (key === "then" || key === "catch" || key === "finally") {
    if (!isPending) return undefined;
    // `await` calls `then` a microtask after it reads it, which may be after the batch has gone.
    const { promise } = result.placeAt(get);
    return promise[key].bind(promise);
  }
  result.mayContinue = true;
  return ownMethod(result, key, proxy) ?? pending(result.session.read(proxy, key));
}

function apply({ result, isPending }: Target, self: unknown, args: unknown[]): unknown {
  const { session, name } = result;
  const callee = isPending ? pending(result) : result.value;
  // `assert.rejects` and `expect(…).rejects` take a pending result for a function, and call it to get a promise.
  if (isPending && self === undefined && args.length === 0) return session.step("force", [callee], name).promise;
  return pending(session.step("call", [callee, ...args], name).placeAt(apply));
}

const TRAPS: ProxyHandler<Target & AnyFunction> = {
  get,
  apply,
  set(_, key) {
    throw new TypeError(`An assignment cannot be awaited. Use await object.$set("${String(key)}", value)`);
  },
  has(target, key) {
    if (typeof key === "symbol") return false;
    throw new TypeError(`"in" cannot ask ${label(target)}, which is in another process`);
  },
  ownKeys: () => [],
};
