// What the circuit in hardware/ does. A test holds each figure to the results of `npm run circuit`.

/** From the last edge of the heartbeat to the first red. It is no quicker than the slowest parts, since the reds' 600 ms rests on it. */
export const DROP_OUT_MS = 543;
/** The relay picks up on a falling edge, once there have been at least this many of either kind. */
export const PICK_UP_EDGES = 4;
/** How long the hardware flasher lights each red, with parts of their nominal values. */
export const FLASH_MS = 400;
/** How long a half barrier's hold feed outlasts its output, and the drop of its node's relay. Each is mid-range. */
export const HOLD_AFTER_OUTPUT_MS = 700;
export const HOLD_AFTER_DROP_MS = 5050;
