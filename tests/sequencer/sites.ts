import { siteData } from "../../host-sim/site/site-data.js";
import { SITES, siteNamed } from "../support.js";

/** What each shipped site holds in flash. Mutation testing works this out once: see vitest.mutation.config.js. */
export const SITE_DATA = Object.fromEntries(SITES.map((name) => [name, siteData(siteNamed(name))]));
