# Dunmere: four barriers on a single line, worked from a keyed control point at each end.
# Every key is described in docs/site-files.md.
format: 1
name: dunmere
title: Dunmere
kind: keyed

# What the Order demands, with its paragraph numbers. The monitor judges every run against this part.
order:
  title: The Bodmin and Wenford Light Railway Order 1996, Schedule 3, Part I
  amber: { about: 3s, paragraph: 29(a) }
  redBeforeDescent: { min: 4s, max: 6s, paragraph: 29(c) }
  descent: { min: 6s, max: 10s, paragraph: 29(c) }
  redsOut: { when: before-45, paragraph: 30 }
  powerIndicator: { shows: mains-available, paragraph: 27(a) }
  redsIndicator: { needs: each-signal, paragraph: 27(d) }
  night: { from: 23:30, to: 07:00, paragraph: 11 }
  handSignal: { from: [west, east], paragraph: 31 }
  paragraphs:
    amber-at-once: 29(a)
    reds-follow-amber: 29(b)
    left-before-right: 29(d)
    right-follows-left: 29(d)
    descent-time: 29(c), 29(d)
    sounders: 29(a), 29(e)
    barrier-lamps: 26
    kept-raised: 26
    stop: 16(d)
    floodlight: 17
    yellow-shows: 28
    yellow-proved: 19
    white-shows: 16(c)
    white-proved: 21
    gate-warning: 9, 26
    irregular-passage: 32
    standby-power: 23
    reds-until-rising: 30
    failure-to-rise: 33
    indicator-raised: 27(b)
    indicator-lowered: 27(c)

equipment:
  barriers: [north-left, north-right, south-left, south-right]
  roadSignals: [north-left, north-right, south-left, south-right]
  buttons: [lower, raise, clear, stop] # at each end
  gates: [west, east] # the swinging barriers across the railway (paragraph 9)
  crossChecks: true # permits, second switches and position links: see docs/wiring.md
  secondChannel: true # a node named checker, with its own wires and relays: see docs/second-channel.md
  echoes: true # each closure tests the outputs that nothing else proves

# What we chose. None of these figures is law, but each must lie within the Order's limits.
settings:
  amber: 3s
  redBeforeDescent: 5s
  redsOutAngle: 30 # so that no barrier has reached 45 degrees when the lowest passes its cam
  immediately: 220ms # a press at the east end crosses the bus twice
  raiseWait: 10s # after the white light goes out, for a driver who may have started
  yellowNeedsMains: true # false lets trains past the outer boards on the standby supply
  whiteNeedsMains: true
  gateOpen: 10m # a swinging barrier left open for longer is reported

# What is wired to each ESP32. The control node runs the sequencer.
nodes:
  control: [point.west, driver.west, gate.west, track, mains, floodlight]
  east: [point.east, driver.east, gate.east]
  north-left: [barrier.north-left, road.north-left, sounder.north]
  north-right: [barrier.north-right, road.north-right]
  south-left: [barrier.south-left, road.south-left, sounder.south]
  south-right: [barrier.south-right, road.south-right]

# The railway, for the simulator. The boards are the Order's (paragraphs 18 and 20); the rest is ours.
world:
  approach: 300m # before the outer board
  crossing: 12m
  exit: 100m
  barrierTravel: 8s
  boards: { west: [205m, 25m], east: [187m, 25m] }
