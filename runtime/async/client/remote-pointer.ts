import { remoteObjects } from "../../basics/describe-value.ts";
import type { Session } from "./session.ts";

/** An address in a helper. It is no `Pointer` of the runtime's, which would follow it in the app's own memory. */
export class RemotePointer {
  readonly #session: Session;
  readonly #address: bigint;

  constructor(session: Session, address: bigint) {
    this.#session = session;
    this.#address = address;
    remoteObjects.add(this);
  }

  addressFor(session: Session): bigint {
    if (session === this.#session) return this.#address;
    throw new TypeError("This Pointer belongs to another apartment");
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `[remote Pointer 0x${this.#address.toString(16)}]`;
  }
}
