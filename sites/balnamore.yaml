# Balnamore: automatic half barriers (AHB) on a single line, monitored from a signal box.
# Every key is described in docs/site-files.md.
format: 1
name: balnamore
title: Balnamore
kind: half-barriers

# What the Order demands, with the paragraph numbers of its Schedule 2. The monitor judges every run against this part.
order:
  title: Level Crossing (Balnamore) Order (Northern Ireland) 1998
  amber: { about: 3s, paragraph: 9(a) }
  redBeforeDescent: { min: 4s, max: 8s, paragraph: 9(c) }
  descent: { min: 6s, max: 8s, paragraph: 9(c) }
  warning: { min: 27s, paragraph: 9(d) }
  redsOut: { when: before-45, paragraph: 9(e) }
  redsAgain: { after: 7.5s, paragraph: 9(e) }
  bothDownFirst: { paragraph: 12 }
  powerIndicator: { shows: mains-available, paragraph: 7 }
  notRaised: { about: 3m, paragraph: 7 }
  night: { from: 23:30, to: 07:00, paragraph: 1.11 } # of Schedule 1
  paragraphs:
    kept-raised: 4
    barrier-lamps: 5
    indicator-raised: 7
    local-working: 8
    strike-in: 8, 9(a)
    reds-follow-amber: 9(b)
    reds-until-rising: 9(e)
    sounders-until-rising: 9(e)
    auto-raise: 10
    dark-signal: 11
    fault-closes-road: 12
    failure-to-rise: 13
    standby-power: 1.21 # of Schedule 1

equipment:
  barriers: [north-left, south-left]
  roadSignals: [north-left, north-right, south-left, south-right]
  tracks: 1
  treadles: [up, down] # ours: one at each strike-in, which covers a section that has failed
  buttons: [lower, raise] # at the local control unit
  switches: [local]
  alarms: [mains] # ours: this Order asks only for the indicator
  crossChecks: true # second switches and position links: see docs/wiring.md
  secondChannel: true # a node named checker, with its own wires and relays: see docs/second-channel.md
  echoes: true # each closure tests the outputs that nothing else proves

# What we chose. None of these figures is law, but each must lie within the Order's limits.
settings:
  amber: 3s
  redBeforeDescent: 5s # a barrier starts to fall about 0.7 s after it is let go
  redsOutAngle: 30 # so that neither barrier has reached 45 degrees when the lower passes its cam
  slowRaise: 7.5s
  notRaised: 3m
  leaving: 2m # a train that stays longer on the far approach closes the road again

# What is wired to each ESP32. Each side has a road signal on another node, which shows red if a barrier's supply fails.
nodes:
  control: [panel, local, line.up, line.down, track, road.north-right, road.south-right, mains, floodlight]
  north-left: [barrier.north-left, road.north-left, sounder.north]
  south-left: [barrier.south-left, road.south-left, sounder.south]

# The railway. The Order gives no layout or speed: these figures are ours, not a survey.
world:
  lineSpeed: 60mph
  approach: 760m # from each strike-in to the crossing
  crossing: 8m
  barrierTravel: 6.8s
