# Four inputs and four relays, on the ESP32's own pins: enough for a node with one road signal.
# It is sold under no maker's name. wigwag has not been tried on a real one.
format: 1
name: esp32-relay-x4-modbus
title: ESP32 Relay X4 Modbus v1.3
source: https://devices.esphome.io/devices/esp32_relay_x4_modbus_v13/

bus: { kind: two-wire, transmit: gpio19, receive: gpio18, direction: gpio32 }
maintenanceKey: gpio33 # our choice: the fourth input
labels: { gpio33: Input4 }

terminals:
  - { use: input, active: low, pins: [gpio25, gpio26, gpio27], labels: [Input1, Input2, Input3] }
  - { use: output, active: low, pins: [gpio23, gpio5, gpio4, gpio13], labels: [Relay1, Relay2, Relay3, Relay4] }
