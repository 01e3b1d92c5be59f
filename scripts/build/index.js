import { execFileSync } from "node:child_process";
import { readdirSync, rmSync, utimesSync } from "node:fs";
import { basename, join } from "node:path";
import { root } from "../bed/paths.js";
import { isStale } from "../bed/tools.js";
import { precompiledTemplates } from "../build-templates.js";
import { bundle, importSource, oneChunkFor, write, writeCommonJs } from "./bundles.js";
import { noticesFor } from "./notices.js";

/** @typedef {import("esbuild").Metafile} Metafile */

const RUNTIME_ENTRIES = {
  index: "runtime/index.ts",
  v1: "runtime/codegen/v1.ts",
  testing: "runtime/testing/index.ts",
  async: "runtime/async/index.ts",
};

/** All of dist/ is CommonJS but for its `.mjs` files. This file says so, and is written last. */
const MARKER = join(root, "dist/package.json");

/** Builds dist/, unless it is newer than all that it is made from. */
export async function buildPackage() {
  if (!isStale(MARKER, inputs())) return;
  const started = new Date();
  rmSync(join(root, "dist"), { recursive: true, force: true });
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"], {
    cwd: root,
    stdio: "inherit",
  });
  await buildGenerator();
  await buildCommand();
  await buildRuntime();
  write(MARKER, `{ "type": "commonjs", "sideEffects": false }\n`);
  utimesSync(MARKER, started, started);
}

/** Folders count too: removing a file changes nothing else. */
function inputs() {
  const trees = ["generator", "runtime", "templates", "refinements", "scripts/build"].flatMap((folder) =>
    ["", ...readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })].map((name) => join(folder, name)),
  );
  const files = ["scripts/build-templates.js", "package-lock.json", "tsconfig.json", "tsconfig.build.json"];
  return [...trees, ...files].map((path) => join(root, path));
}

async function buildGenerator() {
  const metafile = await writeCommonJs({
    entryPoints: {
      "generator/main": "generator/cli/main.ts",
      "generator/index": "generator/index.ts",
      // Few runs load these. Each file is named for the package that makes it large.
      "generator/yargs": "generator/cli/help.ts",
      "generator/tinyglobby": "generator/build/used-by.ts",
      "generator/jsonc-parser": "generator/config/file.ts",
    },
    outdir: "dist",
    chunkNames: "generator/[name]-[hash]",
    ...oneChunkFor("generator/build/index.ts"),
    // jsonc-parser's main file is UMD, whose imports a bundler cannot follow.
    mainFields: ["module", "main"],
    external: ["koffi", "prettier", "ts-morph"],
    plugins: [precompiledTemplates(root)],
  });
  writeImportEntries(metafile, ["generator/index.ts"]);
  write("dist/THIRD-PARTY-NOTICES.txt", noticesFor(root, Object.keys(metafile.inputs)));
  const { configSchema } = await importSource("generator/config/schema.ts");
  const { refinementsSchema } = await importSource("generator/refine/schema.ts");
  for (const [name, schema] of Object.entries({ config: configSchema(), refinements: refinementsSchema() })) {
    write(`dist/${name}.schema.json`, `${JSON.stringify(schema, null, 2)}\n`);
  }
}

/** The command has a bundle of its own, so that it turns Node's compile cache on before any other file is loaded. */
async function buildCommand() {
  /** @type {import("esbuild").Plugin} */
  const mainApart = {
    name: "main-apart",
    setup: (bundler) =>
      bundler.onResolve({ filter: /\/main\.ts$/ }, () => ({ path: "./generator/main.js", external: true })),
  };
  await writeCommonJs({ entryPoints: { cli: "generator/cli/bin.ts" }, outdir: "dist", plugins: [mainApart] });
}

/** Node and Jest get CommonJS. Bundlers get ES modules, from which they can drop what an app does not use. */
async function buildRuntime() {
  /** @type {import("esbuild").BuildOptions} */
  const options = {
    chunkNames: "runtime-[hash]",
    ...oneChunkFor("runtime/objects/types.ts"),
    plugins: [await helperAsText()],
  };
  const metafile = await writeCommonJs({ ...options, entryPoints: RUNTIME_ENTRIES, outdir: "dist/runtime" });
  writeImportEntries(metafile, Object.values(RUNTIME_ENTRIES));

  const { outputFiles } = await bundle({
    ...options,
    // As an entry point, the serving layer gets a file of its own, which a bundler can leave out whole.
    entryPoints: { ...RUNTIME_ENTRIES, serving: "runtime/serving/index.ts" },
    outdir: "dist/for-bundlers",
    outExtension: { ".js": ".mjs" },
  });
  for (const { path, text } of outputFiles) write(path, text);
}

/**
 * `comgen/async` carries its helper program as a string, so that a bundled app has no file to find.
 * @returns {Promise<import("esbuild").Plugin>}
 */
async function helperAsText() {
  const { outputFiles } = await bundle({
    entryPoints: ["runtime/async/helper/main.ts"],
    splitting: false,
    format: "cjs",
    banner: { js: `"use strict";` },
  });
  const filter = /[\\/]runtime[\\/]async[\\/]helper[\\/]source\.ts$/;
  return {
    name: "helper-as-text",
    setup: (bundler) => bundler.onLoad({ filter }, () => ({ contents: outputFiles[0]?.text ?? "", loader: "text" })),
  };
}

/**
 * Writes what `import` gets for each entry point: files that pass on the code and the types that `require` gets. So a
 * process has one state, and a program one set of branded types.
 * @param {Metafile} metafile
 * @param {string[]} sources
 */
function writeImportEntries({ outputs }, sources) {
  for (const [path, { entryPoint = "", exports }] of Object.entries(outputs)) {
    if (!sources.includes(entryPoint)) continue;
    write(path.replace(/js$/, "mjs"), `export { ${exports.join(", ")} } from "./${basename(path)}";\n`);
    const types = join("dist/types", entryPoint.replace(/ts$/, "d.mts"));
    write(types, `export * from "./${basename(entryPoint, ".ts")}.js";\n`);
  }
}
