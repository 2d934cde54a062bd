# Cullybackey North: four barriers on a single line that is signalled both ways, watched by CCTV from Coleraine.
# Every key is described in docs/site-files.md.
format: 1
name: cullybackey-north
title: Cullybackey North
kind: signalled

# What the Order demands. Paragraphs are those of its Schedule 2, and 1.24 is paragraph 24 of Schedule 1.
order:
  title: The Level Crossing (Cullybackey North) Order (Northern Ireland) 2023
  amber: { about: 3s, paragraph: 11(a) }
  redBeforeDescent: { min: 4s, max: 6s, paragraph: 11(c) }
  descent: { min: 6s, max: 10s, paragraph: 11(c) }
  redsOut: { when: before-45, paragraph: 14 }
  powerIndicator: { shows: mains-available, paragraph: 9(a) }
  redsIndicator: { needs: each-side, paragraph: 9(d) }
  redsAlarm: { when: one-side, paragraph: 10(c) }
  overrun: { sounders: true, lowering: barred, paragraph: 13 }
  darkSignal: { paragraph: 15 } # a signal with both reds dead keeps the barriers up
  riseHalts: { min: 10s, max: 12s, paragraph: 16 }
  failureStays: { paragraph: 17 }
  slowLowering: { paragraph: 18 }
  paragraphs:
    amber-at-once: 11(a)
    auto-lower: 11
    reds-follow-amber: 11(b)
    left-before-right: 11(e)
    right-follows-left: 11(e)
    sounders: 11(a), 11(f)
    barrier-lamps: 5, 11(d)
    kept-raised: 4
    stop: 1.21(d)
    local-control: 1.22
    floodlight: 1.23, 6
    cctv-picture: 8
    release-when-down: 1.24, 12
    release-after-clear: 1.21(c), 12
    raise-locked: 12
    auto-raise: 12
    rise-together: 12
    reds-until-rising: 14
    slow-raise: 16, 18
    indicator-raised: 9(b)
    indicator-lowered: 9(c)
    alarm-dislocation: 10(a)
    alarm-mains: 10(b)

equipment:
  barriers: [north-left, north-right, south-left, south-right]
  roadSignals: [north-left, north-right, south-left, south-right]
  lines: [up, down]
  tracks: 1 # up and down are the two ways over it. The Order gives no track layout, so this is ours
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
  redsOutAngle: 30 # of the lowest barrier, so that none has reached 45 degrees
  approachLock: 120s # long enough for a train to stop
  slowRaise: 11s
  autoRaise: true
  # night: { from: 23:30, to: 07:00 } # quieter sounders, whose hours this Order leaves to the operator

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
  overrun: 200m # from each signal to the crossing
  braking: 0.7 # metres a second, each second
  barrierTravel: 8s
