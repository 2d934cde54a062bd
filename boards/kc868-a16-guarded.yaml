# A KC868-A16 with wigwag's main and lamp boards beside it, as docs/hardware.md sets out. This has never been tried.
# It is assumed that HT1 can drive the heartbeat's 9 mA, and that the outputs have no supply but the one that WORKED feeds.
format: 1
name: kc868-a16-guarded
title: guarded KinCony KC868-A16
source: https://github.com/esphome/esphome-devices, src/docs/devices/KinCony-KC868-A16/index.md

i2c: { data: gpio4, clock: gpio5, chip: pcf8574, addresses: [0x22, 0x21, 0x24, 0x25] }
bus: { kind: two-wire, transmit: gpio13, receive: gpio16 } # the source lists no direction pin
maintenanceKey: gpio14 # our choice, of the three spare terminals
heartbeat: gpio32
relayProving: gpio33
has: [flasher, lamp-proving]
labels: { gpio14: HT3, gpio32: HT1, gpio33: HT2 }

terminals:
  - use: input
    active: low
    pins: [x0, x1]
    labels: [X01, X02, X03, X04, X05, X06, X07, X08, X09, X10, X11, X12, X13, X14, X15, X16]
  - use: output
    active: low
    pins: [x2, x3]
    labels: [Y01, Y02, Y03, Y04, Y05, Y06, Y07, Y08, Y09, Y10, Y11, Y12, Y13, Y14, Y15, Y16]
