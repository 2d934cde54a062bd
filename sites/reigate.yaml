# Reigate: four barriers, worked from a signal box that overlooks the crossing.
# Every key is described in docs/site-files.md.
format: 1
name: reigate
title: Reigate
kind: signalled

# What the Order demands, with its paragraph numbers. The monitor judges every run against this part.
order:
  title: The Railtrack Reigate Level Crossing Order 1995
  amber: { about: 3s, paragraph: 27(a) }
  redBeforeDescent: { min: 4s, max: 6s, paragraph: 27(c) }
  descent: { min: 6s, max: 10s, paragraph: 27(c) }
  redsOut: { when: before-45, paragraph: 29 }
  powerIndicator: { shows: mains-available, paragraph: 26(a) }
  redsIndicator: { needs: each-side, paragraph: 26(d) }
  night: { from: 23:30, to: 07:00, paragraph: 11 }
  # The Order says nothing of a signal passed at Danger, so there is no overrun key and no response.
  paragraphs:
    amber-at-once: 27(a)
    reds-follow-amber: 27(b)
    left-before-right: 27(d)
    right-follows-left: 27(d)
    descent-time: 27(c), 27(d)
    sounders: 27(a), 27(e)
    barrier-lamps: 24
    kept-raised: 24
    stop: 17
    local-control: 18
    floodlight: 19
    release-when-down: 21, 28
    raise-locked: 21
    rise-together: 28
    reds-until-rising: 29
    failure-to-rise: 30
    indicator-raised: 26(b)
    indicator-lowered: 26(c)

equipment:
  barriers: [north-left, north-right, south-left, south-right]
  roadSignals: [north-left, north-right, south-left, south-right]
  lines: [up, down]
  buttons: [lower, raise, stop] # there is no 'crossing clear' (paragraphs 16 and 28)
  switches: [local]
  crossChecks: true # permits, second switches and position links: see docs/wiring.md
  secondChannel: true # a node named checker, with its own wires and relays: see docs/second-channel.md
  echoes: true # each closure tests the outputs that nothing else proves

# What we chose. None of these figures is law, but each must lie within the Order's limits.
settings:
  amber: 3s
  redBeforeDescent: 5s
  redsOutAngle: 30 # so that no barrier has reached 45 degrees when the lowest passes its cam
  approachLock: 120s # long enough for a train to stop
  wind: 500ms # a barrier may be off its down contact for less than this
  slowRaise: 15s
  flashesPerMinute: 75

# What is wired to each ESP32. The control node runs the sequencer.
nodes:
  control: [panel, local, line.up, line.down, mains, floodlight]
  north-left: [barrier.north-left, road.north-left, sounder.north]
  north-right: [barrier.north-right, road.north-right]
  south-left: [barrier.south-left, road.south-left, sounder.south]
  south-right: [barrier.south-right, road.south-right]

# The railway, for the simulator. These figures are ours, not a survey.
world:
  approach: 2000m
  overrun: 200m # from the signal to the crossing
  braking: 0.7 # metres a second, each second
  barrierTravel: 8s
