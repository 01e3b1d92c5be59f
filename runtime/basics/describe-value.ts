const MAX_QUOTED = 40;

/** The proxies of `comgen/async`, which the synchronous runtime must not take for plain functions. */
export const remoteObjects: WeakSet<object> = new WeakSet();

/** Such as `Date`. Unlike `instanceof`, it knows the objects of every vm context. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** A short account of any value, for an error message. It runs none of the value's own code. */
export function describeValue(value: unknown): string {
  if (remoteObjects.has(value as object)) {
    return "an object of comgen/async, which lives in another process: only its apartment can use it";
  }
  switch (typeof value) {
    case "string":
      return `the string ${JSON.stringify(value.length > MAX_QUOTED ? `${value.slice(0, MAX_QUOTED)}…` : value)}`;
    case "bigint":
      return `${value}n`;
    case "function":
      // A wrapper that can be called is still an object to its user.
      return tagOf(value).endsWith("Function") ? "a function" : `an object of type ${tagOf(value)}`;
    case "symbol":
      return "a symbol";
    case "object": {
      if (value === null) return "null";
      const tag = tagOf(value);
      return tag === "Object" ? "an object" : `an object of type ${tag}`;
    }
    default:
      return String(value);
  }
}
