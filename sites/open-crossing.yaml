# An open crossing with lights (AOCL), for a miniature or industrial line: no barriers, no track circuits, and one ESP32.
# No Order governs it, so every figure here is an example. Every key is described in docs/site-files.md.
format: 1
name: open-crossing
title: Open crossing
kind: locally-monitored

# The usual limits of an Order, under numbers of our own. The monitor judges every run against this part.
order:
  title: Example limits for an open crossing
  amber: { about: 3s, paragraph: 4 }
  warning: { min: 27s, paragraph: 5 }
  paragraphs:
    strike-in: 4
    reds-follow-amber: 4
    kept-raised: 6
    auto-raise: 6
    white-proved: 7
    driver-red: 7
    local-working: 8
    standby-power: 9

equipment:
  roadSignals: [north-left, north-right, south-left, south-right]
  tracks: 1
  treadlesAlone: true # each way has a treadle at its strike-in, and one beyond the road
  plungers: [up, down] # at each driver's light, for a train that returns, or that a treadle has missed
  buttons: [lower, raise] # at the local control unit
  switches: [local]
  secondChannel: true # a node named checker, with its own wires and relays: see docs/second-channel.md
  echoes: true # each closure tests the outputs that nothing else proves

settings:
  amber: 3s
  trainGap: 10s # wheels that are farther apart than this may be another train
  approachLock: 90s # a train that has not struck out by then is alarmed. After a restart, the lights show for this long
  whiteOut: 10s

# One node, besides the checker.
nodes:
  control:
    - panel
    - local
    - line.up
    - line.down
    - driver.up
    - driver.down
    - mains
    - floodlight
    - road.north-left
    - road.north-right
    - road.south-left
    - road.south-right
    - sounder.north
    - sounder.south

world:
  lineSpeed: 10mph
  approach: 170m # from each strike-in: enough for the warning even if a train starts astride its treadle
  crossing: 6m
  longestTrain: 40m
  strikeOut: 45m # beyond the road: no nearer than the longest train
