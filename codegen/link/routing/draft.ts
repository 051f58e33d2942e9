// What the parts of a routing read, and what they add to.
import type { Resolved } from "../resolve/resolve.ts";
import type { Dispatch } from "./dispatch.ts";
import type { Editor } from "./editor.ts";

export interface Draft {
  readonly resolved: Resolved;
  readonly editor: Editor;
  readonly dispatch: Dispatch;
}
