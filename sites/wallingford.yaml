# Wallingford: automatic half barriers on a single line, which each driver sees to be working (ABCL).
# Every key is described in docs/site-files.md.
format: 1
name: wallingford
title: Wallingford
kind: locally-monitored

# What the Order demands, with its paragraph numbers. The monitor judges every run against this part.
order:
  title: The Cholsey and Wallingford Light Railway (Extension and Amendment) Order 1992, Schedule 3, Parts II and IV
  amber: { about: 3s, paragraph: 44(a) }
  redBeforeDescent: { min: 4s, max: 6s, paragraph: 44(c) }
  descent: { min: 6s, max: 10s, paragraph: 44(c) }
  warning: { min: 27s, paragraph: 45 }
  redsOut: { when: before-45, paragraph: 46 }
  night: { from: 23:30, to: 07:00, paragraph: 22 }
  paragraphs:
    strike-in: 44(a)
    reds-follow-amber: 44(b)
    pedestrian-lights: 44(b)
    kept-raised: 43
    barrier-lamps: 43
    auto-raise: 45
    reds-until-rising: 46
    sounders-until-rising: 46
    white-proved: 31, 48
    driver-red: 31, 48 # where paragraph 31 ends by naming the red light, we read "white"
    local-working: 32
    floodlight: 33
    standby-power: 34
    dark-signal: 48
    failure-to-rise: 49
    fail-safe-barriers: 50
    power-loss-holds: 50
  # With no barriers listed, this is an open crossing with lights (AOCL), and these do not apply.
  ifProvided: [barrier-lamps, reds-until-rising, failure-to-rise, fail-safe-barriers, power-loss-holds]

equipment:
  barriers: [north-left, south-left] # for an open crossing, remove them here and from the nodes
  roadSignals: [north-left, north-right, south-left, south-right] # the right-hand pair stand in the central reservation
  pedestrianLights: true
  tracks: 1
  treadles: [up, down] # ours: one at each strike-in, which covers a section that has failed
  plungers: [up, down] # ours: at each driver's light, for a train that has timed out or returns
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
  leaving: 2m # a train that stays longer on the far approach closes the road again
  timeOut: 3m # a train that stays longer on its own approach loses its white light,
  whiteOut: 30s # and the road opens this much later

# What is wired to each ESP32. The control node runs the sequencer.
nodes:
  control: [panel, local, line.up, line.down, track, driver.up, driver.down, mains, floodlight]
  north-left: [barrier.north-left, road.north-left, road.north-right, sounder.north, pedestrian.north]
  south-left: [barrier.south-left, road.south-left, road.south-right, sounder.south, pedestrian.south]

# The railway. The speed boards are the Order's (paragraph 35). The rest is ours, not a survey.
world:
  lineSpeed: 25mph
  approach: 320m # from each strike-in: enough for the warning even if a driver ignores the board
  crossing: 15m
  barrierTravel: 8s
  speedBoards:
    up: { at: 90m, speed: 10mph }
    down: { at: 135m, speed: 15mph }
