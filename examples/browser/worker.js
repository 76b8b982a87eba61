// Runs the module away from the page, which stays responsive during a large file.

const compiled = fetch("browser_example.wasm").then(async (response) => {
  if (!response.ok) throw new Error("browser_example.wasm is missing: build it as README.md says");
  return WebAssembly.compile(await response.arrayBuffer());
});

async function validate(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  // A module's memory never shrinks, so each file gets a new instance.
  const { exports } = await WebAssembly.instantiate(await compiled);
  const buffer = (length) => {
    // The address is unsigned, and the call may replace `memory.buffer`.
    const address = exports.ifc_buffer(length) >>> 0;
    return new Uint8Array(exports.memory.buffer, address, length);
  };
  const start = performance.now();
  buffer(bytes.length).set(bytes);
  const length = exports.ifc_validate() >>> 0;
  const answer = JSON.parse(new TextDecoder().decode(buffer(length)));
  return { ...answer, milliseconds: performance.now() - start };
}

onmessage = async ({ data: file }) => {
  try {
    postMessage({ name: file.name, ...(await validate(file)) });
  } catch (error) {
    const hint = error instanceof WebAssembly.RuntimeError ? " (the file may be too large for a page)" : "";
    postMessage({ name: file.name, error: error.message + hint });
  }
};
