/** The app's side of one apartment: it sends steps in batches, and settles their results. */
import { applyChanges, type Borrowed, type Changes, type Lendable } from "../loans.ts";
import { type HostMessage, type Link, type LinkListener, soon } from "../protocol.ts";
import { unpack } from "../values.ts";
import { Handlers } from "./handlers.ts";
import { Lifespan } from "./lifespan.ts";
import { Outbox } from "./outbox.ts";
import { remote } from "./proxies.ts";
import { RemotePointer } from "./remote-pointer.ts";
import { type Failure, Result } from "./result.ts";
import { currentScope, RemoteScope } from "./scope.ts";
import { Subscriptions } from "./subscriptions.ts";

interface Unanswered {
  readonly result: Result;
  readonly isRead: boolean;
  readonly needs: readonly Result[];
  readonly lent: readonly Lendable[];
}

/** Loggers and test runners read names of their own from any object. Such a read must not end the process. */
const HARMLESS_TO_A_READ = ["DISP_E_UNKNOWNNAME", "ERR_COM_RELEASED", "ERR_COM_APARTMENT_ENDED"];

function failureOf(error: unknown, isRead: boolean): Failure {
  const code = String((error as { code?: unknown } | undefined)?.code);
  return { error, matters: !isRead || !HARMLESS_TO_A_READ.includes(code), hasCallSite: false };
}

const collected = new FinalizationRegistry<[Session, number]>(([session, id]) => session.signal("drop", [id]));

export class Session implements LinkListener {
  readonly outbox: Outbox;
  readonly lifespan: Lifespan;
  readonly handlers: Handlers;
  readonly subscriptions: Subscriptions = new Subscriptions(this);
  /** By id, and so the oldest first. */
  readonly unanswered: Map<number, Unanswered> = new Map();
  #lastId = 0;
  #oldestId = 1;

  constructor(connect: (listener: LinkListener) => Link, timeout: number | undefined) {
    const link = connect(this);
    this.outbox = new Outbox(this, link);
    this.lifespan = new Lifespan(this, link, timeout);
    this.handlers = new Handlers(this, timeout);
  }

  /** Queues a step. Its arguments are copied now, and whatever is wrong with them, or `check` throws, is its failure. */
  step(operation: string, args: readonly unknown[], name: string, check?: (...args: unknown[]) => unknown): Result {
    const result = new Result(this, ++this.#lastId, name);
    const isRead = (result.mayContinue = operation === "get");
    const needs: Result[] = [];
    let failure: Failure | undefined;
    try {
      check?.(...args);
      const lent = this.outbox.add(operation, args, needs, result);
      this.unanswered.set(result.id, { result, isRead, needs, lent });
      RemoteScope.adopt(result, currentScope());
      return result;
    } catch (error) {
      const cause = needs.find((need) => need.failure)?.failure;
      failure = cause ? inherited(cause, isRead) : failureOf(error, isRead);
    }
    // Not at once, since the rest of the chain has yet to be made.
    result.failure = failure;
    soon(() => result.fail(failure));
    return result;
  }

  read(object: object, name: string): Result {
    return this.step("get", [object, name], name);
  }

  /** Queues a step that has no result. Once the apartment has ended there is no need for it. */
  signal(operation: string, args: readonly unknown[]): void {
    if (this.lifespan.isReachable) this.outbox.add(operation, args, []);
  }

  /** It never fails: an apartment that has ended holds nothing. */
  async release(results: readonly Result[], confirm = true): Promise<void> {
    const held = results.filter((result) => result.isHeld);
    for (const result of held) {
      for (const dependant of result.dependants ?? []) dependant.sourceReleased();
      this.disown(result, "released");
    }
    const ids = held.map(({ id }) => id);
    if (ids.length === 0) return;
    if (confirm) await this.step("release", ids, "release").promise.catch(() => {});
    else this.signal("release", ids);
  }

  disown(result: Result, why: "spent" | "released"): void {
    result.gone = why;
    result.scope?.remove(result);
    if (result.isObject) collected.unregister(result);
  }

  /** The objects in the value go to `scope`. */
  unpack(bytes: Buffer, scope?: RemoteScope, borrowed?: Borrowed): unknown {
    const objectOf = ([kind, id, name]: unknown[]): unknown => {
      if (kind === "pointer") return new RemotePointer(this, id as bigint);
      const result = new Result(this, id as number, name as string);
      result.awaited = true;
      RemoteScope.adopt(result, scope);
      this.#settleAsObject(result, name as string);
      return result.value;
    };
    return unpack(bytes, objectOf, borrowed);
  }

  #settleAsObject(result: Result, name: string): void {
    result.isObject = true;
    if (result.gone !== "spent") result.name = name;
    if (!result.gone) collected.register(result, [this, result.id], result);
    result.settle(result.gone === "spent" ? undefined : remote(result));
  }

  receive(message: HostMessage): void {
    if (this.lifespan.hasEnded) return;
    if (message[0] !== "result") return this.handlers.receive(message);
    const [, id, outcome, bytes, changes] = message;
    const { result, isRead, needs, lent } = this.unanswered.get(id)!;
    while (!this.unanswered.has(this.#oldestId)) this.#oldestId++;
    this.unanswered.delete(id);
    const { scope } = result;
    if (changes) applyChanges(lent, this.unpack(changes, scope) as Changes);
    if (outcome === "failedRead") result.readFailure = failureOf(this.unpack(bytes), isRead);
    if (outcome === "object" || outcome === "failedRead" || outcome === "spent") {
      this.#settleAsObject(result, outcome === "object" ? (this.unpack(bytes) as string) : result.name);
    } else {
      if (!result.gone) this.outbox.forget(id);
      if (outcome === "value") result.settle(this.unpack(bytes, scope));
      else if (outcome === "error") result.fail(failureOf(this.unpack(bytes), isRead));
      else result.fail(inherited(needs.find((need) => need.failure)!.failure!, isRead));
    }
    this.lifespan.answered(id === this.#oldestId);
  }

  ended(cause: string): void {
    this.lifespan.ended(cause);
  }

  /** Fails every step. With `timeoutError`, the chain that the host is stuck in gets that. */
  failAll(timeoutError?: Error): void {
    const steps = [...this.unanswered.values()];
    this.unanswered.clear();
    // The replies for a chain's links come with that for its end.
    const stuck = timeoutError && steps.find(({ result, isRead }) => result.awaited || !(result.used || isRead));
    for (const step of steps) {
      const { result, isRead, needs } = step;
      const cause = needs.find((need) => timeoutError && need.failure?.error === timeoutError)?.failure;
      result.fail(cause ?? failureOf(step === stuck ? timeoutError : this.lifespan.endedError(), isRead));
    }
  }
}

/** The failure of a link is that of the links after it. */
function inherited(cause: Failure, isRead: boolean): Failure {
  return isRead || cause.matters ? cause : { ...cause, matters: true };
}
