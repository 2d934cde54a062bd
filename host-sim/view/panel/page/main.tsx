import "./no-eval.js";
import { render } from "preact";
import { Shelf, type Start } from "../shelf.js";
import { App } from "./app.js";
import { RigApp } from "./rig.js";

const shipped = import.meta.glob<string>(
  ["../../../../sites/**/*.{yaml,scenario}", "../../../../boards/*.yaml", "!**/clauses/*"],
  {
    query: "?raw",
    import: "default",
    eager: true,
  },
);
const shelf = new Shelf(
  Object.entries(shipped).map(([path, text]) => ({ file: path.replace("../../../../sites/", ""), text })),
);

// `wigwag panel` says here what to open. On a static host the file is empty, and the page does without it if need be.
const start: Start = await fetch("start.json")
  .then((response) => response.json())
  .catch(() => ({}));

const Page = start.rig ? RigApp : App;
render(<Page shelf={shelf} start={start} />, document.getElementById("app") as HTMLElement);
