import { siteData } from "../../host-sim/site/site-data.js";
import { oneChannel, SITES } from "../support.js";

/** What each shipped site holds in flash, with one channel. Mutation testing works this out once: see vitest.mutation.config.js. */
export const SITE_DATA = Object.fromEntries(SITES.map((name) => [name, siteData(oneChannel(name))]));
