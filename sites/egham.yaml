# Egham: four barriers, watched by CCTV from a signalling centre. It lowers and rises by itself.
# Every key is described in docs/site-files.md.
format: 1
name: egham
title: Egham
kind: signalled

# What the Order demands, with its paragraph numbers. The monitor judges every run against this part.
order:
  title: The Network Rail Egham Level Crossing Order 2023
  amber: { about: 3s, paragraph: 48(a) }
  redBeforeDescent: { min: 4s, max: 6s, paragraph: 48(c) }
  descent: { min: 6s, max: 10s, paragraph: 48(c) }
  redsOut: { when: before-raised, paragraph: 49 }
  powerIndicator: { shows: mains-failed, paragraph: 43(a) }
  redsIndicator: { needs: each-side, paragraph: 43(d) }
  overrun: { sounders: false, lowering: by-hand, paragraph: 47 } # only automatic lowering is barred
  paragraphs:
    amber-at-once: 48(a)
    reds-follow-amber: 48(b)
    left-before-right: 48(c)
    right-follows-left: 48(c)
    sounders: 48(a), 48(d)
    pedestrian-lights: 48(b), 49, 50
    barrier-lamps: 3
    kept-raised: 3
    stop: 18
    local-control: 20
    floodlight: 14, 15
    cctv-picture: 42
    auto-lower: 45(a)
    release-when-down: 22, 41, 45(c)
    release-after-clear: 21, 41, 45(c)
    wind: 22
    raise-locked: 22, 23
    auto-raise: 46
    rise-together: 46
    failure-to-rise: 50
    slow-raise: 51
    indicator-raised: 43(b)
    indicator-lowered: 43(c)
    alarm-dislocation: 44(a)
    alarm-mains: 44(b)
    alarm-reds: 44(c)
  ifProvided: [pedestrian-lights]

equipment:
  barriers: [north-left, north-right, south-left, south-right]
  roadSignals: [north-left, north-right, south-left, south-right, south-extra] # the fifth faces Rusham Park Avenue (paragraph 27)
  pedestrianLights: false # to provide them, also put pedestrian.north and pedestrian.south on nodes
  lines: [up, down]
  buttons: [lower, raise, clear, stop]
  switches: [local, auto-lower]
  cctv: true
  alarms: [dislocation, mains, reds, slow-raise]
  crossChecks: true # permits, second switches and position links: see docs/wiring.md
  secondChannel: true # a node named checker, with its own wires and relays: see docs/second-channel.md
  echoes: true # each closure tests the outputs that nothing else proves

# What we chose. None of these figures is law, but each must lie within the Order's limits.
settings:
  amber: 3s
  redBeforeDescent: 5s
  redsOutAngle: 45 # of the lowest barrier
  approachLock: 120s # long enough for a train to stop
  wind: 500ms # a barrier may be off its down contact for less than this
  slowRaise: 15s
  flashesPerMinute: 75
  autoRaise: true
  # night: { from: 23:30, to: 07:00 } # quieter sounders, which this Order leaves to the operator

# What is wired to each ESP32. The control node runs the sequencer.
nodes:
  control: [panel, local, line.up, line.down, mains, floodlight]
  north-left: [barrier.north-left, road.north-left, sounder.north]
  north-right: [barrier.north-right, road.north-right]
  south-left: [barrier.south-left, road.south-left, sounder.south]
  south-right: [barrier.south-right, road.south-right, road.south-extra]

# The railway, for the simulator. These figures are ours, not a survey.
world:
  approach: 2000m
  overrun: 200m # from the signal to the crossing
  braking: 0.7 # metres a second, each second
  barrierTravel: 8s
