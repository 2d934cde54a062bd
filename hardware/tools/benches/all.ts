import type { Bench } from "../bench.js";
import { input, lampProving, output, permitChain, relay } from "./channels.js";
import { flasher } from "./flasher.js";
import { heartbeat } from "./heartbeat.js";
import { holdFeed } from "./hold-feed.js";

export const BENCHES: Bench[] = [heartbeat, flasher, input, output, lampProving, relay, permitChain, holdFeed];
