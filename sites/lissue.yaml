# Lissue: automatic half barriers (AHB) over two tracks, monitored from a signal box.
# Every key is described in docs/site-files.md.
format: 1
name: lissue
title: Lissue
kind: half-barriers

# What the Order demands, with the paragraph numbers of its Schedule 2. The monitor judges every run against this part.
order:
  title: Level Crossing (Lissue) Order (Northern Ireland) 2010
  amber: { about: 3s, paragraph: 9(a) }
  redBeforeDescent: { min: 4s, max: 6s, paragraph: 9(c) }
  descent: { min: 6s, max: 10s, paragraph: 9(c) }
  warning: { min: 27s, paragraph: 9(d) }
  rise: { min: 4s, max: 10s, paragraph: "9(e), 10" }
  redsOut: { when: from-45, paragraph: 9(e) }
  anotherTrain: { min: 10s, fasterWarble: true, paragraph: 10 }
  bothDownFirst: { paragraph: 12 }
  powerIndicator: { shows: mains-available, paragraph: 7 }
  notRaised: { about: 3m, paragraph: 7 }
  paragraphs:
    kept-raised: 4
    barrier-lamps: 5
    indicator-raised: 7
    alarm-mains: 7 # the paragraph runs two conditions together, and we sound the alarm for either
    local-working: 8
    strike-in: 8, 9(a)
    reds-follow-amber: 9(b)
    auto-raise: 9(e), 10
    rise-together: 9(e)
    reds-until-rising: 9(e)
    sounders-until-rising: 9(e)
    dark-signal: 11
    fault-closes-road: 12
    failure-to-rise: 13
    standby-power: 1.22 # of Schedule 1

equipment:
  barriers: [north-left, south-left]
  roadSignals: [north-left, north-right, south-left, south-right]
  tracks: 2
  treadles: [up, down] # ours: one at each strike-in, which covers a section that has failed
  buttons: [lower, raise] # at the local control unit
  switches: [local]
  alarms: [mains]
  crossChecks: true # second switches and position links: see docs/wiring.md
  secondChannel: true # a node named checker, with its own wires and relays: see docs/second-channel.md
  echoes: true # each closure tests the outputs that nothing else proves

# What we chose. None of these figures is law, but each must lie within the Order's limits.
settings:
  amber: 3s
  redBeforeDescent: 4.3s # a barrier starts to fall about 0.7 s after it is let go
  redsOutAngle: 45 # of the lower barrier
  notRaised: 3m
  # night: { from: 23:30, to: 07:00 } # quieter sounders, whose hours this Order leaves to the operator

# What is wired to each ESP32. Each side has a road signal on another node, which shows red if a barrier's supply fails.
nodes:
  control: [panel, local, line.up, line.down, road.north-right, road.south-right, mains, floodlight]
  north-left: [barrier.north-left, road.north-left, sounder.north]
  south-left: [barrier.south-left, road.south-left, sounder.south]

# The railway. The Order gives no layout or speed: these figures are ours, not a survey.
world:
  lineSpeed: 90mph
  outer: 450m # before the strike-in
  approach: 1130m # from the strike-in to the crossing
  crossing: 10m
  exit: 200m
  barrierTravel: 7.5s
