// CMake names an object after its source's path from the folder of the target, with `__` for `..`.
import { relative } from "node:path";

/** Gives the path from the target's folder, or undefined if the object is not the target's own. */
export function sourceOfObject(object: string, target: string): string | undefined {
  const [, path] = object.split(`CMakeFiles/${target}.dir/`);
  return path?.replace(/\.(o|obj)$/, "").replace(/(?<=^|\/)__(?=\/)/g, "..");
}

/** Gives the end of the object's path, up to the `o` that starts its extension. */
export function objectOfSource(source: string, targetFolder: string): string {
  return `${relative(targetFolder, source).replace(/(?<=^|\/)\.\.(?=\/)/g, "__")}.o`;
}
