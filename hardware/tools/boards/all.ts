import type { Board } from "./design.js";
import { io } from "./io-board.js";
import { lamp } from "./lamp-board.js";
import { main } from "./main-board.js";

export const BOARDS: Board[] = [main, io, lamp];
