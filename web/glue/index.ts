// Everything that the Rust page imports. web/page/src/glue.rs declares the same.
export { scrollAcross, watchWidth } from "./browser";
export { Editor } from "./editor";
export { Engine } from "./engine";
export { Gantt } from "./gantt";
export { glideTokens } from "./glide";
export { Overview } from "./graph/overview";
export { Viewport } from "./graph/viewport";
export { routeLinks } from "./links";
export { showMarkdown } from "./markdown";
export { workOffline } from "./offline";
export { catalog, contentFolder } from "./content";
