# The default board. wigwag has it built in, and this copy is a start for a profile of your own.
# docs/boards.md describes the keys.
format: 1
name: reference
title: wigwag's reference node
source: docs/hardware.md

i2c: { data: gpio21, clock: gpio22, chip: mcp23017, addresses: [0x20, 0x21, 0x22, 0x23, 0x24, 0x25, 0x26, 0x27] }
bus: { kind: either, transmit: gpio19, receive: gpio18 }
maintenanceKey: gpio23
heartbeat: gpio4
relayProving: gpio27
has: [clock, flasher, lamp-proving, position-links]

terminals:
  - { use: either, pins: [x0, x1, x2, x3, x4, x5, x6, x7] }
