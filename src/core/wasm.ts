// Starts the WebAssembly modules that the build makes of `assembly/NAME.wasm.ts`.
import { readFileSync } from 'node:fs';
import { packageFile } from '../package.js';

/** An exported constant, such as an address in the module's memory. */
export interface Constant {
  readonly value: number;
}

const compiled = new Map<string, WebAssembly.Module>();

export function instantiate<Exports>(
  name: string,
  imports: WebAssembly.Imports = {},
): Exports & { memory: WebAssembly.Memory } {
  const module = compiled.get(name) ?? new WebAssembly.Module(readFileSync(packageFile(`dist/${name}.wasm`)));
  compiled.set(name, module);
  return new WebAssembly.Instance(module, imports).exports as Exports & { memory: WebAssembly.Memory };
}
