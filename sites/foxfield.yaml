# Foxfield: two gates on the road from Caverswall to Dilhorne, interlocked with a signal each way, at the foot of a climb.
# Every key is described in docs/site-files.md.
format: 1
name: foxfield
title: Foxfield
kind: interlocked-gates

# What the Order demands, with its paragraph numbers. The monitor judges every run against this part.
order:
  title: The Foxfield Light Railway Order 1995, Schedule 4
  summit: { paragraph: 1(e) } # the gates stay across the road until a climbing train has cleared the summit
  paragraphs:
    release-gates-locked: 1(d)
    gate-warning: 1(b)

# The Order names no detection, lamps or electric lock, and gives no track layout. Those are ours.
equipment:
  gates: [north, south]
  lines: [up, down] # the first is the way that climbs
  tracks: 1
  crossChecks: true # permits, second switches and position links: see docs/wiring.md
  secondChannel: true # a node named checker, with its own wires and relays: see docs/second-channel.md
  echoes: true # each closure tests the outputs that nothing else proves

# What we chose.
settings:
  approachLock: 120s # long enough for a train to stop
  gateUnlocked: 2m
  gateOpen: 10m

# What is wired to the one ESP32.
nodes:
  control: [panel, line.up, line.down, mains, gate.north, gate.south]

# The railway, for the simulator. These figures are ours, not a survey.
world:
  lineSpeed: 20mph
  approach: 300m
  overrun: 50m # from each signal to the crossing
  crossing: 8m
  exit: 50m # the summit section, beyond the down approach
