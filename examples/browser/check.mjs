// Runs the built module in Node, where a use of threads, the clock or files would trap.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const module = new WebAssembly.Module(readFileSync(process.argv[2]));
assert.deepEqual(WebAssembly.Module.imports(module), []);

function validate(fixture) {
  const bytes = readFileSync(new URL(`../../tests/fixtures/${fixture}`, import.meta.url));
  const { exports } = new WebAssembly.Instance(module);
  const buffer = (length) => {
    const address = exports.ifc_buffer(length);
    return Buffer.from(exports.memory.buffer, address, length);
  };
  buffer(bytes.length).set(bytes);
  return JSON.parse(buffer(exports.ifc_validate()).toString());
}

assert.deepEqual(validate("plant.ifc").findings, []);
assert(validate("faulty.ifc").findings.some((finding) => finding.subject === "IfcRoot.GlobalId"));
console.log("the module validates");
