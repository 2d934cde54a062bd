# Sunningdale: four barriers and pedestrian lights, watched by CCTV from a signalling centre.
# Every key is described in docs/site-files.md.
format: 1
name: sunningdale
title: Sunningdale
kind: signalled

# What the Order demands, with its paragraph numbers. The monitor judges every run against this part.
order:
  title: The Network Rail Sunningdale Level Crossing Order 2021
  amber: { about: 5s, paragraph: 30(a) }
  redBeforeDescent: { min: 4s, max: 6s, paragraph: 30(c) }
  descent: { min: 6s, max: 10s, paragraph: 30(c) }
  redsOut: { when: about-45, paragraph: 34 }
  powerIndicator: { shows: standby-in-use, paragraph: 28(a) }
  redsIndicator: { needs: each-side, paragraph: 28(d) }
  overrun: { sounders: true, lowering: barred, paragraph: 33 }
  paragraphs:
    amber-at-once: 30(a)
    reds-follow-amber: 30(b)
    left-before-right: 30(d)
    right-follows-left: 30(d)
    descent-time: 30(c), 30(d)
    sounders: 30(a), 30(e)
    pedestrian-lights: 12
    barrier-lamps: 26
    kept-raised: 26
    stop: 18(d)
    local-control: 19
    floodlight: 20
    cctv-picture: 27
    release-when-down: 21, 32
    release-after-clear: 32
    wind: 21
    raise-locked: 21, 22, 37
    auto-raise: 32
    rise-together: 32
    reds-until-rising: 34
    failure-to-rise: 35
    slow-raise: 36
    indicator-raised: 28(b)
    indicator-lowered: 28(c)
    alarm-dislocation: 29(a)
    alarm-mains: 29(b)
    alarm-reds: 29(c)

equipment:
  barriers: [north-left, north-right, south-left, south-right]
  roadSignals: [north-left, north-right, south-left, south-right]
  pedestrianLights: true
  lines: [up, down]
  buttons: [lower, raise, clear, stop]
  switches: [local, auto-raise]
  cctv: true
  alarms: [dislocation, mains, reds, slow-raise]
  crossChecks: true # permits, second switches and position links: see docs/wiring.md
  secondChannel: true # a node named checker, with its own wires and relays: see docs/second-channel.md
  echoes: true # each closure tests the outputs that nothing else proves

# What we chose. None of these figures is law, but each must lie within the Order's limits.
settings:
  amber: 5s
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
  north-right: [barrier.north-right, road.north-right, pedestrian.north]
  south-left: [barrier.south-left, road.south-left, sounder.south]
  south-right: [barrier.south-right, road.south-right, pedestrian.south]

# The railway, for the simulator. These figures are ours, not a survey.
world:
  approach: 2000m
  overrun: 200m # from the signal to the crossing
  braking: 0.7 # metres a second, each second
  barrierTravel: 8s
