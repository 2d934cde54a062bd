# Colthrop: four barriers, worked from a signal box. A second centre can put its signals to Danger.
# Every key is described in docs/site-files.md.
format: 1
name: colthrop
title: Colthrop
kind: signalled

# What the Order demands, with its paragraph numbers. The monitor judges every run against this part.
order:
  title: The Network Rail Colthrop Level Crossing Order 2022
  amber: { about: 3s, paragraph: 34(a) }
  redBeforeDescent: { min: 4s, max: 6s, paragraph: 34(c) }
  descent: { min: 6s, max: 10s, paragraph: 34(c) }
  redsOut: { when: about-45, paragraph: 38 }
  powerIndicator: { shows: mains-available, paragraph: 32(a) }
  redsIndicator: { needs: each-side, paragraph: 32(d) }
  overrun: { sounders: false, lowering: barred, paragraph: 37 }
  paragraphs:
    amber-at-once: 34(a)
    reds-follow-amber: 34(b)
    left-before-right: 34(d)
    right-follows-left: 34(d)
    descent-time: 34(c), 34(d)
    sounders: 34(a), 34(e)
    barrier-lamps: 30
    kept-raised: 30
    local-control: 24
    remote-danger: 31
    floodlight: 25
    release-when-down: 26, 36
    release-after-clear: 36
    wind: 26
    raise-locked: 26, 27, 41
    auto-raise: 36
    rise-together: 36
    reds-until-rising: 38
    failure-to-rise: 39
    slow-raise: 40
    indicator-raised: 32(b)
    indicator-lowered: 32(c)
    alarm-dislocation: 33(a)
    alarm-mains: 33(b)
    alarm-reds: 33(c)

equipment:
  barriers: [north-left, north-right, south-left, south-right]
  roadSignals: [north-left, north-right, south-left, south-right, south-extra] # the fifth is at the south-western corner (paragraph 10)
  lines: [up, down]
  buttons: [lower, raise, clear] # there is no 'stop' (paragraph 23)
  switches: [local, auto-raise, remote-danger]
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
  south-left: [barrier.south-left, road.south-left, sounder.south, road.south-extra]
  south-right: [barrier.south-right, road.south-right]

# The railway, for the simulator. These figures are ours, not a survey.
world:
  approach: 2000m
  overrun: 200m # from the signal to the crossing
  braking: 0.7 # metres a second, each second
  barrierTravel: 8s
