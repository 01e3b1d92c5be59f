// Late-bound calls on a server that does not follow its library, with type information and without.
import assert from "node:assert/strict";
import { once } from "node:events";
import { inspect } from "node:util";
import { createObject, late, Nothing, ref, same, variant } from "comgen/runtime";
import { Shelf, ShelfKind, Studio } from "../../../generated-samples/Habits.ts";
import { describe, test } from "../../support/com.ts";
import { habit, studios } from "./studio.ts";

const VT_EMPTY = 0;

for (const described of [true, false]) {
  const veteranOf = (studio) => (described ? late(studio).NewVeteran() : late(studio).NewStranger());

  describe(described ? "with type information" : "with no type information", () => {
    habit("an object and null are assigned", "assigned ".repeat(6).trim(), (studio) => {
      const veteran = veteranOf(studio);
      for (const name of ["Account", "Signer", "Owner"]) {
        veteran[name] = studio;
        assert.ok(same(veteran[name], studio), name);
        // Nothing but type information shows that a put of Null is ignored.
        veteran[name] = name === "Account" && !described ? Nothing : null;
        assert.equal(veteran[name], null, name);
      }
    });

    habit("each method runs once", "Mute Shout Twice Calculate Twice", (studio) => {
      const veteran = veteranOf(studio);
      veteran.Mute(1);
      veteran.Shout();
      assert.deepEqual([veteran.Twice(4), veteran.Calculate(), veteran.$call("Twice", 1)], [8, 3, 2]);
    });

    habit("a method that runs on either flag runs once", "NewDocument NewDocument Save", (studio) => {
      const veteran = veteranOf(studio);
      assert.deepEqual([veteran.NewDocument().Count, veteran.NewDocument()(2), veteran.$call("Save")], [2, "b", 1]);
    });

    habit("a member that fails when it is read bare is called", "FileOpen Picture", (studio) => {
      const veteran = veteranOf(studio);
      assert.deepEqual([veteran.FileOpen("x"), veteran.Picture(16)], ["x", "16"]);
      assert.throws(() => veteran.Picture(), { description: "An argument is missing." });
    });

    habit("a property that fails is an error wherever its value is used", "", (studio) => {
      const veteran = veteranOf(studio);
      for (const use of [
        () => veteran.Broken + 1,
        () => `${veteran.Broken}`,
        () => veteran.Broken.Name,
        () => inspect(veteran.Broken),
        () => JSON.stringify({ value: veteran.Broken }),
        () => studio.TypeOf(veteran.Broken),
        () => veteran.$get("Broken"),
      ]) {
        assert.throws(use, { code: "E_ABORT", description: "It is broken." });
      }
    });

    habit("a member that raises an exception is not repeated", "Stumble", (studio) => {
      assert.throws(() => veteranOf(studio).Stumble(0x80020003 | 0), { code: "DISP_E_MEMBERNOTFOUND" });
    });

    habit("arguments after a collection are for its default member", "", (studio) => {
      const veteran = veteranOf(studio);
      assert.deepEqual([veteran.Children(2), [...veteran.Children]], ["b", ["a", "b", "c"]]);
    });

    habit("a ref keeps its forced type", "Bump Bump", (studio) => {
      const number = ref(variant("i4", 1));
      for (let round = 0; round < 2; round++) veteranOf(studio).Bump(number);
      assert.equal(number.value, 3);
    });
  });
}

habit("reading a described method runs nothing", "", (studio) => {
  const veteran = late(studio).NewVeteran();
  for (const name of ["NewDocument", "Save", "Beep"]) assert.equal(typeof veteran[name], "function");
});

habit("a statement that raises an exception for a place runs where it is known to be one", "Beep Beep", (studio) => {
  late(studio).NewVeteran().Beep();
  const unknown = late(studio).NewStranger();
  assert.throws(() => unknown.Beep(), { description: "A command gives nothing." });
  unknown.$run("Beep");
});

habit("a method that only the object's own catalogue lists runs when it is called", "Terminate", (studio) => {
  const managed = late(studio).NewManaged();
  assert.deepEqual([typeof managed.Terminate, managed.Priority, managed.Terminate()], ["function", 8, 0]);
});

habit("$call sends both flags", "InchesToPoints", (studio) => {
  assert.equal(late(studio).$call("InchesToPoints", 1), 72);
});

habit("undefined is Empty for a required parameter", "", (studio) => {
  assert.equal(late(studio).TypeOf(undefined), VT_EMPTY);
});

habit("a bare ref gets the declared type, each time", "Fill", (studio) => {
  const [made, name, kind, count, array] = [ref(), ref(), ref(), ref(), ref([0, 0, 0])];
  for (let round = 0; round < 2; round++) late(studio).Make(made, name, kind);
  late(studio).GetCount(count);
  late(studio).FillArray(array);
  assert.deepEqual([made.value.Title, name.value, kind.value], ["title", "made", ShelfKind.fromZero]);
  assert.deepEqual([count.value, array.value], [5, [1, 2, 3]]);
});

habit("a reason that comes with a failure reaches its ref", "", (studio) => {
  const [reason, line] = [ref(), ref()];
  assert.throws(() => late(studio).TryLoad(reason, line), { code: "E_FAIL" });
  assert.deepEqual([reason.value, line.value], [7, undefined]);
});

habit("messages name the object's type, or where it came from", "", (studio, { context }) => {
  assert.throws(() => late(studio.Anything).Colour, { message: /^IStudio\.Colour/ });
  assert.throws(() => Shelf.from(studio.Anything), { message: /this IStudio is not of type Shelf/ });
  assert.throws(() => createObject(Studio.clsid, { context }).Colour, { message: /^IStudio\.Colour/ });
  assert.throws(() => late(studio).NewStranger().Colour, { message: /^IStudio\.NewStranger\.Colour/ });
});

test("asking a failed read for its type throws the read's error", () => {
  using studio = late(studios.inproc);
  using veteran = studio.NewStranger();
  assert.throws(() => Shelf.is(veteran.Broken), /It is broken/);
});

test("asking any other proxy for its type runs none of its traps", () => {
  assert.equal(Shelf.is(new Proxy({}, { get: () => assert.fail("a trap ran") })), false);
});

test("a failed read that nothing uses is a warning", async () => {
  using studio = late(studios.inproc);
  using veteran = studio.NewStranger();
  const warned = once(process, "warning");
  assert.equal(typeof veteran.Broken, "function");
  const [warning] = await warned;
  assert.match(`${warning.code} ${warning.message}`, /^COMGEN_FAILED_READ .*Broken.*It is broken/);
});
