# Lydney bypass: automatic half barriers on a single line, which each driver sees to be working (ABCL), beside a station.
# Every key is described in docs/site-files.md.
format: 1
name: lydney-bypass
title: Lydney bypass
kind: locally-monitored

# What the Order demands, with its paragraph numbers. The monitor judges every run against this part.
order:
  title: The Lydney and Parkend Light Railway (Extension and Amendment) Order 1994, Schedule 3, Parts II and IV
  amber: { about: 3s, paragraph: 43(a) }
  redBeforeDescent: { min: 4s, max: 6s, paragraph: 43(c) }
  descent: { min: 6s, max: 10s, paragraph: 43(c) }
  warning: { min: 27s, paragraph: 44 }
  redsOut: { when: before-45, paragraph: 45 }
  night: { from: 23:30, to: 07:00, paragraph: 22 }
  paragraphs:
    strike-in: 43(a)
    reds-follow-amber: 43(b)
    pedestrian-lights: 43(b)
    kept-raised: 42
    barrier-lamps: 42
    auto-raise: 44
    reds-until-rising: 45
    sounders-until-rising: 45
    white-proved: 31, 47
    driver-red: 31, 47
    local-working: 32
    standby-power: 33
    dark-signal: 47
    failure-to-rise: 48
    fail-safe-barriers: 49
    power-loss-holds: 49

equipment:
  barriers: [north-left, south-left]
  roadSignals: [north-left, north-right, south-left, south-right] # the right-hand pair stand in the central reservation
  pedestrianLights: true
  tracks: 1
  treadles: [up, down] # ours: the down one lies beyond the platform, and starts the sequence by itself (paragraph 43)
  plungers: [up, down] # ours: a standby at each driver's light
  buttons: [lower, raise] # at the local control unit
  switches: [local]
  crossChecks: true # second switches and position links: see docs/wiring.md
  secondChannel: true # a node named checker, with its own wires and relays: see docs/second-channel.md
  echoes: true # each closure tests the outputs that nothing else proves

# What we chose. None of these figures is law, but each must lie within the Order's limits.
settings:
  amber: 3s
  redBeforeDescent: 5s
  redsOutAngle: 30 # so that neither barrier has reached 45 degrees when the lower passes its cam
  leaving: 4m # long enough for an up train to call at the station, which lies in the section beyond the road
  timeOut: 3m # a train that stays longer once it has closed the road loses its white light,
  whiteOut: 30s # and the road opens this much later

# What is wired to each ESP32. The control node runs the sequencer.
nodes:
  control: [panel, local, line.up, line.down, track, driver.up, driver.down, mains, floodlight]
  north-left: [barrier.north-left, road.north-left, road.north-right, sounder.north, pedestrian.north]
  south-left: [barrier.south-left, road.south-left, road.south-right, sounder.south, pedestrian.south]

# The railway. The speed boards, the down driver's light and the call at the station are the Order's (paragraphs 34 and 35).
# The rest is ours, not a survey.
world:
  lineSpeed: 25mph
  crossing: 16m
  barrierTravel: 8s
  speedBoards:
    up: { at: 90m, speed: 10mph }
    down: { at: 25m, speed: 10mph }
  approaches:
    up: { length: 320m } # from Lydney Junction: enough for the warning even if a driver ignores the board
    down: # through Lydney Lakeside station
      length: 300m
      stop: { at: 70m, stands: 2m }
      treadle: 60m
      light: 25m
