# Four barriers with obstacle detection (MCB-OD): two detectors take the place of the signaller's 'crossing clear'.
# No Order governs it, so every figure here is an example. Every key is described in docs/site-files.md.
format: 1
name: obstacle-detection
title: Obstacle detection
kind: signalled

# The usual limits of an Order, under numbers of our own. The monitor judges every run against this part.
order:
  title: Example limits for full barriers with obstacle detection
  amber: { about: 3s, paragraph: 4 }
  redBeforeDescent: { min: 4s, max: 6s, paragraph: 4 }
  descent: { min: 6s, max: 10s, paragraph: 4 }
  redsOut: { when: before-raised, paragraph: 7 }
  overrun: { sounders: false, lowering: by-hand, paragraph: 8 }
  paragraphs:
    auto-lower: 4
    left-before-right: 4
    way-out: 5
    release-when-down: 6
    release-unobstructed: 6
    raise-locked: 7
    auto-raise: 7
    local-control: 9

equipment:
  barriers: [north-left, north-right, south-left, south-right]
  roadSignals: [north-left, north-right, south-left, south-right]
  lines: [up, down]
  obstacleDetectors: 2 # they must agree, since one that goes blind is found only by the next train
  buttons: [lower, raise]
  switches: [local, auto-lower]
  alarms: [dislocation, mains, reds, slow-raise]
  crossChecks: true # permits, second switches and position links: see docs/wiring.md
  secondChannel: true # a node named checker, with its own wires and relays: see docs/second-channel.md
  echoes: true # each closure tests the outputs that nothing else proves

settings:
  autoRaise: true
  scan: 2s # with all four barriers down, the scan must stay clear for this long
  obstructed: 30s # the signaller is alarmed after this long

nodes:
  control: [panel, local, line.up, line.down, detector.first, detector.second, mains, floodlight]
  north-left: [barrier.north-left, road.north-left, sounder.north]
  north-right: [barrier.north-right, road.north-right]
  south-left: [barrier.south-left, road.south-left, sounder.south]
  south-right: [barrier.south-right, road.south-right]

world:
  approach: 2000m
  overrun: 200m # from the signal to the crossing
  barrierTravel: 8s
